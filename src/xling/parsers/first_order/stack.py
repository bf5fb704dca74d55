"""Many delexicalized parsers side by side: one lookup scores an arc for all of them."""

from collections.abc import Sequence

import numpy as np

from xling.archive import Array
from xling.decoding.mst import new_workspace, resolve
from xling.jit import helper, kernel
from xling.parsers.first_order.features import (
    ALONE,
    BUCKETS,
    KEYS_PER_ARC,
    SLOTS,
    TAG_KEYS,
    between_keys,
    distance_bucket,
    pad_tags,
    tag_keys,
)
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.first_order.scoring import Between, clear_between, count_between, new_between
from xling.parsers.simd import SIMD_WIDTH, add, add_scaled, aligned_zeros, fill, load, pick, store
from xling.treebank.corpus import Corpus

_WIDTH = 2 * SIMD_WIDTH


@kernel
def _fold_alone(row_of: Array, rows: Array) -> None:
    """Add each key's own weights to its buckets, so that a feature is one row."""
    for key in range(len(row_of)):
        alone = row_of[key, ALONE]
        if alone:
            for bucket in range(BUCKETS):
                row = row_of[key, bucket]
                if row:
                    for lane in range(_WIDTH):
                        rows[row, lane] += rows[alone, lane]
                else:
                    row_of[key, bucket] = alone


@helper
def _score_arc(
    row_of: Array,
    rows: Array,
    padded: Array,
    head: int,
    dependent: int,
    between: Between,
    kinds: int,
    scores: Array,
) -> None:
    bucket, keys = distance_bucket(head, dependent), tag_keys(padded, head, dependent, True)
    at = row_of[np.uint64(keys[0]), bucket] * _WIDTH
    low, high = load(rows, at), load(rows, at + SIMD_WIDTH)
    for index in range(1, KEYS_PER_ARC):
        at = row_of[np.uint64(keys[index]), bucket] * _WIDTH
        low, high = add(low, load(rows, at)), add(high, load(rows, at + SIMD_WIDTH))
    first = between_keys(padded, min(head, dependent), max(head, dependent))
    for index in range(kinds):
        tag = between.present[index]
        at = row_of[np.uint64(first + tag), bucket] * _WIDTH
        low = add_scaled(low, between.counts[tag], load(rows, at))
        high = add_scaled(high, between.counts[tag], load(rows, at + SIMD_WIDTH))
    at = (dependent * scores.shape[1] + head) * _WIDTH
    store(scores, at, low)
    store(scores, at + SIMD_WIDTH, high)


@helper
def _best_heads(scores: Array, word: int, first_lane: int, best: Array, best_heads: Array) -> None:
    top, top_head = fill(-np.inf), fill(0.0)
    for head in range(1, len(scores)):
        if head != word:
            score = load(scores, (word * len(scores) + head) * _WIDTH + first_lane)
            top, top_head = pick(score, top, score, top), pick(score, top, fill(head), top_head)
    store(best, word * _WIDTH + first_lane, top)
    store(best_heads, word * _WIDTH + first_lane, top_head)


@kernel
def _parse(
    row_of: Array,
    rows: Array,
    offsets: Array,
    tags: Array,
    longest: int,
    single_root: bool,
    heads: Array,
) -> None:
    padded = np.empty(longest + 3, np.int64)
    space = np.zeros((longest + 1) ** 2 * _WIDTH, np.float32)
    best_score = np.empty((longest + 1, _WIDTH), np.float32)
    best_head = np.empty((longest + 1, _WIDTH), np.float32)
    between, work = new_between(), new_workspace(longest)
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        size = end - start + 1
        scores = space[: size * size * _WIDTH].reshape(size, size, _WIDTH)
        pad_tags(tags[start:end], padded)
        for left in range(size - 1):
            clear_between(between)
            kinds = 0
            for right in range(left + 1, size):
                _score_arc(row_of, rows, padded, left, right, between, kinds, scores)
                if left:
                    _score_arc(row_of, rows, padded, right, left, between, kinds, scores)
                kinds = count_between(between, kinds, padded[right + 1])
        for word in range(1, size):
            for half in range(0, _WIDTH, SIMD_WIDTH):
                _best_heads(scores, word, half, best_score, best_head)
        for lane in range(len(heads)):
            for word in range(1, size):
                work.best_score[word] = best_score[word, lane]
                work.best_head[word] = best_head[word, lane]
            resolve(scores[:, :, lane], single_root, work, heads[lane, start:end])


class ParserStack:
    """Delexicalized first-order parsers that parse together."""

    def __init__(self, parsers: Sequence[FirstOrderParser]) -> None:
        if any(parser.lexicalized for parser in parsers):
            raise ValueError("only delexicalized parsers can be stacked")
        if len({parser.single_root for parser in parsers}) != 1:
            raise ValueError("stacked parsers must share one root rule")
        self._size, self._single_root = len(parsers), parsers[0].single_root
        self._groups = [_pack(parsers[at : at + _WIDTH]) for at in range(0, len(parsers), _WIDTH)]

    def parse_all(self, corpus: Corpus) -> Array:
        """The heads `[parser, word]`."""
        heads = np.empty((self._size, corpus.words), np.int32)
        for index, (row_of, rows) in enumerate(self._groups):
            part = heads[index * _WIDTH : (index + 1) * _WIDTH]
            _parse(
                row_of, rows, corpus.offsets, corpus.tags, corpus.longest, self._single_root, part
            )
        return heads


def _pack(parsers: Sequence[FirstOrderParser]) -> tuple[Array, Array]:
    """The row of each `[key, slot]`, and the rows `[row, parser]`. Row 0 is all zeros."""
    row_of = np.zeros(TAG_KEYS * SLOTS, np.int32)
    for parser in parsers:
        row_of[parser.features] = 1
    used = np.flatnonzero(row_of)
    row_of[used] = np.arange(1, len(used) + 1)
    rows = aligned_zeros(len(used) + 1, _WIDTH)
    for lane, parser in enumerate(parsers):
        rows[row_of[parser.features], lane] = parser.weights
    _fold_alone(row_of.reshape(TAG_KEYS, SLOTS), rows)
    return row_of.reshape(TAG_KEYS, SLOTS), rows
