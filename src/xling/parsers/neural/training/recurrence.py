"""A bidirectional LSTM layer and its backward pass, over sentences of any lengths.

The sentences are packed: step `t` holds the `t`-th node of each sentence that is long enough,
longest first. So no work is spent on padding. Arrays are `[direction, packed node, ...]`.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.parsers.neural.training.autodiff import Value
from xling.treebank.corpus import offsets_of

# The weights of one direction, in the order that `bilstm` takes them.
LSTM_PARTS = ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
# The gates are input, forget, update and output. A sigmoid is a tanh at half the scale.
_SCALES = np.array([0.5, 0.5, 1.0, 0.5], np.float32)
# For so few rows, BLAS spends longer on packing the weights than on a product for each row.
_FEW_ROWS = 5


class Packing(NamedTuple):
    """The order in which the two directions read the nodes."""

    nodes: Array  # [direction, packed node]
    places: Array  # [direction, node]: the inverse of `nodes`
    steps: list[tuple[slice, slice]]  # each step's rows, and the same sentences' a step earlier
    earlier: Array  # for each row after the first step's, the same sentence's row a step earlier

    @classmethod
    def of(cls, grid: Array, lengths: Array) -> "Packing":
        """Sentence `i` has the nodes `grid[i, :lengths[i]]`."""
        longest_first = np.argsort(-lengths, kind="stable")
        times, ranks = np.nonzero(np.arange(lengths.max())[:, None] < lengths[longest_first])
        sentences = longest_first[ranks]
        nodes = grid[sentences, np.stack([times, lengths[sentences] - 1 - times])]
        starts = offsets_of(np.bincount(times))
        steps = [
            (slice(start, end), slice(before, before + end - start))
            for before, (start, end) in zip([0, *starts], pairwise(starts), strict=False)
        ]
        earlier = (starts[times - 1] + ranks)[times > 0]
        return cls(nodes, np.argsort(nodes, 1), steps, earlier)


def _product(rows: Array, weights: Array) -> Array:
    """`rows @ weights`, by direction."""
    if rows.shape[1] <= _FEW_ROWS:
        return np.asarray(rows[:, :, None] @ weights[:, None])[:, :, 0]
    return np.asarray(rows @ weights)


def _run(gates: Array, recurrent: Array, packing: Packing) -> tuple[Array, Array, Array]:
    """Turn the inputs' drive into the gates. Return the cells, their tanh, and the outputs."""
    size = recurrent.shape[2]
    scales = np.repeat(_SCALES, size)
    shifts, weights = 1 - scales, np.ascontiguousarray(recurrent.swapaxes(1, 2))
    cells, squashed, outputs = np.empty((3, *gates.shape[:2], size), np.float32)
    enter, forget, update, leave = np.split(gates, 4, -1)
    for now, before in packing.steps:
        step = gates[:, now]
        if now.start:
            step += _product(outputs[:, before], weights)
        step *= scales
        np.tanh(step, out=step)
        step *= scales
        step += shifts
        cell = np.multiply(enter[:, now], update[:, now], out=cells[:, now])
        if now.start:
            cell += forget[:, now] * cells[:, before]
        np.multiply(leave[:, now], np.tanh(cell, out=squashed[:, now]), out=outputs[:, now])
    return cells, squashed, outputs


def _gate_gradients(
    of_outputs: Array,
    gates: Array,
    cells: Array,
    squashed: Array,
    recurrent: Array,
    packing: Packing,
) -> Array:
    """Backpropagation through time, to the gates before their tanh or sigmoid."""
    enter, forget, update, leave = np.split(gates, 4, -1)
    # First each gate's effect on the cell or on the output, which needs no loop.
    result = 1 - gates
    of_enter, of_forget, of_update, of_leave = np.split(result, 4, -1)
    of_enter *= enter * update
    of_forget[:, packing.steps[0][0]] = 0
    later = slice(packing.steps[0][0].stop, None)
    of_forget[:, later] *= forget[:, later] * cells[:, packing.earlier]
    of_update *= enter * (1 + update)
    of_leave *= leave * squashed
    through_output = leave * (1 - squashed * squashed)

    by_gate, of_cells = result.reshape(*cells.shape[:2], 4, -1), np.zeros_like(cells)
    for now, before in reversed(packing.steps):
        of_cell = of_cells[:, now] + of_outputs[:, now] * through_output[:, now]
        by_gate[:, now, :3] *= of_cell[:, :, None]
        of_leave[:, now] *= of_outputs[:, now]
        if now.start:
            np.multiply(of_cell, forget[:, now], out=of_cells[:, before])
            of_outputs[:, before] += _product(result[:, now], recurrent)
    return result


def bilstm(inputs: Value, directions: Sequence[Sequence[Value]], packing: Packing) -> Value:
    """The outputs `[node, 2 * size]`. Each of the two `directions` holds its `LSTM_PARTS`."""
    packed = inputs.data[packing.nodes]
    recurrent = np.stack([parts[1].data for parts in directions])
    gates = np.empty((*packing.nodes.shape, recurrent.shape[1]), np.float32)
    for side, (weight, _, bias, other_bias) in enumerate(directions):
        np.matmul(packed[side], weight.data.T, out=gates[side])
        gates[side] += bias.data + other_bias.data
    cells, squashed, outputs = _run(gates, recurrent, packing)

    def backward(gradient: Array) -> list[Array]:
        halves = np.split(gradient, 2, 1)
        of_outputs = np.stack([halves[side][packing.nodes[side]] for side in range(2)])
        of_gates = _gate_gradients(of_outputs, gates, cells, squashed, recurrent, packing)
        of_weights, of_inputs = [], np.zeros_like(inputs.data)
        for side, own in enumerate(of_gates):
            of_recurrent = own[packing.steps[0][0].stop :].T @ outputs[side, packing.earlier]
            of_bias = own.sum(0)
            of_weights += [own.T @ packed[side], of_recurrent, of_bias, of_bias]
            of_inputs += (own @ directions[side][0].data)[packing.places[side]]
        return [of_inputs, *of_weights]

    states = np.hstack([outputs[side][packing.places[side]] for side in range(2)])
    return Value(states, [inputs, *directions[0], *directions[1]], backward)
