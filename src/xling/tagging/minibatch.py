"""A step of training over several words at once, in NumPy, for texts too small to compile for.

The kernels of `feature_table.py` take the same step a word at a time.
"""

import numpy as np
from scipy.sparse import csr_array

from xling.archive import Array
from xling.tagging.feature_table import Table
from xling.treebank.corpus import offsets_of

COMPILED_FROM_WORDS = 8000


class Minibatch:
    """The features of some words, after dropout."""

    def __init__(self, table: Table, words: Array, rng: np.random.Generator) -> None:
        units = table.units[words]
        is_seen = rng.random(units.shape) < table.keep[units]
        counts = (table.starts[units + 1] - table.starts[units]) * is_seen
        firsts = offsets_of(counts.ravel())
        unit_of_entry = np.repeat(units.ravel(), counts.ravel())
        entries = np.arange(firsts[-1]) + np.repeat(
            table.starts[units.ravel()] - firsts[:-1], counts.ravel()
        )
        self._rows, columns = np.unique(table.rows[entries], return_inverse=True)
        self._rates = np.empty(len(self._rows), np.float32)
        self._rates[columns] = table.rate[unit_of_entry]
        self._features = csr_array(
            (table.scale[unit_of_entry], columns, firsts[:: units.shape[1]]),
            (len(words), len(self._rows)),
        )

    def scores(self, weights: Array) -> Array:
        """The scores `[word, column]`."""
        return self._features @ weights[self._rows]

    def update(self, weights: Array, squares: Array, decay: float, gradient: Array) -> None:
        """Move the weights along `gradient[word, column]`, by AdaGrad."""
        features, rows = self._features, self._rows
        sizes = np.repeat((gradient**2).sum(1), np.diff(features.indptr))
        squares[rows] += np.bincount(features.indices, sizes * features.data**2, len(rows))
        strides = decay * self._rates / np.sqrt(squares[rows])
        weights[rows] += strides[:, None] * (features.T @ gradient)


def batches_with_decay(order: Array, size: int) -> list[tuple[Array, float]]:
    """The items in batches, each with the learning rate's factor, as `rate_decay` gives it."""
    starts = range(0, len(order), size)
    return [(order[at : at + size], min(1.0, 2 * (1 - at / len(order)))) for at in starts]
