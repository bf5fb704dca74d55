"""Model interpolation: Rosa (2015), overview, section 6."""

from collections.abc import Callable, Sequence

import numpy as np

from xling.archive import Array
from xling.errors import XlingError, unknown_choice
from xling.parsers.first_order.features import SLOTS, TAG_KEYS
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.protocol import Parser

# What a model is divided by, from the weights that its training touched.
NORMALIZATIONS: dict[str, Callable[[Array], float]] = {
    "sd": lambda weights: float(weights.std()),
    "l1": lambda weights: float(np.abs(weights).sum()),
    "none": lambda weights: 1.0,
}


def interpolate(
    parsers: Sequence[Parser], weights: Array | None = None, normalization: str = "sd"
) -> FirstOrderParser:
    """One parser whose weights are the weighted sum of the normalized parsers'."""
    if normalization not in NORMALIZATIONS:
        raise unknown_choice("normalization", normalization, NORMALIZATIONS)
    total, single_root = np.zeros(TAG_KEYS * SLOTS), True
    shares = np.ones(len(parsers)) if weights is None else weights
    for parser, share in zip(parsers, shares, strict=True):
        if not isinstance(parser, FirstOrderParser) or parser.lexicalized:
            raise XlingError("only delexicalized first-order parsers can be interpolated")
        single_root &= parser.single_root
        if len(own := parser.weights.astype(np.float64)):
            total[parser.features] += own * share / (NORMALIZATIONS[normalization](own) or 1.0)
    features = np.flatnonzero(total != 0)
    return FirstOrderParser(
        features.astype(np.int32), total[features].astype(np.float32), single_root
    )
