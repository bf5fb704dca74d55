"""Decoding around heads that are given, and attaching punctuation so that no arcs cross."""

import numpy as np

from xling.archive import Array
from xling.jit import deferred_kernel, helper

# A head or a label that is not given.
FREE = -1
# Far below any tree's score, yet finite, as the decoder needs.
RULED_OUT = -1e6


def constrained_scores(scores: Array, given: Array) -> Array:
    """Scores `[..., dependent, head]` under which the best tree has the `given[..., word]` heads.

    The given heads must be part of some tree with one root.
    """
    kept = scores.copy()
    only = np.where(given[..., None] == np.arange(scores.shape[-1]), 0.0, RULED_OUT)
    kept[..., 1:, :] = np.where(given[..., None] == FREE, scores[..., 1:, :], only)
    return kept


@helper
def _link(lowest: Array, highest: Array, word: int, head: int) -> None:
    lowest[word], highest[word] = min(lowest[word], head), max(highest[word], head)
    lowest[head], highest[head] = min(lowest[head], word), max(highest[head], word)


@helper
def _best_uncrossed(scores: Array, word: int, marks: Array, lowest: Array, highest: Array) -> int:
    """The best head whose arc crosses no other, or 0. A node's arcs end within its two bounds."""
    best = 0
    for step in (-1, 1):
        head, low, high = word + step, word, word
        while 0 < head <= len(marks):
            encloses = min(word, head) <= low and high <= max(word, head)
            if encloses and not marks[head - 1] and (best == 0 or scores[head] > scores[best]):
                best = head
            low, high = min(low, lowest[head]), max(high, highest[head])
            head += step
    return best


@deferred_kernel(3_000_000)
def _attach_marks(scores: Array, marks: Array, movable: Array, heads: Array) -> None:
    sentences, length = heads.shape
    for sentence in range(sentences):
        tree, moves = heads[sentence], movable[sentence]
        for word in range(length):
            if tree[word] == 0:
                moves[word] = False
            else:
                moves[tree[word] - 1] = False
        lowest, highest = np.arange(length + 1), np.arange(length + 1)
        for word in range(1, length + 1):
            if not moves[word - 1]:
                _link(lowest, highest, word, tree[word - 1])
        for word in range(1, length + 1):
            if moves[word - 1]:
                row = scores[sentence, word]
                best = _best_uncrossed(row, word, marks[sentence], lowest, highest)
                if best:
                    tree[word - 1] = best
                _link(lowest, highest, word, tree[word - 1])


def attach_projectively(scores: Array, heads: Array, marks: Array, given: Array) -> Array:
    """Trees `[sentence, word]` in which each of the `marks` hangs on its best uncrossed word.

    A mark stays where it is if its head is given, if it is the root, or if it has dependents.
    """
    if scores.shape != (len(heads), heads.shape[1] + 1, heads.shape[1] + 1):
        raise ValueError("the scores do not fit the trees")
    moved = np.array(heads, np.int32)
    _attach_marks(np.ascontiguousarray(scores, np.float32), marks, marks & (given == FREE), moved)
    return moved
