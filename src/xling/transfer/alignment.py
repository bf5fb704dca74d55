"""Word alignment: IBM Model 1 (Brown et al., 1993), then the HMM (Vogel et al., 1996).

Both generate each target word from one source word or from the empty word. *Links* are one array
by target word: the position of its source word, from 1, or 0.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.affixes import affix_field
from xling.treebank.links import linked_words

_EMPTY_WORD = 0.15
# Names, numbers and punctuation are often spelt alike, which little text would not reveal.
_SAME_SPELLING = 20.0
_TINY = 1e-30
_BLOCK_SENTENCES = 10_000


class _Bitext(NamedTuple):
    """`pairs[cells[s]:]` is sentence `s` as pair ids `[target word, 1 + source word]`."""

    source_offsets: Array
    target_offsets: Array
    cells: Array
    pairs: Array


@kernel
def _matrix(bitext: _Bitext, sentence: int) -> tuple[Array, int, int]:
    rows = bitext.target_offsets[sentence + 1] - bitext.target_offsets[sentence]
    columns = bitext.source_offsets[sentence + 1] - bitext.source_offsets[sentence] + 1
    return bitext.pairs[bitext.cells[sentence] : bitext.cells[sentence + 1]], rows, columns


@kernel
def _list_pairs(
    source_offsets: Array, target_offsets: Array, source: Array, target: Array, vocabulary: int
) -> Array:
    """The cells of some sentences, each as `source word * vocabulary + target word`."""
    cells = 0
    for sentence in range(len(source_offsets) - 1):
        columns = source_offsets[sentence + 1] - source_offsets[sentence] + 1
        cells += columns * (target_offsets[sentence + 1] - target_offsets[sentence])
    pairs, cell = np.empty(cells, np.int64), 0
    for sentence in range(len(source_offsets) - 1):
        for word in target[target_offsets[sentence] : target_offsets[sentence + 1]]:
            pairs[cell] = word
            cell += 1
            for origin in source[source_offsets[sentence] : source_offsets[sentence + 1]]:
                pairs[cell] = origin * vocabulary + word
                cell += 1
    return pairs


def _number_pairs(
    source: Corpus, target: Corpus, words: Array, vocabulary: int
) -> tuple[_Bitext, Array]:
    """The bitext, and the sorted pairs that its ids stand for. `words` holds both texts' ids.

    Sorting all cells at once would take ten times the memory of their ids, so it goes by blocks.
    """
    cells = offsets_of((source.lengths + 1) * target.lengths)
    ids = np.empty(cells[-1], np.uint32)
    sides = words[: source.words], words[source.words :]
    blocks = []
    for first in range(0, len(source), _BLOCK_SENTENCES):
        bounds = slice(first, first + _BLOCK_SENTENCES + 1)
        pairs = _list_pairs(source.offsets[bounds], target.offsets[bounds], *sides, vocabulary)
        block = ids[cells[first] : cells[first] + len(pairs)]
        own, block[:] = np.unique(pairs, return_inverse=True)
        blocks.append((block, own))
    distinct = np.unique(np.concatenate([np.empty(0, np.int64), *(own for _, own in blocks)]))
    for block, own in blocks:
        block[:] = np.searchsorted(distinct, own)[block]
    return _Bitext(source.offsets, target.offsets, cells, ids), distinct


@kernel
def _model1_counts(bitext: _Bitext, translation: Array, counts: Array) -> float:
    likelihood = 0.0
    for sentence in range(len(bitext.cells) - 1):
        pairs, rows, columns = _matrix(bitext, sentence)
        for row in range(rows):
            total = 0.0
            for pair in pairs[row * columns : (row + 1) * columns]:
                total += translation[pair]
            for pair in pairs[row * columns : (row + 1) * columns]:
                counts[pair] += translation[pair] / total
            likelihood += np.log(total / columns)
    return likelihood


@kernel
def _hmm_counts(
    bitext: _Bitext,
    translation: Array,
    jumps: Array,
    counts: Array,
    jump_counts: Array,
    links: Array,
) -> float:
    """Forward-backward. The state is the last source position used; the empty word keeps it."""
    likelihood, zero = 0.0, len(jumps) // 2
    for sentence in range(len(bitext.cells) - 1):
        pairs, rows, columns = _matrix(bitext, sentence)
        forward, arrived = np.zeros((rows + 1, columns)), np.zeros((rows, columns))
        scale = np.zeros(rows)
        forward[0, 0] = 1.0
        for row in range(rows):
            empty = _EMPTY_WORD * translation[pairs[row * columns]]
            for state in range(columns):
                if state:
                    for before in range(columns):
                        arrived[row, state] += forward[row, before] * jumps[zero + state - before]
                    arrived[row, state] *= (1 - _EMPTY_WORD) * translation[
                        pairs[row * columns + state]
                    ]
                forward[row + 1, state] = arrived[row, state] + forward[row, state] * empty
                scale[row] += forward[row + 1, state]
            for state in range(columns):
                forward[row + 1, state] /= scale[row]
            likelihood += np.log(scale[row])

        backward, earlier = np.ones(columns), np.zeros(columns)
        for row in range(rows - 1, -1, -1):
            empty, best = _EMPTY_WORD * translation[pairs[row * columns]] / scale[row], 0.0
            for state in range(columns):
                earlier[state] = empty * backward[state]
                best += forward[row, state] * earlier[state]
            counts[pairs[row * columns]] += best
            links[bitext.target_offsets[sentence] + row] = 0
            for state in range(1, columns):
                pair, ahead = pairs[row * columns + state], backward[state] / scale[row]
                counts[pair] += arrived[row, state] * ahead
                if arrived[row, state] * ahead > best:
                    best = arrived[row, state] * ahead
                    links[bitext.target_offsets[sentence] + row] = state
                ahead *= (1 - _EMPTY_WORD) * translation[pair]
                for before in range(columns):
                    moved = jumps[zero + state - before] * ahead
                    earlier[before] += moved
                    jump_counts[zero + state - before] += forward[row, before] * moved
            backward, earlier = earlier, backward
    return likelihood


@dataclass
class OneWayAlignment:
    """The links, and the log-likelihood before each iteration of each model."""

    links: Array
    model1_likelihoods: list[float] = field(default_factory=list)
    hmm_likelihoods: list[float] = field(default_factory=list)


def align_one_way(source: Corpus, target: Corpus, iterations: int = 6) -> OneWayAlignment:
    """Link each target word to its likeliest source word. Words count by their stems."""
    if len(source) != len(target):
        raise ValueError("parallel texts must have the same number of sentences")
    source.require("affixes")
    target.require("affixes")
    stems = affix_field(np.concatenate([source.affixes, target.affixes]), "stem")
    words = np.unique(stems, return_inverse=True)[1] + 1
    vocabulary = int(words.max(initial=0)) + 1
    bitext, distinct = _number_pairs(source, target, words, vocabulary)
    origin, word = np.divmod(distinct, vocabulary)

    def conditional(counts: Array) -> Array:
        return np.asarray((counts + _TINY) / np.bincount(origin, counts + _TINY)[origin])

    result = OneWayAlignment(np.zeros(target.words, np.int32))
    translation = np.where(origin == word, _SAME_SPELLING, 1.0) / (vocabulary + _SAME_SPELLING)
    for _ in range(iterations):
        counts = np.zeros(len(distinct))
        result.model1_likelihoods.append(_model1_counts(bitext, translation, counts))
        translation = conditional(counts)
    # One distribution of jumps for all positions, which keeps each step a true EM step.
    jumps = 1.0 / (1 + np.abs(np.arange(-source.longest, source.longest + 1) - 1))
    for _ in range(iterations + 1):
        counts, jump_counts = np.zeros(len(distinct)), np.zeros(len(jumps))
        jumps = (jumps + _TINY) / (jumps + _TINY).sum()
        likelihood = _hmm_counts(bitext, translation, jumps, counts, jump_counts, result.links)
        result.hmm_likelihoods.append(likelihood)
        translation, jumps = conditional(counts), jump_counts
    return result


def align(source: Corpus, target: Corpus, iterations: int = 6) -> Array:
    """The links that both directions agree on, which are one to one."""
    links = align_one_way(source, target, iterations).links
    back = align_one_way(target, source, iterations).links
    return np.where(back[linked_words(source, target, links)] == target.positions, links, 0)
