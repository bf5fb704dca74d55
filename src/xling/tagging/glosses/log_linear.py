"""The log-linear model of a tag that both steps of the tagger of glosses are."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.feature_table import Weights
from xling.treebank.tagsets.ud import TAG_COUNT


def softmax(scores: Array) -> Array:
    """The probabilities `[row, tag]` that have these logarithms, but for a constant."""
    odds = np.exp(scores - scores.max(1, keepdims=True))
    return odds / odds.sum(1, keepdims=True)


def sum_by(groups: Array, rows: Array, size: int) -> Array:
    """The sum `[group, column]` of each group's rows."""
    sums = [np.bincount(groups, column, size) for column in rows.T]
    return np.stack(sums, 1, dtype=np.float32)


class Inputs(NamedTuple):
    """What is known of each row.

    Each of `votes` is a score `[row, tag]`, with one weight for all the tags. `numbers[row, _]` and
    the indicator features, whose `keys` belong to the rows `owners`, have a weight for each tag.
    """

    votes: Sequence[Array]
    numbers: Array
    owners: Array = np.empty(0, np.int64)
    keys: Array = np.empty(0, np.int64)


class LogLinear(NamedTuple):
    """The weights of `Inputs`."""

    votes: Array
    numbers: Array
    indicators: Weights

    def scores(self, inputs: Inputs) -> Array:
        """The scores `[row, tag]`."""
        scores = inputs.numbers @ self.numbers
        for weight, vote in zip(self.votes, inputs.votes, strict=True):
            scores += weight * vote
        if len(inputs.keys):
            rows = self.indicators.rows_of(inputs.keys)
            known = rows >= 0
            scores += sum_by(inputs.owners[known], self.indicators.values[rows[known]], len(scores))
        return scores

    def arrays(self, name: str) -> dict[str, Array]:
        """The weights, under keys that start with `name`."""
        keys, values = self.indicators
        parts = {"votes": self.votes, "numbers": self.numbers, "values": values.astype(np.float16)}
        return {f"{name}.{part}": array for part, array in (parts | {"keys": keys}).items()}

    @classmethod
    def from_arrays(cls, name: str, arrays: dict[str, Array]) -> "LogLinear":
        """The model that gave these `arrays`."""
        indicators = Weights.checked(arrays[f"{name}.keys"], arrays[f"{name}.values"], TAG_COUNT)
        return cls(arrays[f"{name}.votes"], arrays[f"{name}.numbers"], indicators)
