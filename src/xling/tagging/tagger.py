"""The tagger for UPOS and FEATS. It learns from any text of which some words are tagged."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.crf import ANY_TAG, Crf, allowed_tags
from xling.tagging.feature_table import FeatureTemplate, Weights, joined, named, score_words
from xling.tagging.features import TextFeatures
from xling.tagging.lexicon import Lexicon
from xling.tagging.morphology import Morphology, has_known_features
from xling.tagging.priors import prior_crf
from xling.treebank.corpus import Corpus
from xling.treebank.features.glosses import is_glossed, with_retagged_gloss_features
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT

FOLDS = 5
_TEMPERATURE, _GLOSSED_TEMPERATURE = 1.2, 1.5
# The tagger learns again from its own confident tags, which makes it surer than it should be.
_CONFIDENT, _SELF_TRAINED_TEMPERATURE, _SELF_TRAINED_EPOCHS = 0.85, 1.55, 3
_NO_LEXICON = Lexicon()


class Tagging(NamedTuple):
    """By word: its tag, the probabilities `[word, tag]`, and its FEATS. A given tag has 1."""

    tags: Array
    probabilities: Array
    feats: Strings

    def applied_to(self, corpus: Corpus) -> Corpus:
        """The same words under these tags. Features from a gloss stay unless FEATS is new."""
        tagged = corpus.with_tags(self.tags).with_feats(self.feats)
        return with_retagged_gloss_features(tagged, corpus.tags)


def _word_templates(features: TextFeatures, labelled: Array) -> list[FeatureTemplate]:
    return [*features.identity(labelled), *features.spelling, *features.glosses, *features.context]


def _morphology_templates(
    features: TextFeatures, text: Corpus, tags: Array
) -> list[FeatureTemplate]:
    return [
        *_word_templates(features, has_known_features(text)),
        *features.of_tags(tags, text.feats),
    ]


def _with_features(
    morphology: Morphology, features: TextFeatures, text: Corpus, probabilities: Array
) -> Tagging:
    """Fill the empty FEATS of untagged words, or of all words if the text has no features."""
    tags = probabilities.argmax(1).astype(np.uint8)
    empty = ~text.feats.differs_from("_")
    words = np.flatnonzero(empty if empty.all() else empty & ~text.tagged)
    if morphology.is_empty or not len(words):
        return Tagging(tags, probabilities, text.feats)
    templates = _morphology_templates(features, text, tags)
    return Tagging(tags, probabilities, morphology.fill(text, templates, tags, words))


@dataclass(frozen=True, eq=False)
class Tagger:
    """`known` holds the keys of the word types whose distribution the weights already include.

    Without a `gloss_language`, that of each text is recognised.
    """

    crf: Crf
    known: Array
    morphology: Morphology
    lexicon: Lexicon
    gloss_language: str | None = None

    def tag(self, text: Corpus, second_opinion: Array | None = None) -> Tagging:
        """Fill in the missing tags and features. What is given stays, and helps its neighbours.

        A `second_opinion` has another tagger's probabilities, which count as much as its own.
        """
        features = TextFeatures(text)
        is_new = ~np.isin(features.keys, self.known)
        templates = [*_word_templates(features, text.tagged), *features.listed(self.lexicon)]
        templates += features.gloss_tags(self.gloss_language)
        for template in features.distribution:
            new = is_new[template.owners]
            templates.append(
                template._replace(owners=template.owners[new], values=template.values[new])
            )
        table = self.crf.weights.table(templates)
        probabilities = self.crf.probabilities(table, text.offsets, allowed_tags(text.given_tags))
        if second_opinion is not None:
            probabilities = np.sqrt(probabilities * second_opinion)
            probabilities /= probabilities.sum(1, keepdims=True)
        return _with_features(self.morphology, features, text, probabilities)

    def with_lexicon(self, lexicon: Lexicon) -> "Tagger":
        """The tagger with more entries, which replace its own for the same words."""
        return replace(self, lexicon=self.lexicon | lexicon)

    def state(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """What JSON can hold, and the arrays."""
        morphology = self.morphology
        meta = {"cells": morphology.cells, "parts": morphology.parts}
        return meta | {"lexicon": self.lexicon.entries, "gloss_language": self.gloss_language}, {
            "keys": self.crf.weights.keys,
            "weights": self.crf.weights.values.astype(np.float16),
            "transitions": self.crf.transitions,
            "known": self.known,
            "feature_keys": morphology.weights.keys,
            "feature_weights": morphology.weights.values.astype(np.float16),
            "feature_bias": morphology.bias,
        }

    @classmethod
    def from_state(cls, meta: Mapping[str, Any], arrays: Mapping[str, Array]) -> "Tagger":
        """The tagger that gave this `state`. Damage raises `KeyError` or `ValueError`."""
        weights = Weights.checked(arrays["keys"], arrays["weights"], TAG_COUNT)
        crf = Crf(weights, arrays["transitions"].reshape(TAG_COUNT, TAG_COUNT))
        parts, bias = meta["parts"], arrays["feature_bias"].astype(np.float32)
        by_part = Weights.checked(arrays["feature_keys"], arrays["feature_weights"], len(parts))
        morphology = Morphology(meta["cells"], parts, by_part, bias)
        lexicon = Lexicon(dict(meta["lexicon"]))
        return cls(crf, arrays["known"], morphology, lexicon, meta.get("gloss_language"))


class _TrainingText:
    """One text's templates, ready for learning under its own tags or under fewer."""

    def __init__(
        self, text: Corpus, trigrams: Array, lexicon: Lexicon, seed: int, gloss_language: str | None
    ) -> None:
        self.text, self.lexicon, self.seed = text, lexicon, seed
        self.features = features = TextFeatures(text)
        self.is_glossed = is_glossed(text.glosses)
        templates = _word_templates(features, text.tagged)
        templates += [*features.listed(lexicon), *features.distribution]
        templates += features.gloss_tags(gloss_language)
        prior = prior_crf(text, trigrams)
        weights = Weights.zeros(templates, np.arange(text.words), TAG_COUNT).plus(prior.weights)
        self.prior, self.table = Crf(weights, prior.transitions), weights.table(templates)
        unglossed = [one for one in templates if not one.name.startswith("gloss")]
        self.unglossed_table = weights.table(unglossed) if self.is_glossed else None

    def _allowed(self, text: Corpus) -> Array:
        """The given tags; and the lexicon's, for word types that have none given."""
        types = self.features.types
        listed = np.fromiter(map(self.lexicon.tags_of, self.features.words), np.int32)
        listed[types[text.tagged]] = 0
        return np.where(listed[types] > 0, listed[types], allowed_tags(text.given_tags))

    def crf(self, text: Corpus) -> Crf:
        """The crf that learns from these tags."""
        crf, allowed = self.prior, self._allowed(text)
        if self.unglossed_table is not None:
            # Glosses would leave little to learn from the forms, and the next text may have none.
            crf = crf.fit(self.unglossed_table, text.offsets, allowed, self.seed)
        crf = crf.fit(self.table, text.offsets, allowed, self.seed)
        return crf.softened(_GLOSSED_TEMPERATURE if self.is_glossed else _TEMPERATURE)

    def probabilities(self, crf: Crf, text: Corpus) -> Array:
        """What a crf makes of the words that are untagged here."""
        return crf.probabilities(self.table, text.offsets, allowed_tags(text.given_tags))

    def self_trained(self) -> Crf:
        """The crf that also learns from the confident tags of a first one."""
        text, types = self.text, self.features.types
        first = self.crf(text)
        # Glosses already tell it of the untagged words, and better than its own guesses would.
        if 2 * text.tagged.sum() > text.words or self.is_glossed:
            return first
        probabilities = self.probabilities(first, text)
        guesses = probabilities.argmax(1)
        by_type = np.stack([np.bincount(types, column) for column in probabilities.T], 1)
        sure = (probabilities.max(1) > _CONFIDENT) & (by_type.argmax(1)[types] == guesses)
        allowed = self._allowed(text)
        allowed = np.where(sure & (allowed == ANY_TAG), allowed_tags(guesses), allowed)
        second = first.softened(1 / _TEMPERATURE).fit(
            self.table, text.offsets, allowed, self.seed, _SELF_TRAINED_EPOCHS
        )
        return second.softened(_SELF_TRAINED_TEMPERATURE)

    def morphology(self, text: Corpus, probabilities: Array) -> Morphology:
        """What chooses features, learnt under the likeliest tags."""
        templates = _morphology_templates(self.features, text, probabilities.argmax(1))
        return Morphology.learn(text, templates, self.seed)

    def distribution_by_type(self, weights: Weights) -> Weights:
        """The scores of each type's distribution, as weights of its form.

        A model then tags a single sentence as well as it would within this text.
        """
        keys = named("form", self.features.keys)
        order = np.argsort(keys)
        templates = [template._replace(units=order) for template in self.features.distribution]
        return Weights(keys[order], score_words(weights.table(templates), weights.values))


