"""Choosing a word's FEATS among the cells that words of its tag were seen with.

A cell scores the sum of its parts, such as `Case=Acc`, so rare cells learn from common ones.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel, worth_compiling
from xling.tagging.feature_table import (
    FeatureTemplate,
    Table,
    Weights,
    fresh_squares,
    rate_decay,
    score_word,
    score_words,
    training_order,
    update_word,
)
from xling.tagging.minibatch import COMPILED_FROM_WORDS, Minibatch, batches_with_decay
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT

_EPOCHS = 5
_MOST_WORDS = 150_000
_BIAS_RATE = 0.1
# The steps that NumPy takes, and the words that it scores in one piece.
_BATCHES, _WORDS_AT_ONCE = 400, 100_000
# Bounds the memory, where FEATS holds something open-ended. Rarer parts get no weights.
_MOST_PARTS = 160


class _Choices(NamedTuple):
    """Tag `t` has the cells `firsts[t]:firsts[t + 1]`, and cell `c` the `parts` at `starts[c]`."""

    firsts: Array
    starts: Array
    parts: Array
    bias: Array


@helper
def _score_cells(choices: _Choices, tag: int, by_part: Array, by_cell: Array) -> int:
    best = choices.firsts[tag]
    for cell in range(choices.firsts[tag], choices.firsts[tag + 1]):
        score = choices.bias[cell]
        for entry in range(choices.starts[cell], choices.starts[cell + 1]):
            score += by_part[choices.parts[entry]]
        by_cell[cell] = score
        if score > by_cell[best]:
            best = cell
    return best


@kernel
def _learn(
    table: Table, weights: Array, squares: Array, choices: _Choices, tags: Array, wanted: Array,
    order: Array,
) -> None:  # fmt: skip
    by_part, by_cell = np.empty(weights.shape[1], np.float32), np.empty_like(choices.bias)
    for step, word in enumerate(order):
        score_word(table, weights, word, step, by_part)
        top = by_cell[_score_cells(choices, tags[word], by_part, by_cell)]
        cells = range(choices.firsts[tags[word]], choices.firsts[tags[word] + 1])
        total, decay = 0.0, rate_decay(step, len(order))
        for cell in cells:
            by_cell[cell] = np.exp(by_cell[cell] - top)
            total += by_cell[cell]
        by_part[:] = 0
        for cell in cells:
            error = (cell == wanted[word]) - by_cell[cell] / total
            choices.bias[cell] += _BIAS_RATE * decay * error
            for entry in range(choices.starts[cell], choices.starts[cell + 1]):
                by_part[choices.parts[entry]] += error
        update_word(table, weights, squares, word, step, decay, by_part)


def _parts_of_cells(choices: _Choices, parts: int) -> Array:
    """`[cell, part]`: how often the cell has the part."""
    counts = np.zeros((len(choices.bias), parts), np.float32)
    cells = np.repeat(np.arange(len(counts)), np.diff(choices.starts))
    np.add.at(counts, (cells, choices.parts), 1)
    return counts


def _learn_in_batches(
    table: Table, weights: Array, choices: _Choices, tags: Array, wanted: Array, order: Array
) -> None:
    """`_learn` in NumPy."""
    squares, rng = fresh_squares(weights), np.random.default_rng(order[:4])
    parts = _parts_of_cells(choices, weights.shape[1])
    cell_tags = np.repeat(np.arange(TAG_COUNT), np.diff(choices.firsts))
    for words, decay in batches_with_decay(order, 1 + len(order) // _BATCHES):
        batch = Minibatch(table, words, rng)
        scores = batch.scores(weights) @ parts.T + choices.bias
        scores[cell_tags != tags[words, None]] = -np.inf
        odds = np.exp(scores - scores.max(1, keepdims=True))
        errors = -odds / odds.sum(1, keepdims=True)
        errors[np.arange(len(words)), wanted[words]] += 1
        choices.bias[:] += _BIAS_RATE * decay * errors.sum(0)
        batch.update(weights, squares, decay, errors @ parts)


def _choose(table: Table, weights: Array, choices: _Choices, tags: Array, words: Array) -> Array:
    parts = _parts_of_cells(choices, weights.shape[1])
    chosen = choices.firsts[tags[words]]
    for start in range(0, len(words), _WORDS_AT_ONCE):
        some = words[start : start + _WORDS_AT_ONCE]
        by_part = score_words(table, weights, some)
        for tag in np.unique(tags[some]).tolist():
            own, cells = np.flatnonzero(tags[some] == tag), slice(*choices.firsts[tag : tag + 2])
            chosen[start + own] += (by_part[own] @ parts[cells].T + choices.bias[cells]).argmax(1)
    return chosen


def has_known_features(text: Corpus) -> Array:
    """The tagged words of the sentences that have features. Elsewhere `_` means "not done"."""
    filled = text.feats.differs_from("_")
    return text.tagged & np.repeat(np.add.reduceat(filled, text.offsets[:-1]) > 0, text.lengths)


@dataclass(frozen=True, eq=False)
class Morphology:
    """`cells[tag]` lists at least one cell; `weights` has a column for each of `parts`."""

    cells: list[list[str]]
    parts: list[str]
    weights: Weights
    bias: Array

    def __post_init__(self) -> None:
        if len(self.cells) != TAG_COUNT or not all(self.cells):
            raise ValueError("every tag needs a FEATS cell")
        if self.bias.shape != (sum(map(len, self.cells)),):
            raise ValueError("every FEATS cell needs a bias")

    @cached_property
    def _all_cells(self) -> list[str]:
        return [cell for cells in self.cells for cell in cells]

    @cached_property
    def _choices(self) -> _Choices:
        columns = {part: column for column, part in enumerate(self.parts)}
        lists = [
            [columns[part] for part in cell.split("|") if part in columns]
            for cell in self._all_cells
        ]
        return _Choices(
            offsets_of(list(map(len, self.cells))),
            offsets_of(list(map(len, lists))),
            np.array([column for listed in lists for column in listed], np.int32),
            self.bias,
        )

    @classmethod
    def learn(cls, text: Corpus, templates: Sequence[FeatureTemplate], seed: int) -> "Morphology":
        """Learn from the words that `has_known_features` names."""
        words = np.flatnonzero(has_known_features(text))
        pairs = list(zip(text.tags[words].tolist(), text.feats.at(words).cells(), strict=True))
        counts = Counter(pairs)
        cells = [sorted(c for t, c in counts if t == tag) or ["_"] for tag in range(TAG_COUNT)]
        listed = [(tag, cell) for tag in range(TAG_COUNT) for cell in cells[tag]]
        index = {pair: number for number, pair in enumerate(listed)}
        wanted = np.zeros(text.words, np.int32)
        wanted[words] = [index[pair] for pair in pairs]
        common = Counter(part for _, cell in listed for part in cell.split("|"))
        parts = [part for part, _ in common.most_common(_MOST_PARTS)]
        bias = 0.5 * np.log([counts[pair] + 1 for pair in listed], dtype=np.float32)
        has_choice = np.array([len(choices) > 1 for choices in cells])
        order = training_order(words[has_choice[text.tags[words]]], _EPOCHS, _MOST_WORDS, seed)
        weights = Weights.zeros(templates, order, len(parts))
        choices, table = cls(cells, parts, weights, bias)._choices, weights.table(templates)
        if worth_compiling(text.words, COMPILED_FROM_WORDS):
            squares = fresh_squares(weights.values)
            _learn(table, weights.values, squares, choices, text.given_tags, wanted, order)
        else:
            _learn_in_batches(table, weights.values, choices, text.given_tags, wanted, order)
        return cls(cells, parts, weights.compact(), bias)

    @property
    def is_empty(self) -> bool:
        """Whether it has seen no feature."""
        return self.parts == ["_"]

    def fill(
        self, text: Corpus, templates: Sequence[FeatureTemplate], tags: Array, words: Array
    ) -> Strings:
        """The text's FEATS, with a choice for each of the `words` under these tags."""
        table, ids = self.weights.table(templates), text.feats.ids.copy()
        chosen = _choose(table, self.weights.values, self._choices, tags.astype(np.int8), words)
        ids[words] = len(text.feats.values) + chosen
        values = [*text.feats.values, *self._all_cells]
        return Strings(ids, values).renamed(values)
