"""Feature templates as hashed keys, and the table that lays them out for the kernels.

Words that a template cannot tell apart share a unit. So work on spelling is done once a word type.
"""

from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

import numpy as np
from scipy.sparse import csr_array

from xling.archive import Array
from xling.jit import helper
from xling.parsers.hashing import mix
from xling.treebank.corpus import offsets_of

# Model files depend on this number and on the templates' names.
_MULTIPLIER = 0x2545F4914F6CDD1D
# Weights below this change no decision, and would be most of a model file.
_NEGLIGIBLE = 0.01
_FIRST_SQUARES = 2.0


def joined(first: Array, second: Array | int) -> Array:
    """One key for each pair of keys."""
    return (first ^ (first >> 29)) * _MULTIPLIER + second


def named(name: str, values: Array) -> Array:
    """The keys of a template's values."""
    return joined(values.astype(np.int64), crc32(name.encode()))


class FeatureTemplate(NamedTuple):
    """Word `i` has the `values` whose `owners` equal `units[i]`. Owners rise."""

    name: str
    units: Array
    owners: Array
    values: Array
    learning_rate: float
    dropout: Array | float = 0.25  # the probability, by unit, that a training step hides it
    shared: bool = False  # whether a unit's values share one vote

    @classmethod
    def single(cls, name: str, units: Array, values: Array, rate: float) -> "FeatureTemplate":
        """A template with one value a unit."""
        return cls(name, units, np.arange(len(values)), values, rate)

    @classmethod
    def by_word(cls, name: str, values: Array, rate: float) -> "FeatureTemplate":
        """A template with one value a word."""
        distinct, units = np.unique(values, return_inverse=True)
        return cls.single(name, units, distinct, rate)

    @property
    def keys(self) -> Array:
        """The key of each value."""
        return named(self.name, self.values)

    @property
    def size(self) -> int:
        """The number of units."""
        return int(max(self.units.max(initial=0), self.owners.max(initial=0))) + 1


class Table(NamedTuple):
    """`units[word, template]`; unit `u` reads the weights' `rows[starts[u]:starts[u + 1]]`."""

    units: Array
    starts: Array
    rows: Array
    scale: Array
    rate: Array
    keep: Array


class Weights(NamedTuple):
    """A row of `values` for each of the rising `keys`."""

    keys: Array
    values: Array

    @classmethod
    def zeros(cls, templates: Sequence[FeatureTemplate], words: Array, width: int) -> "Weights":
        """A row for each key that one of the words has."""
        used = []
        for template in templates:
            touched = np.bincount(template.units[words], minlength=template.size) > 0
            used.append(template.keys[touched[template.owners]])
        keys = np.unique(np.concatenate(used))
        return cls(keys, np.zeros((len(keys), width), np.float32))

    @classmethod
    def checked(cls, keys: Array, values: Array, width: int) -> "Weights":
        """Weights from a file."""
        if values.shape != (len(keys), width):
            raise ValueError("the tagger's weights do not fit its keys")
        return cls(keys.astype(np.int64), np.ascontiguousarray(values, np.float32))

    def rows_of(self, keys: Array) -> Array:
        """Each key's row, or -1."""
        if not len(self.keys):
            return np.full(len(keys), -1)
        rows = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[rows] == keys, rows, -1)

    def plus(self, other: "Weights") -> "Weights":
        """The sum, over the keys of both."""
        keys = np.union1d(self.keys, other.keys)
        values = np.zeros((len(keys), self.values.shape[1]), np.float32)
        for part in (self, other):
            values[np.searchsorted(keys, part.keys)] += part.values
        return Weights(keys, values)

    def compact(self) -> "Weights":
        """Without the negligible rows, and at the half precision of a model file."""
        kept = np.abs(self.values).max(1, initial=0) >= _NEGLIGIBLE
        return Weights(self.keys[kept], self.values[kept].astype(np.float16).astype(np.float32))

    def table(self, templates: Sequence[FeatureTemplate]) -> Table:
        """The templates as rows of these weights. Keys without a row are left out."""
        units = np.empty((len(templates[0].units), len(templates)), np.int32)
        rows, counts, scale, rate, keep = [], [], [], [], []
        first = 0
        for slot, template in enumerate(templates):
            size, found = template.size, self.rows_of(template.keys)
            units[:, slot] = template.units + first
            first += size
            rows.append(found[found >= 0])
            counts.append(np.bincount(template.owners[found >= 0], minlength=size))
            votes = (
                np.bincount(template.owners, minlength=size) if template.shared else np.ones(size)
            )
            scale.append(np.maximum(votes, 1) ** -0.5)
            rate.append(np.full(size, template.learning_rate))
            keep.append(np.broadcast_to(1 - template.dropout, size))
        by_unit = (np.concatenate(part, dtype=np.float32) for part in (scale, rate, keep))
        starts = offsets_of(np.concatenate(counts))
        return Table(units, starts, np.concatenate(rows, dtype=np.int32), *by_unit)


