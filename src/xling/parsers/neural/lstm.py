"""One LSTM layer in both directions, compiled.

A step multiplies only a few rows, for which BLAS spends longer on packing the weights than on
the product. Here they are packed once.
"""

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.simd import SIMD_WIDTH, add_scaled_fused, load, store

_ROWS = 4  # sentences that share each load of the weights
_HALF = np.float32(0.5)
# Past this the fraction for tanh would exceed 1. Below it, it is within 1e-5.
_SATURATED = np.float32(6.297)
# The coefficients of the fraction's two polynomials, but for the odd one's leading 1.
_ODD = tuple(np.array([990, 135135, 4729725, 34459425], np.float32))
_EVEN = tuple(np.array([45, 13860, 945945, 16216200, 34459425], np.float32))


def pack_recurrent(weights: Array) -> Array:
    """`[direction, input, gate]` as `[direction, panel, input, SIMD_WIDTH]`, padded with zeros."""
    padded = np.pad(weights, ((0, 0), (0, 0), (0, -weights.shape[2] % SIMD_WIDTH)))
    return np.ascontiguousarray(padded.reshape(*weights.shape[:2], -1, SIMD_WIDTH).swapaxes(1, 2))


@helper
def _tanh(value: np.float32) -> np.float32:
    """Lambert's continued fraction, nine deep. Unlike the C library's tanh, it vectorizes."""
    value = min(max(value, -_SATURATED), _SATURATED)
    square = value * value
    odd = (((square + _ODD[0]) * square + _ODD[1]) * square + _ODD[2]) * square + _ODD[3]
    even = (((_EVEN[0] * square + _EVEN[1]) * square + _EVEN[2]) * square + _EVEN[3]) * square
    return np.float32(value * odd / (even + _EVEN[4]))


@helper
def _sigmoid(value: np.float32) -> np.float32:
    return _HALF + _HALF * _tanh(_HALF * value)


@helper
def _add_product(hidden: Array, panels: Array, gates: Array) -> None:
    """`gates += hidden @ weights`."""
    size, width = hidden.shape[1], gates.shape[1]
    for panel in range(len(panels)):
        for row in range(0, len(hidden), _ROWS):
            at = row * width + panel * SIMD_WIDTH
            first, second = load(gates, at), load(gates, at + width)
            third, fourth = load(gates, at + 2 * width), load(gates, at + 3 * width)
            rows = hidden[row : row + _ROWS]
            for unit in range(size):
                weights = load(panels, (panel * size + unit) * SIMD_WIDTH)
                first = add_scaled_fused(first, rows[0, unit], weights)
                second = add_scaled_fused(second, rows[1, unit], weights)
                third = add_scaled_fused(third, rows[2, unit], weights)
                fourth = add_scaled_fused(fourth, rows[3, unit], weights)
            store(gates, at, first)
            store(gates, at + width, second)
            store(gates, at + 2 * width, third)
            store(gates, at + 3 * width, fourth)


@helper
def _advance(gates: Array, cell: Array, hidden: Array) -> None:
    """One sentence's step. The gates are in PyTorch's order."""
    size = len(cell)
    forget, update, output = gates[size:], gates[2 * size :], gates[3 * size :]
    for unit in range(size):
        kept = _sigmoid(forget[unit]) * cell[unit]
        cell[unit] = kept + _sigmoid(gates[unit]) * _tanh(update[unit])
    for unit in range(size):
        hidden[unit] = _sigmoid(output[unit]) * _tanh(cell[unit])


@kernel
def add_layer(drives: Array, rows: Array, recurrent: Array, bias: Array, states: Array) -> None:
    """Add the layer's output to `states[sentence, step, 2 * size]`.

    `drives[rows[sentence, step]]` is what a word's input adds to the gates of both directions.
    """
    sentences, steps = rows.shape
    size, padded = recurrent.shape[2], -(-sentences // _ROWS) * _ROWS
    gates = np.zeros((padded, recurrent.shape[1] * SIMD_WIDTH), np.float32)
    for direction in range(2):
        hidden, cell = np.zeros((padded, size), np.float32), np.zeros((padded, size), np.float32)
        own_bias = bias[direction * 4 * size :]
        for count in range(steps):
            step = steps - 1 - count if direction else count
            for sentence in range(sentences):
                drive = drives[rows[sentence, step], direction * 4 * size :]
                for gate in range(4 * size):
                    gates[sentence, gate] = drive[gate] + own_bias[gate]
            if count:
                _add_product(hidden, recurrent[direction], gates)
            for sentence in range(sentences):
                _advance(gates[sentence], cell[sentence], hidden[sentence])
                state = states[sentence, step, direction * size :]
                for unit in range(size):
                    state[unit] += hidden[sentence, unit]