def train_tagger(
    text: Corpus,
    trigrams: Array,
    lexicon: Lexicon = _NO_LEXICON,
    *,
    seed: int = 1,
    gloss_language: str | None = None,
) -> Tagger:
    """Learn from the tagged words and from the distribution of all words.

    `trigrams[source]` counts the tag trigrams of a source, as `NeuralModel.trigrams` does.
    """
    training = _TrainingText(text, trigrams, lexicon, seed, gloss_language)
    crf = training.self_trained()
    morphology = training.morphology(text, training.probabilities(crf, text))
    weights = crf.weights.plus(training.distribution_by_type(crf.weights)).compact()
    known = training.features.keys
    return Tagger(Crf(weights, crf.transitions), known, morphology, lexicon, gloss_language)


def out_of_fold(
    text: Corpus,
    sentences: int,
    trigrams: Array,
    lexicon: Lexicon = _NO_LEXICON,
    *,
    seed: int = 1,
    gloss_language: str | None = None,
) -> Tagging:
    """Tag the first `sentences` of the text from their words alone, as new sentences would be.

    Each is tagged by a tagger that saw neither its tags nor those of a copy of it.
    """
    training = _TrainingText(text, trigrams, lexicon, seed, gloss_language)
    features, words = training.features, int(text.offsets[sentences])
    word_keys = features.keys[features.types]
    keys = np.add.reduceat(joined(word_keys, text.beside(word_keys, 1, 0)), text.offsets[:-1])
    distinct = np.unique(keys[:sentences])
    folds = np.where(np.isin(keys, distinct), np.searchsorted(distinct, keys) % FOLDS, -1)
    probabilities, cells = np.empty((words, TAG_COUNT), np.float32), np.empty(words, object)
    for fold in range(min(FOLDS, len(distinct))):
        hidden = np.repeat(folds == fold, text.lengths)
        rest = text.without_tags(hidden)
        guessed = training.probabilities(training.crf(rest), rest)
        morphology, here = training.morphology(rest, guessed), np.flatnonzero(hidden[:words])
        tags = guessed.argmax(1)
        feats = morphology.fill(rest, _morphology_templates(features, rest, tags), tags, here)
        probabilities[here], cells[here] = guessed[here], feats.at(here).cells()
    return Tagging(probabilities.argmax(1).astype(np.uint8), probabilities, Strings.of(cells))
