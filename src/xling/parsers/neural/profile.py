"""What the network is told about a language: statistics of its tagged text, tag by tag."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import BOUNDARY, SYMBOLS
from xling.treebank.tagsets.ud import ADJ, ADV, DET, NUM, PART, TAG_COUNT

# On each side of a word: its neighbour, the three words past it, and the nearest non-modifier.
_VIEWS = 6
_MODIFIERS = (ADJ, ADV, DET, NUM, PART)
_PLACES = 4
PROFILE_WIDTH = _VIEWS * SYMBOLS + _PLACES + 2
# Pulls the shares of a rare tag toward zero, which the network reads as "not known".
_PRIOR_COUNT = 3.0
# Counting takes about a hundred bytes a word.
_WORDS_AT_ONCE = 500_000


def _nearest_non_modifiers(text: Corpus) -> tuple[Array, Array]:
    """The tag of each word's nearest one on the right, and on the left, within its sentence."""
    words, counted = np.arange(text.words), np.flatnonzero(~np.isin(text.tags, _MODIFIERS))
    places = np.concatenate([[-1], counted, [text.words]])
    tags = np.concatenate([[BOUNDARY], text.tags[counted], [BOUNDARY]])
    right, left = np.searchsorted(places, words, "right"), np.searchsorted(places, words) - 1
    starts, ends = (np.repeat(one, text.lengths) for one in (text.offsets[:-1], text.offsets[1:]))
    return (
        np.where(places[right] < ends, tags[right], BOUNDARY),
        np.where(places[left] >= starts, tags[left], BOUNDARY),
    )


def _count_contexts(text: Corpus) -> tuple[Array, Array]:
    """Counts `[tag, view, symbol]` and `[tag, place in the sentence]`."""
    tags = text.tags.astype(np.int64)

    def by_tag(values: Array, width: int = SYMBOLS) -> Array:
        return np.bincount(tags * width + values, minlength=TAG_COUNT * width).reshape(-1, width)

    def at(shift: int) -> Array:
        return by_tag(text.beside(tags, shift, BOUNDARY))

    further = [(at(2 * step) + at(3 * step) + at(4 * step)) / 3 for step in (1, -1)]
    views = [at(1), at(-1), *further, *map(by_tag, _nearest_non_modifiers(text))]
    places = (text.positions - 0.5) * _PLACES / np.repeat(text.lengths, text.lengths)
    return np.stack(views, 1), by_tag(places.astype(np.int64), _PLACES)


def tag_profile(text: Corpus) -> Array:
    """`[TAG_COUNT, PROFILE_WIDTH]`: where each tag stands, how common it is, and how well seen."""
    tags, sentences = Corpus(text.offsets, text.tags), np.arange(len(text))
    pieces = np.array_split(sentences, 1 + text.words // _WORDS_AT_ONCE)
    counted = [_count_contexts(tags.select(piece)) for piece in pieces]
    contexts, places = (np.sum(part, 0) for part in zip(*counted, strict=True))
    counts = places.sum(1, keepdims=True)
    shares = np.hstack([contexts.reshape(TAG_COUNT, -1), places]) / (counts + _PRIOR_COUNT)
    frequency = counts / (counts.sum() + _PRIOR_COUNT)
    evidence = counts / (counts + 30.0)
    return np.hstack([np.sqrt(shares), np.sqrt(frequency), evidence]).astype(np.float32)
