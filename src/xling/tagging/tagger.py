"""The tagger for UPOS and FEATS. It learns from any text of which some words are tagged."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.chain import ANY_TAG, Chain, allowed_tags
from xling.tagging.clues import Evidence
from xling.tagging.lexicon import Lexicon
from xling.tagging.morphology import Morphology, teaches_features
from xling.tagging.priors import prior_chain
from xling.tagging.table import Clue, Weights, joined, named, score_words
from xling.tagging.text import Strings, Text
from xling.treebank.corpus import Corpus
from xling.treebank.features import features_id
from xling.treebank.tags import TAG_COUNT

FOLDS = 5
_TEMPERATURE = 1.2
# The tagger learns again from its own confident tags, which makes it surer than it should be.
_CONFIDENT, _SELF_TAUGHT_TEMPERATURE, _SELF_TAUGHT_EPOCHS = 0.85, 1.55, 3
_NO_LEXICON = Lexicon()


class Tagging(NamedTuple):
    """By word: its tag, the chances `[word, tag]`, and its FEATS. A given tag has chance 1."""

    tags: Array
    chances: Array
    feats: Strings

    def applied_to(self, corpus: Corpus) -> Corpus:
        """The same words as a corpus under these tags and features."""
        features = np.array(list(map(features_id, self.feats.values)), np.int64)
        return replace(corpus, tags=self.tags, features=features[self.feats.ids])


def _word_clues(evidence: Evidence, taught: Array) -> list[Clue]:
    return [*evidence.identity(taught), *evidence.spelling, *evidence.glosses, *evidence.context]


def _feature_clues(evidence: Evidence, text: Text, tags: Array) -> list[Clue]:
    return [*_word_clues(evidence, teaches_features(text)), *evidence.of_tags(tags, text.feats)]


def _with_features(
    morphology: Morphology, evidence: Evidence, text: Text, chances: Array
) -> Tagging:
    """Fill the empty FEATS of untagged words, or of all words if the text has no features."""
    tags = chances.argmax(1).astype(np.uint8)
    empty = ~text.feats.differs_from("_")
    words = np.flatnonzero(empty if empty.all() else empty & ~text.tagged)
    if morphology.is_empty or not len(words):
        return Tagging(tags, chances, text.feats)
    clues = _feature_clues(evidence, text, tags)
    return Tagging(tags, chances, morphology.fill(text, clues, tags, words))


@dataclass(frozen=True, eq=False)
class Tagger:
    """`known` holds the keys of the word types whose distribution the weights already include."""

    chain: Chain
    known: Array
    morphology: Morphology
    lexicon: Lexicon

    def tag(self, text: Text) -> Tagging:
        """Fill in the missing tags and features. What is given stays, and helps its neighbours."""
        evidence = Evidence(text)
        is_new = ~np.isin(evidence.keys, self.known)
        clues = [*_word_clues(evidence, text.tagged), *evidence.listed(self.lexicon)]
        for clue in evidence.distribution:
            new = is_new[clue.owners]
            clues.append(clue._replace(owners=clue.owners[new], values=clue.values[new]))
        table = self.chain.weights.table(clues)
        chances = self.chain.chances(table, text.offsets, allowed_tags(text.tags))
        return _with_features(self.morphology, evidence, text, chances)

    def with_lexicon(self, lexicon: Lexicon) -> "Tagger":
        """The tagger with more entries, which replace its own for the same words."""
        return replace(self, lexicon=self.lexicon | lexicon)

    def state(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """What JSON can hold, and the arrays."""
        morphology = self.morphology
        meta = {"cells": morphology.cells, "parts": morphology.parts}
        return meta | {"lexicon": self.lexicon.entries}, {
            "keys": self.chain.weights.keys,
            "weights": self.chain.weights.values.astype(np.float16),
            "transitions": self.chain.transitions,
            "known": self.known,
            "feature_keys": morphology.weights.keys,
            "feature_weights": morphology.weights.values.astype(np.float16),
            "feature_bias": morphology.bias,
        }

    @classmethod
    def from_state(cls, meta: Mapping[str, Any], arrays: Mapping[str, Array]) -> "Tagger":
        """The tagger that gave this `state`. Damage raises `KeyError` or `ValueError`."""
        weights = Weights.checked(arrays["keys"], arrays["weights"], TAG_COUNT)
        chain = Chain(weights, arrays["transitions"].reshape(TAG_COUNT, TAG_COUNT))
        parts, bias = meta["parts"], arrays["feature_bias"].astype(np.float32)
        by_part = Weights.checked(arrays["feature_keys"], arrays["feature_weights"], len(parts))
        morphology = Morphology(meta["cells"], parts, by_part, bias)
        return cls(chain, arrays["known"], morphology, Lexicon(dict(meta["lexicon"])))


class _Lessons:
    """One text's clues, ready for learning under its own tags or under fewer."""

    def __init__(self, text: Text, trigrams: Array, lexicon: Lexicon, seed: int) -> None:
        self.text, self.lexicon, self.seed = text, lexicon, seed
        self.evidence = evidence = Evidence(text)
        clues = _word_clues(evidence, text.tagged)
        clues += [*evidence.listed(lexicon), *evidence.distribution]
        prior = prior_chain(text, trigrams)
        weights = Weights.zeros(clues, np.arange(text.words), TAG_COUNT).plus(prior.weights)
        self.prior, self.table = Chain(weights, prior.transitions), weights.table(clues)

    def _allowed(self, text: Text) -> Array:
        """The given tags; and the lexicon's, for word types that have none given."""
        types = self.evidence.types
        listed = np.fromiter(map(self.lexicon.tags_of, self.evidence.words), np.int32)
        listed[types[text.tagged]] = 0
        return np.where(listed[types] > 0, listed[types], allowed_tags(text.tags))

    def chain(self, text: Text) -> Chain:
        """The chain that learns from these tags."""
        chain = self.prior.taught(self.table, text.offsets, self._allowed(text), self.seed)
        return chain.softened(_TEMPERATURE)

    def chances(self, chain: Chain, text: Text) -> Array:
        """What a chain makes of the words that are untagged here."""
        return chain.chances(self.table, text.offsets, allowed_tags(text.tags))

    def self_taught(self) -> Chain:
        """The chain that also learns from the confident tags of a first one."""
        text, types = self.text, self.evidence.types
        first = self.chain(text)
        if 2 * text.tagged.sum() > text.words:
            return first
        chances = self.chances(first, text)
        guesses = chances.argmax(1)
        by_type = np.stack([np.bincount(types, column) for column in chances.T], 1)
        sure = (chances.max(1) > _CONFIDENT) & (by_type.argmax(1)[types] == guesses)
        allowed = self._allowed(text)
        allowed = np.where(sure & (allowed == ANY_TAG), allowed_tags(guesses), allowed)
        second = first.softened(1 / _TEMPERATURE).taught(
            self.table, text.offsets, allowed, self.seed, _SELF_TAUGHT_EPOCHS
        )
        return second.softened(_SELF_TAUGHT_TEMPERATURE)

    def morphology(self, text: Text, chances: Array) -> Morphology:
        """What chooses features, learnt under the likeliest tags."""
        clues = _feature_clues(self.evidence, text, chances.argmax(1))
        return Morphology.learn(text, clues, self.seed)

    def distribution_by_type(self, weights: Weights) -> Weights:
        """The scores of each type's distribution, as weights of its form.

        A model then tags a single sentence as well as it would within this text.
        """
        keys = named("form", self.evidence.keys)
        order = np.argsort(keys)
        clues = [clue._replace(units=order) for clue in self.evidence.distribution]
        return Weights(keys[order], score_words(weights.table(clues), weights.values))


