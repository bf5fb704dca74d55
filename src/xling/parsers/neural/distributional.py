"""Distributional features: where each word stands in a text, but not which word it is."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import BOUNDARY, SYMBOLS
from xling.treebank.features.shapes import shape_field
from xling.treebank.tagsets.ud import TAG_COUNT, VERB

# The tag before, the tag after, and the side of the nearest verb.
_CONTEXTS = 2 * SYMBOLS + 2
_ROW = _CONTEXTS + 2
# Words are grouped by form, by ending, by beginning and by features, each within their tag.
_GROUPINGS = 4
_BONDS = 4
DISTRIBUTIONAL_WIDTH = _GROUPINGS * _ROW + _BONDS
# A group counts as having stood this many more times where its tag stands.
_PRIOR_COUNT = 4.0
# More text than this adds nothing but time and memory.
_MOST_WORDS = 300_000
_SPREAD = 0x2545F4914F6CDD1D


class _Table(NamedTuple):
    """Values by sorted key. Row 0 is zero, and stands for a key that is not there."""

    keys: Array
    rows: Array

    def find(self, keys: Array) -> Array:
        if not len(self.keys):
            return self.rows[np.zeros(keys.shape, np.int64)]
        places = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.asarray(self.rows[np.where(self.keys[places] == keys, places + 1, 0)])


def column_at(column: Array, words: Array) -> Array:
    """A corpus column at these words, or zeros if the corpus lacks it."""
    return column[words] if len(column) else np.zeros(words.shape, np.int64)


def _keys(corpus: Corpus, words: Array) -> list[Array]:
    """The key of each word in each grouping; 0 where the word has nothing to group by."""
    shapes, tags = column_at(corpus.shapes, words), corpus.tags[words]
    values = (
        np.where(shapes != 0, column_at(corpus.forms, words), 0),
        shape_field(shapes, "ending"),
        shape_field(shapes, "beginning"),
        column_at(corpus.features, words),
    )
    return [np.where(value != 0, value * _SPREAD + tags, 0) for value in values]


def _pair_keys(forms: Array, following: Array) -> Array:
    return np.asarray((forms * _SPREAD) ^ (following >> 1))


def _contexts(text: Corpus) -> Array:
    """The three context columns `[word, 3]` that each word counts toward, or -1."""
    tags = text.tags.astype(np.int64)
    # The side of the nearest verb, if there is one within eight words and no tie.
    verb = np.full(text.words, -1)
    for distance in range(8, 0, -1):
        before, after = (text.beside(tags == VERB, step * distance, False) for step in (-1, 1))
        verb[before], verb[after], verb[before & after] = 2 * SYMBOLS, 2 * SYMBOLS + 1, -1
    previous, following = (text.beside(tags, step, BOUNDARY) for step in (-1, 1))
    return np.stack([previous, SYMBOLS + following, verb], 1)


def _count_contexts(groups: Array, count: int, contexts: Array) -> tuple[Array, Array]:
    """How often each group stands in each context `[group, context]`, and in all `[group, 1]`."""
    cells = (groups[:, None] * _CONTEXTS + contexts)[contexts >= 0]
    counts = np.bincount(cells, minlength=count * _CONTEXTS).reshape(count, _CONTEXTS)
    return counts, np.bincount(groups, minlength=count)[:, None]


def _describe_groups(groups: Array, count: int, tags: Array, contexts: Array) -> Array:
    """`[1 + group, _ROW]`: where a group stands unlike its tag, how well seen and how common."""
    group_tags = np.zeros(count, np.int64)
    group_tags[groups] = tags
    counts, seen = _count_contexts(groups, count, contexts)
    of_tags, tags_seen = _count_contexts(tags.astype(np.int64), TAG_COUNT, contexts)
    shares = (of_tags / np.maximum(tags_seen, 1)).astype(np.float32)[group_tags]
    shrunk = (counts + _PRIOR_COUNT * shares) / (seen + _PRIOR_COUNT)
    rows = np.zeros((count + 1, _ROW), np.float32)
    rows[1:, :_CONTEXTS] = 4 * (np.sqrt(shrunk) - np.sqrt(shares))
    rows[1:, _CONTEXTS, None] = seen / (seen + _PRIOR_COUNT)
    rows[1:, -1, None] = 2 * np.sqrt(seen / (tags_seen[group_tags] + 5 * _PRIOR_COUNT))
    return rows


def _counted(keys: Array) -> _Table:
    distinct, counts = np.unique(keys, return_counts=True)
    return _Table(distinct, np.concatenate([[0], counts]).astype(np.float32))


class DistributionalFeatures:
    """Statistics of a text's words. What the text lacks is described by zeros."""

    def __init__(self, text: Corpus) -> None:
        if text.words > _MOST_WORDS:
            share = len(text) * _MOST_WORDS // text.words
            text = text.select(np.linspace(0, len(text) - 1, share).astype(np.int64))
        keys = _keys(text, np.arange(text.words))
        contexts = _contexts(text)
        self._groups = []
        for own in keys:
            distinct, groups = np.unique(own, return_inverse=True)
            rows = _describe_groups(groups, len(distinct), text.tags, contexts)
            rows[1:][distinct == 0] = 0
            self._groups.append(_Table(distinct, rows))
        forms = keys[0]
        paired = (text.positions[1:] > 1) & (forms[1:] != 0)
        self._forms = _counted(forms)
        self._pairs = _counted(_pair_keys(forms[:-1], forms[1:])[paired])

    def describe(self, corpus: Corpus, words: Array) -> Array:
        """`[..., word, DISTRIBUTIONAL_WIDTH]` for indices `[..., word]` of consecutive words."""
        keys = _keys(corpus, words)
        parts = [table.find(own) for table, own in zip(self._groups, keys, strict=True)]
        return np.concatenate([*parts, self._bonds(corpus, words, keys[0])], -1)

    def _bonds(self, corpus: Corpus, words: Array, forms: Array) -> Array:
        """How much of each neighbour's use, and of the word's own, is spent side by side."""
        seen = self._forms.find(forms)
        repeats = np.maximum(self._pairs.find(_pair_keys(forms[..., :-1], forms[..., 1:])) - 1, 0)
        following = words[..., 1:]
        repeats[corpus.offsets[np.searchsorted(corpus.offsets, following)] == following] = 0
        bonds = np.zeros((*words.shape, _BONDS), np.float32)
        for side, counts in enumerate((seen[..., :-1], seen[..., 1:])):
            bonds[..., :-1, side] = bonds[..., 1:, 2 + side] = 2 * np.sqrt(repeats / (counts + 2))
        return bonds
