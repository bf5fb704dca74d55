"""Scoring all arcs of a sentence, and parsing a corpus with one weight table."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.mst import decode, new_workspace
from xling.jit import helper, kernel
from xling.parsers.first_order.features import (
    ALONE,
    BUCKETS,
    KEYS_PER_ARC,
    LEXICAL_KEYS_PER_ARC,
    TAG_KEYS,
    between_keys,
    distance_bucket,
    lexical_keys,
    pad_tags,
    tag_keys,
)
from xling.treebank.tags import TAG_COUNT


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
def _weight(table: Array, key: int, bucket: int) -> float:
    # An unsigned index spares the check for a negative one.
    return table[np.uint64(key), np.uint64(bucket)] + table[np.uint64(key), ALONE]  # type: ignore[no-any-return]


@helper
def _tag_score(table: Array, padded: Array, head: int, dependent: int, bucket: int) -> float:
    keys = tag_keys(padded, head, dependent)
    total = _weight(table, keys[0], bucket)
    for index in range(1, KEYS_PER_ARC):
        total += _weight(table, keys[index], bucket)
    return total


@helper
def score_arcs(
    table: Array, padded: Array, forms: Array, lemmas: Array, length: int, between: Between, scores: Array
) -> None:
    """Fill `scores[dependent, head]`. Rows of `table` past the tag keys make it lexicalized."""
    for left in range(length):
        clear_between(between)
        kinds = 0
        for right in range(left + 1, length + 1):
            leftward = distance_bucket(right, left)
            rightward = leftward + BUCKETS // 2
            to_right = _tag_score(table, padded, left, right, rightward)
            to_left = _tag_score(table, padded, right, left, leftward) if left else to_right
            first = between_keys(padded, left, right)
            for index in range(kinds):
                tag = between.present[index]
                to_right += between.counts[tag] * _weight(table, first + tag, rightward)
                to_left += between.counts[tag] * _weight(table, first + tag, leftward)
            scores[right, left], scores[left, right] = to_right, to_left
            kinds = count_between(between, kinds, padded[right + 1])
    hashed_keys = len(table) - TAG_KEYS
    if hashed_keys:
        for dependent in range(1, length + 1):
            for head in range(length + 1):
                if head != dependent:
                    keys = lexical_keys(padded, forms, lemmas, head, dependent, hashed_keys)
                    bucket = distance_bucket(head, dependent)
                    for index in range(LEXICAL_KEYS_PER_ARC):
                        scores[dependent, head] += _weight(table, keys[index], bucket)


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
    table: Array, offsets: Array, tags: Array, forms: Array, lemmas: Array, longest: int, single_root: bool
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