def fresh_squares(weights: Array) -> Array:
    """AdaGrad's sums of squared gradients, one a row, before the first step."""
    return np.full(len(weights), _FIRST_SQUARES, np.float32)


@helper
def _add_unit(table: Table, weights: Array, unit: int, scores: Array) -> None:
    scale = table.scale[unit]
    for entry in range(table.starts[unit], table.starts[unit + 1]):
        row = weights[table.rows[entry]]
        for column in range(len(scores)):
            scores[column] += scale * row[column]


@helper
def _is_seen(table: Table, unit: int, word: int, step: int) -> bool:
    return step < 0 or (mix(step, word * 1_000_003 + unit) & 1023) < 1024 * table.keep[unit]


@helper
def score_word(table: Table, weights: Array, word: int, step: int, scores: Array) -> None:
    """Sum a word's rows. A step of learning hides some templates; a negative step hides none."""
    scores[:] = 0
    for unit in table.units[word]:
        if _is_seen(table, unit, word, step):
            _add_unit(table, weights, unit, scores)


@helper
def update_word(
    table: Table,
    weights: Array,
    squares: Array,
    word: int,
    step: int,
    decay: float,
    gradient: Array,
) -> None:
    """Move the rows that `score_word` summed at this step, by AdaGrad."""
    size = 0.0
    for value in gradient:
        size += value * value
    if size < 1e-4:
        return
    for unit in table.units[word]:
        if _is_seen(table, unit, word, step):
            scale = table.scale[unit]
            for entry in range(table.starts[unit], table.starts[unit + 1]):
                index = table.rows[entry]
                squares[index] += size * scale * scale
                stride = np.float32(decay * table.rate[unit] * scale / np.sqrt(squares[index]))
                row = weights[index]
                for column in range(len(gradient)):
                    row[column] += stride * gradient[column]


@helper
def rate_decay(step: int, steps: int) -> float:
    """The learning rate's factor, which falls to 0 over the second half."""
    return min(1.0, 2 * (1 - step / steps))


def score_words(table: Table, weights: Array, words: Array | slice = slice(None)) -> Array:
    """The scores `[word, column]`, with each unit summed once."""
    units = table.units[words]
    scales = np.repeat(table.scale, np.diff(table.starts))
    rows_of_units = csr_array((scales, table.rows, table.starts), (len(table.scale), len(weights)))
    used = np.bincount(units.ravel(), minlength=len(table.scale)) > 0
    places = (np.cumsum(used, dtype=np.int32) - 1)[units.ravel()]
    starts = np.arange(len(units) + 1) * units.shape[1]
    units_of_words = csr_array(
        (np.ones(units.size, np.float32), places, starts), (len(units), int(used.sum()))
    )
    return units_of_words @ (rows_of_units[used] @ weights)


def training_order(items: Array, epochs: int, most: int, seed: int) -> Array:
    """The items shuffled anew for each epoch, and cut off after `most`."""
    rng = np.random.default_rng(seed)
    epochs = min(epochs, 1 + most // max(len(items), 1))
    return np.concatenate([rng.permutation(items) for _ in range(epochs)])[:most]