def learn_tagger(
    text: Text, trigrams: Array, lexicon: Lexicon = _NO_LEXICON, *, seed: int = 1
) -> Tagger:
    """Learn from the tagged words and from the distribution of all words.

    `trigrams[source]` counts the tag trigrams of a source, as `NeuralModel.trigrams` does.
    """
    lessons = _Lessons(text, trigrams, lexicon, seed)
    chain = lessons.self_taught()
    morphology = lessons.morphology(text, lessons.chances(chain, text))
    weights = chain.weights.plus(lessons.distribution_by_type(chain.weights)).compact()
    return Tagger(Chain(weights, chain.transitions), lessons.evidence.keys, morphology, lexicon)


def out_of_fold(
    text: Text, sentences: int, trigrams: Array, lexicon: Lexicon = _NO_LEXICON, *, seed: int = 1
) -> Tagging:
    """Tag the first `sentences` of the text from their words alone, as new sentences would be.

    Each is tagged by a tagger that saw neither its tags nor those of a copy of it.
    """
    lessons = _Lessons(text, trigrams, lexicon, seed)
    evidence, words = lessons.evidence, int(text.offsets[sentences])
    word_keys = evidence.keys[evidence.types]
    keys = np.add.reduceat(joined(word_keys, text.beside(word_keys, 1, 0)), text.offsets[:-1])
    distinct = np.unique(keys[:sentences])
    folds = np.where(np.isin(keys, distinct), np.searchsorted(distinct, keys) % FOLDS, -1)
    chances, cells = np.empty((words, TAG_COUNT), np.float32), np.empty(words, object)
    for fold in range(min(FOLDS, len(distinct))):
        hidden = np.repeat(folds == fold, text.lengths)
        rest = text.without_tags(hidden)
        guessed = lessons.chances(lessons.chain(rest), rest)
        morphology, here = lessons.morphology(rest, guessed), np.flatnonzero(hidden[:words])
        tags = guessed.argmax(1)
        feats = morphology.fill(rest, _feature_clues(evidence, rest, tags), tags, here)
        chances[here], cells[here] = guessed[here], feats.at(here).cells()
    return Tagging(chances.argmax(1).astype(np.uint8), chances, Strings.of(cells))
