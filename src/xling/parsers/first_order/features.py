"""The feature templates, as rows of one weight table.

A template filled with tags is a *key*. Its row holds a weight for each distance bucket and one for
the template alone, so both come from one cache line. Lexical keys are hashed into further rows.
"""

import numpy as np

from xling.archive import Array
from xling.jit import helper
from xling.parsers.hashing import mix
from xling.parsers.simd import SIMD_WIDTH
from xling.treebank.tagsets.ud import TAG_COUNT

ROOT, START, END, OTHER_END = range(TAG_COUNT, TAG_COUNT + 4)
BUCKETS = ALONE = 12
SLOTS = SIMD_WIDTH

_CONTEXTS = OTHER_END + 1
_PAIRS = (TAG_COUNT + 1) * TAG_COUNT
_DEPENDENT = TAG_COUNT + 1
_PAIR = _DEPENDENT + TAG_COUNT
_ONE_NEIGHBOUR = _PAIR + _PAIRS
_TWO_NEIGHBOURS = _ONE_NEIGHBOUR + _PAIRS * 4 * _CONTEXTS
_BETWEEN = _TWO_NEIGHBOURS + _PAIRS * 4 * _CONTEXTS**2
TAG_KEYS = _BETWEEN + _PAIRS * TAG_COUNT
KEYS_PER_ARC = 11
LEXICAL_KEYS_PER_ARC = 16


@helper
def pad_tags(tags: Array, padded: Array) -> None:
    """Lay a sentence out so that node `i` (the root is 0) has its tag at `padded[i + 1]`."""
    padded[0], padded[1] = START, ROOT
    for word in range(len(tags)):
        padded[word + 2] = tags[word]
    padded[len(tags) + 2] = END


@helper
def distance_bucket(head: int, dependent: int) -> int:
    """The signed distance, as 1, 2, 3, 4, from 5, or from 11."""
    distance = abs(head - dependent)
    return min(distance, 5) - 1 + (distance >= 11) + (BUCKETS // 2 if head < dependent else 0)


@helper
def tag_keys(padded: Array, head: int, dependent: int, may_touch: bool) -> tuple[int, ...]:
    """The arc's keys over the tags of its ends, which may be adjacent, and of their neighbours."""
    head_tag, dependent_tag = padded[np.uint64(head + 1)], padded[dependent + 1]
    before_head = OTHER_END if may_touch and head - 1 == dependent else padded[np.uint64(head)]
    after_head = OTHER_END if may_touch and head + 1 == dependent else padded[np.uint64(head + 2)]
    before = OTHER_END if may_touch and dependent - 1 == head else padded[dependent]
    after = OTHER_END if may_touch and dependent + 1 == head else padded[dependent + 2]
    pair = head_tag * TAG_COUNT + dependent_tag
    one = _ONE_NEIGHBOUR + pair * 4 * _CONTEXTS
    two = _TWO_NEIGHBOURS + pair * 4 * _CONTEXTS**2
    return (
        head_tag,
        _DEPENDENT + dependent_tag,
        _PAIR + pair,
        one + before_head,
        one + _CONTEXTS + after_head,
        one + 2 * _CONTEXTS + before,
        one + 3 * _CONTEXTS + after,
        two + before_head * _CONTEXTS + before,
        two + (_CONTEXTS + before_head) * _CONTEXTS + after,
        two + (2 * _CONTEXTS + after_head) * _CONTEXTS + before,
        two + (3 * _CONTEXTS + after_head) * _CONTEXTS + after,
    )


@helper
def between_keys(padded: Array, left: int, right: int) -> int:
    """Add the tag of a word between the two nodes to get its key."""
    return int(_BETWEEN + (padded[left + 1] * TAG_COUNT + padded[right + 1]) * TAG_COUNT)


@helper
def _word_keys(
    kind: int, head_word: int, head_tag: int, word: int, tag: int, mask: int
) -> tuple[int, ...]:
    head, dependent = mix(2 * kind, head_word), mix(2 * kind + 1, word)
    tags = head_tag * _CONTEXTS + tag
    return (
        TAG_KEYS + (head & mask),
        TAG_KEYS + (dependent & mask),
        TAG_KEYS + (mix(head, head_tag) & mask),
        TAG_KEYS + (mix(dependent, tag) & mask),
        TAG_KEYS + (mix(head + 1, tags) & mask),
        TAG_KEYS + (mix(dependent + 1, tags) & mask),
        TAG_KEYS + (mix(head, dependent) & mask),
        TAG_KEYS + (mix(head + dependent, tags) & mask),
    )


@helper
def lexical_keys(
    padded: Array, forms: Array, lemmas: Array, head: int, dependent: int, hashed_keys: int
) -> tuple[int, ...]:
    """Form and lemma of each end: alone, with its tag, with both tags, and paired."""
    head_tag, tag, mask = padded[head + 1], padded[dependent + 1], hashed_keys - 1
    head_form, head_lemma = (forms[head - 1], lemmas[head - 1]) if head else (0, 0)
    by_form = _word_keys(0, head_form, head_tag, forms[dependent - 1], tag, mask)
    return by_form + _word_keys(1, head_lemma, head_tag, lemmas[dependent - 1], tag, mask)
