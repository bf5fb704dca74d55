"""Tags and FEATS, learnt a few sentences at a time as corrections to the first tags.

It is a CRF over the tagger's feature templates. Their keys are hashed into tables
of a fixed size, so a step and a copy cost the same however much has been learnt.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from xling.archive import Array
from xling.learning.live.first_tags import FirstTags
from xling.learning.live.rows import EMPTY, feats_from_glosses
from xling.pausing import give_way
from xling.tagging.crf import ANY_TAG, allowed_tags, forward_backward, marginals
from xling.tagging.feature_table import (
    FeatureTemplate,
    Table,
    Weights,
    fresh_squares,
    joined,
    score_words,
)
from xling.tagging.features import TextFeatures
from xling.tagging.minibatch import Minibatch
from xling.tagging.tagger import Tagging
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT

_ROW_BITS, _CODE_WIDTH = 16, 32
_TRANSITION_RATE = 0.18
# There is no last step for the templates' learning rates to decay toward.
_NO_DECAY = 1.0
# No tag starts less likely than this, so that a correction can lift any of them.
_LEAST_PROBABILITY = 1e-3
_FIRST_TAG_RATE, _FIRST_FEATS_BONUS = 0.3, 3.0
# A text lacks features if more of its sentences than this have none but those of their glosses.
_BARE_SHARE = 0.3


class _HashedWeights(Weights):
    """Every key has a row, which it may share with others."""

    def rows_of(self, keys: Array) -> Array:
        return (joined(keys, 0).view(np.uint64) >> np.uint64(64 - _ROW_BITS)).astype(np.int64)


class Parameters(NamedTuple):
    """The weights by hashed key and by pair of tags, each with AdaGrad's sums of squares."""

    of_tags: Array
    tag_squares: Array
    of_feats: Array  # a word's rows sum to a vector, which is matched with the codes of FEATS cells
    feats_squares: Array
    transitions: Array
    transition_squares: Array


@lru_cache(1 << 12)
def _code(cell: str) -> Array:
    """A FEATS cell as the sum of random signs for each of its parts and for the whole."""
    hashes = np.array([word_id(part) for part in (*cell.split("|"), f"={cell}")])
    signs = 2 * (hashes[:, None] >> np.arange(_CODE_WIDTH) & 1) - 1
    return np.asarray(signs.sum(0) / np.sqrt(_CODE_WIDTH), np.float32)


def _has_own_feats(corpus: Corpus) -> Array:
    both = Strings.concatenate([corpus.feats, feats_from_glosses(corpus)]).ids.reshape(2, -1)
    return np.asarray(corpus.feats.differs_from(EMPTY) & (both[0] != both[1]))


def lacks_features(text: Corpus) -> bool:
    """Whether an empty FEATS in this text means that it is still to be filled."""
    filled = np.add.reduceat(_has_own_feats(text), text.offsets[:-1]) > 0
    return bool(np.count_nonzero(~filled) > _BARE_SHARE * len(text))


