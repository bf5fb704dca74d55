"""Pseudo-projective parsing: Nivre and Nilsson (2005), their *head* scheme.

Non-projective arcs are lifted, shortest first. The trees have no labels, so a lifted arc is marked
with the word class of its true head, and lowered again to the nearest word of that class.
"""

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets import ud as tag

MARKS = 7  # 0 is an arc that was not lifted
_MARK = np.full(tag.TAG_COUNT, MARKS - 1, np.int32)
_MARK[[tag.NOUN, tag.PROPN, tag.VERB, tag.ADJ, tag.PRON]] = range(1, MARKS - 1)


@helper
def _depth_below(heads: Array, ancestor: int, word: int) -> int:
    """How many arcs lead down from `ancestor` to `word`, or -1 if none do."""
    depth = 0
    while word != ancestor:
        if not word or depth > len(heads):
            return -1
        word, depth = heads[word - 1], depth + 1
    return depth


@helper
def _shortest_crossing(heads: Array) -> int:
    shortest, found = len(heads) + 1, 0
    for word in range(1, len(heads) + 1):
        head = heads[word - 1]
        if head and abs(head - word) < shortest:
            for inner in range(min(head, word) + 1, max(head, word)):
                if _depth_below(heads, head, inner) < 0:
                    shortest, found = abs(head - word), word
                    break
    return found


@kernel
def _lift(offsets: Array, tags: Array, all_heads: Array, marks: Array) -> None:
    for sentence in range(len(offsets) - 1):
        start = offsets[sentence]
        heads = all_heads[start : offsets[sentence + 1]]
        for word in range(1, len(heads) + 1):
            if _depth_below(heads, 0, word) < 0:
                raise ValueError("the heads form a cycle")
        word = _shortest_crossing(heads)
        while word:
            if not marks[start + word - 1]:
                marks[start + word - 1] = _MARK[tags[start + heads[word - 1] - 1]]
            heads[word - 1] = heads[heads[word - 1] - 1]
            word = _shortest_crossing(heads)


@helper
def lower_arcs(tags: Array, heads: Array, marks: Array) -> None:
    """Undo the lifts of one sentence in place: the shallowest fitting word, then the closest."""
    for word in range(1, len(heads) + 1):
        if not marks[word - 1]:
            continue
        best, lowest = heads[word - 1], len(heads) ** 2 + len(heads)
        for other in range(1, len(heads) + 1):
            if _MARK[tags[other - 1]] == marks[word - 1] and _depth_below(heads, word, other) < 0:
                depth = _depth_below(heads, heads[word - 1], other)
                cost = depth * len(heads) + abs(other - word)
                if depth > 0 and cost < lowest:
                    best, lowest = other, cost
        heads[word - 1] = best


@kernel
def _lower(offsets: Array, tags: Array, heads: Array, marks: Array) -> None:
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        lower_arcs(tags[start:end], heads[start:end], marks[start:end])


def projectivize(treebank: Corpus) -> tuple[Array, Array]:
    """Projective heads for the treebank's trees, and the mark of each word."""
    treebank.require("heads")
    heads, marks = treebank.heads.copy(), np.zeros(treebank.words, np.int32)
    _lift(treebank.offsets, treebank.tags, heads, marks)
    return heads, marks


def deprojectivize(corpus: Corpus, heads: Array, marks: Array) -> Array:
    """The heads with every marked arc lowered."""
    corpus.check_heads(heads)
    if marks.shape != heads.shape:
        raise ValueError("each word needs one mark")
    lowered = np.array(heads, np.int32)
    _lower(corpus.offsets, corpus.tags, lowered, marks.astype(np.int32))
    return lowered
