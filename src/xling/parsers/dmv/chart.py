"""DMV's split-head chart: inside scores, expected counts, and the best tree.

A head takes its dependents on each side from the inside out, and decides before each whether to
stop. Chart cells are `[side, head, edge]`, with side 0 to the left. An *open* half may still take
a dependent, a *sealed* one has stopped, and an *arc* ends on the dependent just taken.
"""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import kernel

STOP, GO = range(2)
_OPEN, _SEALED, _ARC = range(3)


class Grammar(NamedTuple):
    """Probabilities, or counts of the same shapes."""

    root: Array  # [tag]
    attach: Array  # [head, side, dependent]
    decide: Array  # [head, side, has a dependent on that side, STOP or GO]


@kernel
def inside(grammar: Grammar, tags: Array) -> tuple[float, Array]:
    """The sentence's probability, summed over its projective trees, and the chart."""
    length = len(tags)
    chart = np.zeros((3, 2, length, length))
    for width in range(length):
        for side in range(2):
            way = 2 * side - 1
            for head in range(width * (1 - side), length - width * side):
                edge, decide = head + way * width, grammar.decide[tags[head], side]
                arc, half = 0.0, 1.0 * (width == 0)
                for split in range(head, edge, way):
                    taken = chart[_OPEN, side, head, split] * decide[int(split != head), GO]
                    arc += taken * chart[_SEALED, 1 - side, edge, split + way]
                chart[_ARC, side, head, edge] = arc * grammar.attach[tags[head], side, tags[edge]]
                for child in range(head + way, edge + way, way):
                    half += chart[_ARC, side, head, child] * chart[_SEALED, side, child, edge]
                chart[_OPEN, side, head, edge] = half
                chart[_SEALED, side, head, edge] = half * decide[int(width > 0), STOP]
    total = 0.0
    for word in range(length):
        total += grammar.root[tags[word]] * chart[_SEALED, 0, word, 0] * chart[_SEALED, 1, word, -1]
    return total, chart


@kernel
def _add_counts(grammar: Grammar, tags: Array, counts: Grammar) -> float:
    """The outside pass, as the derivative of the inside pass run backward."""
    total, chart = inside(grammar, tags)
    length, outer = len(tags), np.zeros(chart.shape)
    for word in range(length):
        share = grammar.root[tags[word]] / total
        outer[_SEALED, 0, word, 0] += share * chart[_SEALED, 1, word, -1]
        outer[_SEALED, 1, word, -1] += share * chart[_SEALED, 0, word, 0]
        counts.root[tags[word]] += share * chart[_SEALED, 0, word, 0] * chart[_SEALED, 1, word, -1]
    for width in range(length - 1, -1, -1):
        for side in range(2):
            way = 2 * side - 1
            for head in range(width * (1 - side), length - width * side):
                edge, tag, valence = head + way * width, tags[head], int(width > 0)
                decide, decided = grammar.decide[tag, side], counts.decide[tag, side]
                sealed = outer[_SEALED, side, head, edge]
                decided[valence, STOP] += sealed * chart[_SEALED, side, head, edge]
                half = outer[_OPEN, side, head, edge] + sealed * decide[valence, STOP]
                for child in range(head + way, edge + way, way):
                    outer[_ARC, side, head, child] += half * chart[_SEALED, side, child, edge]
                    outer[_SEALED, side, child, edge] += half * chart[_ARC, side, head, child]
                arc = outer[_ARC, side, head, edge]
                counts.attach[tag, side, tags[edge]] += arc * chart[_ARC, side, head, edge]
                for split in range(head, edge, way):
                    valence = int(split != head)
                    going = arc * grammar.attach[tag, side, tags[edge]] * decide[valence, GO]
                    near = chart[_OPEN, side, head, split]
                    far = chart[_SEALED, 1 - side, edge, split + way]
                    outer[_OPEN, side, head, split] += going * far
                    outer[_SEALED, 1 - side, edge, split + way] += going * near
                    decided[valence, GO] += going * near * far
    return total


@kernel
def expected_counts(grammar: Grammar, offsets: Array, tags: Array, counts: Grammar) -> float:
    """Add the corpus's expected counts to `counts`, and return its log-likelihood."""
    likelihood = 0.0
    for sentence in range(len(offsets) - 1):
        words = tags[offsets[sentence] : offsets[sentence + 1]]
        likelihood += np.log(_add_counts(grammar, words, counts))
    return likelihood


@kernel
def best_tree(logs: Grammar, tags: Array, heads: Array) -> None:
    """Fill `heads` with the likeliest tree under the log-probabilities `logs`."""
    length = len(tags)
    chart = np.zeros((3, 2, length, length))
    choice = np.zeros((3, 2, length, length), np.int64)
    for width in range(length):
        for side in range(2):
            way = 2 * side - 1
            for head in range(width * (1 - side), length - width * side):
                edge, decide = head + way * width, logs.decide[tags[head], side]
                arc, half = -np.inf, -np.inf if width else 0.0
                for split in range(head, edge, way):
                    score = chart[_OPEN, side, head, split] + decide[int(split != head), GO]
                    score += chart[_SEALED, 1 - side, edge, split + way]
                    if score > arc:
                        arc, choice[_ARC, side, head, edge] = score, split
                chart[_ARC, side, head, edge] = arc + logs.attach[tags[head], side, tags[edge]]
                for child in range(head + way, edge + way, way):
                    score = chart[_ARC, side, head, child] + chart[_SEALED, side, child, edge]
                    if score > half:
                        half, choice[_OPEN, side, head, edge] = score, child
                chart[_OPEN, side, head, edge] = half
                chart[_SEALED, side, head, edge] = half + decide[int(width > 0), STOP]
    root, best = 0, -np.inf
    for word in range(length):
        score = logs.root[tags[word]] + chart[_SEALED, 0, word, 0] + chart[_SEALED, 1, word, -1]
        if score > best:
            root, best = word, score
    heads[root] = 0
    halves = [(root, 0), (root, length - 1)]
    while halves:
        head, edge = halves.pop()
        if head != edge:
            side = int(edge > head)
            child = choice[_OPEN, side, head, edge]
            split = choice[_ARC, side, head, child]
            heads[child] = head + 1
            halves.append((child, edge))
            halves.append((head, split))
            halves.append((child, split + 2 * side - 1))
