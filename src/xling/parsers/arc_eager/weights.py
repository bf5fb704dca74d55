"""The weight table: open addressing from a feature's key to a row with one weight an action."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.simd import SIMD_WIDTH, aligned_zeros


class Table(NamedTuple):
    """`slots[i]` is a key and its row. Row 0 stays zero, and stands for every unknown feature."""

    slots: Array
    rows: Array


@helper
def home_slot(slots: Array, key: int) -> int:
    """Where the search for `key` starts."""
    return (key >> 8) & (len(slots) - 1)


@helper
def find_slot(slots: Array, key: int) -> int:
    """The slot that holds `key`, or the empty one where it belongs."""
    slot = home_slot(slots, key)
    # One test for both ends of the search, since a processor cannot predict which it will be.
    while min(np.uint64(slots[np.uint64(slot), 0] ^ key), np.uint64(slots[np.uint64(slot), 0])):
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _insert(slots: Array, keys: Array) -> None:
    for index in range(len(keys)):
        slot = find_slot(slots, keys[index])
        slots[slot, 0], slots[slot, 1] = keys[index], index + 1


def build_table(keys: Array, weights: Array, spare_rows: int = 0) -> Table:
    """A table in which `keys[i]` has row `i + 1`, with room for more."""
    rows = aligned_zeros(len(keys) + 1 + spare_rows, SIMD_WIDTH)
    rows[1 : len(keys) + 1] = weights
    slots = np.zeros((1 << (2 * len(rows)).bit_length(), 2), np.int64)
    _insert(slots, keys)
    return Table(slots, rows)
