"""Scoring all arcs of a sentence, and parsing a corpus with one weight table."""

from typing import Any, NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.mst import decode, new_workspace
from xling.jit import helper, kernel
from xling.parsers.first_order.features import (
    ALONE,
    BUCKETS,
    SLOTS,
    TAG_KEYS,
    between_keys,
    distance_bucket,
    lexical_keys,
    pad_tags,
    tag_keys,
)
from xling.parsers.simd import add_scaled, fill, lane, load, sum_rows
from xling.treebank.tagsets.ud import TAG_COUNT


class Between(NamedTuple):
    """Running counts of the tags between two nodes, and the list of those that occur."""

    counts: Array
    present: Array


@kernel
def new_between() -> Between:
    """Empty running counts."""
    return Between(np.zeros(TAG_COUNT, np.float32), np.zeros(TAG_COUNT, np.uint32))


@helper
def count_between(between: Between, kinds: int, tag: int) -> int:
    """Count one more word, and return how many different tags there are now."""
    if between.counts[tag] == 0:
        between.present[kinds] = tag
        kinds += 1
    between.counts[tag] += 1
    return kinds


@helper
def clear_between(between: Between) -> None:
    """Start the counts anew."""
    for tag in range(TAG_COUNT):
        between.counts[tag] = 0


@helper
def _weight(row: Any, bucket: int) -> float:
    return lane(row, bucket) + lane(row, ALONE)


@helper
def _score_ends(table: Array, padded: Array, length: int, scores: Array) -> None:
    for dependent in range(1, length + 1):
        # Loops without the adjacent words let the compiler hoist the dependent's half of each key.
        for first, last in ((0, dependent - 1), (dependent + 2, length + 1)):
            for head in range(first, last):
                row = sum_rows(table, tag_keys(padded, head, dependent, False))
                scores[dependent, np.uint64(head)] = _weight(row, distance_bucket(head, dependent))
        for head in range(dependent - 1, min(dependent + 2, length + 1), 2):
            row = sum_rows(table, tag_keys(padded, head, dependent, True))
            scores[dependent, head] = _weight(row, distance_bucket(head, dependent))


@helper
def _add_between(table: Array, padded: Array, length: int, between: Between, scores: Array) -> None:
    for left in range(length - 1):
        clear_between(between)
        kinds = 0
        for right in range(left + 2, length + 1):
            kinds = count_between(between, kinds, padded[right])
            first, row = between_keys(padded, left, right), fill(0.0)
            for index in range(kinds):
                tag = between.present[index]
                row = add_scaled(row, between.counts[tag], load(table, (first + tag) * SLOTS))
            bucket = distance_bucket(right, left)
            scores[left, right] += _weight(row, bucket)
            scores[right, left] += _weight(row, bucket + BUCKETS // 2)


@kernel
def score_arcs(
    table: Array,
    padded: Array,
    forms: Array,
    lemmas: Array,
    length: int,
    between: Between,
    scores: Array,
) -> None:
    """Fill `scores[dependent, head]`. Rows of `table` past the tag keys make it lexicalized."""
    _score_ends(table, padded, length, scores)
    _add_between(table, padded, length, between, scores)
    if len(table) > TAG_KEYS:
        for dependent in range(1, length + 1):
            for head in range(length + 1):
                if head != dependent:
                    keys = lexical_keys(
                        padded, forms, lemmas, head, dependent, len(table) - TAG_KEYS
                    )
                    bucket = distance_bucket(head, dependent)
                    scores[dependent, head] += _weight(sum_rows(table, keys), bucket)


@kernel
def score_sentence(table: Array, tags: Array, forms: Array, lemmas: Array) -> Array:
    """The scores `[dependent, head]` of one sentence."""
    padded = np.empty(len(tags) + 3, np.int64)
    scores = np.zeros((len(tags) + 1, len(tags) + 1), np.float32)
    pad_tags(tags, padded)
    score_arcs(table, padded, forms, lemmas, len(tags), new_between(), scores)
    return scores


@kernel
def parse_corpus(
    table: Array,
    offsets: Array,
    tags: Array,
    forms: Array,
    lemmas: Array,
    longest: int,
    single_root: bool,
) -> Array:
    """The heads of every word."""
    heads = np.empty(len(tags), np.int32)
    padded = np.empty(longest + 3, np.int64)
    scores = np.zeros((longest + 1, longest + 1), np.float32)
    between, work = new_between(), new_workspace(longest)
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        pad_tags(tags[start:end], padded)
        score_arcs(table, padded, forms[start:end], lemmas[start:end], end - start, between, scores)
        decode(scores, single_root, work, heads[start:end])
    return heads
