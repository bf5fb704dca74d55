"""Personalized PageRank over a sentence's graph of licensed arcs (section 3.1).

Words with one tag have the same edges, so the main predicate aside they have the same rank. That
leaves a linear system with one unknown a tag, solved exactly: no iteration, and ties stay ties.
"""

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.treebank.tagsets.ud import TAG_COUNT

TELEPORT = 0.05
PREDICATE_WEIGHT = 5.0
_CLASSES = TAG_COUNT + 1


@kernel
def new_scratch() -> tuple[Array, Array]:
    """Room for `rank_words`."""
    return np.zeros((_CLASSES, _CLASSES + 1)), np.zeros((3, _CLASSES), np.int64)


@helper
def _solve(system: Array, size: int) -> None:
    """Gauss-Jordan elimination in place. Its columns are diagonally dominant, so no pivoting."""
    for pivot in range(size):
        for row in range(size):
            if row != pivot and system[row, pivot] != 0:
                factor = system[row, pivot] / system[pivot, pivot]
                for column in range(pivot, size + 1):
                    system[row, column] -= factor * system[pivot, column]


@helper
def rank_words(
    tags: Array,
    licensed: Array,
    predicate: int,
    weight: float,
    scratch: tuple[Array, Array],
    ranks: Array,
) -> None:
    """Fill `ranks`. A word with no edge out jumps as the teleport does."""
    system, classes = scratch
    class_of, tag_of, members = classes[0], classes[1], classes[2]
    for tag in range(TAG_COUNT):
        class_of[tag] = 0
    tag_of[0], members[0], size = tags[predicate], 1, 1
    for word in range(len(tags)):
        if word != predicate:
            if not class_of[tags[word]]:
                class_of[tags[word]], tag_of[size], members[size] = size, tags[word], 0
                size += 1
            members[class_of[tags[word]]] += 1

    for dependent in range(size):
        edges = 0.0
        for head in range(size):
            eligible = members[head] - (head == dependent)
            system[head, dependent] = eligible * licensed[tag_of[head], tag_of[dependent]]
            edges += system[head, dependent]
        for head in range(size):
            system[head, dependent] *= -(1.0 - TELEPORT) / max(edges, 1.0)
        system[dependent, dependent] += 1.0
        system[dependent, size] = members[dependent] if dependent else weight
    _solve(system, size)

    total = 0.0
    for index in range(size):
        system[index, size] /= system[index, index]
        total += system[index, size]
    for word in range(len(tags)):
        index = 0 if word == predicate else class_of[tags[word]]
        ranks[word] = system[index, size] / members[index] / total


@kernel
def pagerank(tags: Array, licensed: Array, predicate: int, weight: float) -> Array:
    """The rank of each word of one sentence, with `weight` on the word at index `predicate`."""
    ranks = np.empty(len(tags))
    rank_words(tags, licensed, predicate, weight, new_scratch(), ranks)
    return ranks
