"""Reverse-mode differentiation over NumPy arrays, with the operations that the network needs."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csc_array, csr_array

from xling.archive import Array
from xling.pausing import give_way

# A target that is not given.
IGNORED = -1
# Lower log-probabilities would give denormal gradients, which processors handle slowly.
_LOWEST_LOG = -30.0


class Value:
    """An array, and how it was made. `backward` turns its gradient into those of its `inputs`."""

    def __init__(
        self,
        data: Array,
        inputs: Sequence["Value"] = (),
        backward: Callable[[Array], Sequence[Array]] = lambda gradient: (),
    ) -> None:
        self.data, self.inputs, self.backward = data, inputs, backward

    def __add__(self, other: "Value") -> "Value":
        """The sum of two values of one shape."""
        return Value(self.data + other.data, [self, other], lambda gradient: [gradient, gradient])

    def __sub__(self, other: "Value") -> "Value":
        return Value(self.data - other.data, [self, other], lambda gradient: [gradient, -gradient])

    def __mul__(self, factor: Array | float) -> "Value":
        return Value(self.data * factor, [self], lambda gradient: [gradient * factor])

    def reshape(self, *shape: int) -> "Value":
        """The same numbers in another shape."""
        before = self.data.shape
        return Value(self.data.reshape(shape), [self], lambda gradient: [gradient.reshape(before)])


def _inputs_first(value: Value, listed: dict[Value, None]) -> dict[Value, None]:
    if value not in listed:
        for earlier in value.inputs:
            _inputs_first(earlier, listed)
        listed[value] = None
    return listed


def gradients(loss: Value) -> dict[Value, Array]:
    """The gradient of a number with respect to each value without inputs that it was made from."""
    found = {loss: np.ones_like(loss.data)}
    for value in reversed(_inputs_first(loss, {})):
        if value.inputs:
            give_way()
            shares = value.backward(found.pop(value))
            for earlier, share in zip(value.inputs, shares, strict=True):
                found[earlier] = found[earlier] + share if earlier in found else share
    return found


def linear(values: Value | Array, weight: Value, bias: Value) -> Value:
    """`values[row, input] @ weight[output, input].T + bias`. A plain array gets no gradient."""
    data = values.data if isinstance(values, Value) else values
    inputs = [weight, bias, values] if isinstance(values, Value) else [weight, bias]

    def backward(gradient: Array) -> list[Array]:
        own = [gradient.T @ data, gradient.sum(0)]
        return [*own, gradient @ weight.data] if isinstance(values, Value) else own

    result = data @ weight.data.T
    result += bias.data
    return Value(result, inputs, backward)


def relu(values: Value) -> Value:
    """The values, or 0 where they are negative."""
    return values * (values.data > 0).astype(values.data.dtype)


def squash(values: Value) -> Value:
    """`x / (1 + x)`."""
    inverse = 1 / (1 + values.data)
    return Value(values.data * inverse, [values], lambda gradient: [gradient * inverse * inverse])


def concatenate(parts: Sequence[Value], axis: int) -> Value:
    """The parts one after another along an axis."""
    ends = np.cumsum([part.data.shape[axis] for part in parts])
    joined = np.concatenate([part.data for part in parts], axis)
    return Value(joined, parts, lambda gradient: np.split(gradient, ends[:-1], axis))


def _membership(groups: Array, count: int) -> csc_array:
    """`[group, item]`: 1 where the item is in the group."""
    ones, starts = np.ones(len(groups), np.float32), np.arange(len(groups) + 1)
    return csc_array((ones, groups, starts), (count, len(groups)))


def product(matrix: Array | csr_array, table: Value) -> Value:
    """A constant matrix times the table."""
    return Value(matrix @ table.data, [table], lambda gradient: [matrix.T @ gradient])


def weighted_rows(table: Value, rows: Array, weights: Array) -> Value:
    """For each item, the sum of the table's `rows[item, k]` times their `weights[item, k]`."""
    starts, shape = np.arange(len(rows) + 1) * rows.shape[1], (len(rows), len(table.data))
    return product(csr_array((weights.ravel(), rows.ravel(), starts), shape, np.float32), table)


def take(table: Value, rows: Array) -> Value:
    """`[..., width]`: the table's `rows[...]`."""

    def backward(gradient: Array) -> list[Array]:
        return [_membership(rows.ravel(), len(table.data)) @ gradient.reshape(rows.size, -1)]

    return Value(table.data[rows], [table], backward)


def sum_by(groups: Array, count: int, values: Value) -> Value:
    """`[group, width]`: the sum of the rows of each of `count` groups."""
    return Value(
        _membership(groups, count) @ values.data, [values], lambda gradient: [gradient[groups]]
    )


def pair_products(left: Value, right: Value) -> Value:
    """`[batch, i, j]`: the dot product of `left[batch, i]` and `right[batch, j]`."""
    return Value(
        left.data @ right.data.swapaxes(1, 2),
        [left, right],
        lambda gradient: [gradient @ right.data, gradient.swapaxes(1, 2) @ left.data],
    )


def einsum(subscripts: str, constant: Array, values: Value) -> Value:
    """As `np.einsum`. Each axis of the values is also one of the constant or of the result."""
    first, second, result = subscripts.replace("->", ",").split(",")
    return Value(
        np.einsum(subscripts, constant, values.data),
        [values],
        lambda gradient: [np.einsum(f"{first},{result}->{second}", constant, gradient)],
    )


def cross_entropy(scores: Value, targets: Array, allowed: Array | bool = True) -> Value:
    """The summed loss of a softmax over the `allowed` of `scores[row, class]`."""
    rows = np.flatnonzero(targets != IGNORED)
    logits = np.where(allowed, scores.data, -np.inf)[rows]
    logits -= logits.max(1, keepdims=True)
    odds = np.exp(np.maximum(logits, _LOWEST_LOG))
    totals = odds.sum(1)

    def backward(gradient: Array) -> list[Array]:
        errors = np.zeros_like(scores.data)
        errors[rows] = odds / totals[:, None]
        errors[rows, targets[rows]] -= 1
        return [errors * gradient]

    loss = np.log(totals) - logits[np.arange(len(rows)), targets[rows]]
    return Value(np.asarray(loss.sum()), [scores], backward)
