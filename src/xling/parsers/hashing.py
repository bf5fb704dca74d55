"""Feature hashing for kernels."""

import numpy as np

from xling.jit import helper

_MULTIPLIER = np.int64(0x2545F4914F6CDD1D)


@helper
def mix(seed: int, value: int) -> int:
    """A 64-bit hash of two integers."""
    mixed = (np.int64(seed) * _MULTIPLIER + value) * _MULTIPLIER
    mixed = (mixed ^ (mixed >> 32)) * _MULTIPLIER
    return mixed ^ (mixed >> 29)  # type: ignore[return-value]