@dataclass(frozen=True, eq=False)
class LiveTagger:
    """`cells` are the pairs of a tag and a FEATS cell that checked sentences have.

    It never changes: learning gives a new one.
    """

    first: FirstTags
    fills_feats: bool
    parameters: Parameters
    cells: tuple[tuple[int, str], ...] = ()

    @classmethod
    def untrained(cls, first: FirstTags, fills_feats: bool) -> "LiveTagger":
        """The tagger that gives the first tags."""
        of_tags = np.zeros((1 << _ROW_BITS, TAG_COUNT), np.float32)
        of_feats = np.zeros((1 << _ROW_BITS, _CODE_WIDTH), np.float32)
        pairs = np.zeros((TAG_COUNT, TAG_COUNT), np.float32)
        parameters = Parameters(
            of_tags, fresh_squares(of_tags), of_feats, fresh_squares(of_feats), pairs, pairs + 1
        )
        return cls(first, fills_feats, parameters)

    def open_feats(self, corpus: Corpus) -> Array:
        """Whether each word's FEATS is to be predicted."""
        return np.asarray(~_has_own_feats(corpus) & (self.fills_feats | ~corpus.tagged))

    def _read(self, corpus: Corpus) -> tuple[Table, Array, Strings]:
        """The words' features, the log-probabilities of their first tags, and their first FEATS."""
        give_way()
        features, (probabilities, feats) = TextFeatures(corpus), self.first.of_words(corpus)
        likeliest = probabilities.argmax(1)
        templates = [*features.identity(corpus.tagged), *features.spelling, *features.glosses]
        templates += features.context
        for shift in (-1, 0, 1):
            beside = corpus.beside(likeliest, shift, TAG_COUNT)
            pairs = beside * TAG_COUNT + likeliest
            templates.append(FeatureTemplate.by_word(f"first tag {shift}", pairs, _FIRST_TAG_RATE))
        give_way()
        table = _HashedWeights(np.empty(0), self.parameters.of_tags).table(templates)
        give_way()
        return table, np.log(probabilities + _LEAST_PROBABILITY), feats

    @cached_property
    def _seen(self) -> tuple[Array, Strings]:
        tags = np.array([tag for tag, _ in self.cells], np.int64)
        return tags, Strings.of(cell for _, cell in self.cells)

    def _cell_scores(
        self, vectors: Array, tags: Array, first: Strings
    ) -> tuple[Array, list[str], Array]:
        """Scores `[word, cell]`, the cells and their codes.

        A word chooses among its first FEATS and the cells that were seen with its tag.
        """
        seen_tags, seen = self._seen
        ids, cells = Strings.concatenate([seen, first])
        allowed = np.full((TAG_COUNT, len(cells)), -np.inf, np.float32)
        allowed[seen_tags, ids[: len(seen_tags)]] = 0
        scores, codes = allowed[tags], np.stack([_code(cell) for cell in cells])
        bonus = _FIRST_FEATS_BONUS * first.differs_from(EMPTY)
        scores[np.arange(len(tags)), ids[len(seen_tags) :]] = bonus
        return scores + vectors @ codes.T, cells, codes

    def tag(self, corpus: Corpus) -> Tagging:
        """Fill in the missing tags and the open FEATS. What is given stays."""
        given, is_open = np.eye(TAG_COUNT, dtype=np.float32)[corpus.tags], self.open_feats(corpus)
        if corpus.tagged.all() and not is_open.any():
            return Tagging(corpus.tags, given, corpus.feats)
        (table, first_scores, first_feats), own = self._read(corpus), self.parameters
        scores, allowed = score_words(table, own.of_tags), allowed_tags(corpus.given_tags)
        give_way()
        probabilities = marginals(first_scores + scores, own.transitions, corpus.offsets, allowed)
        # Rounding would leave a given tag just short of 1.
        probabilities[corpus.tagged] = given[corpus.tagged]
        tags = probabilities.argmax(1).astype(np.uint8)
        give_way()
        scores, cells, _ = self._cell_scores(score_words(table, own.of_feats), tags, first_feats)
        feats = corpus.feats.replaced(is_open, Strings(scores.argmax(1), cells))
        return Tagging(tags, probabilities, feats)

    def after(
        self, batches: Iterable[Corpus], cells: Iterable[tuple[int, str]], rng: np.random.Generator
    ) -> "LiveTagger":
        """The tagger after a step on each batch. `cells` must hold all of the batches' own."""
        parameters = Parameters(*(array.copy() for array in self.parameters))
        learnt = replace(self, parameters=parameters, cells=tuple(sorted(cells)))
        for batch in batches:
            table, first_scores, first_feats = learnt._read(batch)
            features = Minibatch(table, np.arange(batch.words), rng)
            learnt._learn_tags(batch, features, first_scores)
            give_way()
            learnt._learn_feats(batch, features, first_feats)
        return learnt

    def _learn_tags(self, batch: Corpus, features: Minibatch, first_scores: Array) -> None:
        own = self.parameters
        scores, follows = first_scores + features.scores(own.of_tags), np.exp(own.transitions)
        bound, free = (
            forward_backward(scores, follows, batch.offsets, allowed)
            for allowed in (allowed_tags(batch.given_tags), np.full(batch.words, ANY_TAG))
        )
        features.update(own.of_tags, own.tag_squares, _NO_DECAY, bound[0] - free[0])
        pairs = follows * (bound[1][:-1].T @ bound[2][1:] - free[1][:-1].T @ free[2][1:])
        own.transition_squares[:] += pairs**2
        own.transitions[:] += _TRANSITION_RATE * pairs / np.sqrt(own.transition_squares)

    def _learn_feats(self, batch: Corpus, features: Minibatch, first: Strings) -> None:
        own = self.parameters
        scores, _, codes = self._cell_scores(features.scores(own.of_feats), batch.tags, first)
        wanted = np.stack([_code(cell) for cell in batch.feats.values])[batch.feats.ids]
        features.update(
            own.of_feats, own.feats_squares, _NO_DECAY, wanted - softmax(scores, 1) @ codes
        )
