"""How well confidence matches accuracy."""

import numpy as np

from xling.archive import Array
from xling.evaluation.attachment import percent

BINS = 10


def calibration_error(confidence: Array, correct: Array) -> float:
    """The mean gap between confidence and accuracy, over words, in ten bins of equal width."""
    bins = np.minimum((confidence * BINS).astype(np.int64), BINS - 1)
    return float(np.abs(np.bincount(bins, confidence - correct)).sum() / len(correct))


def confident_half(confidence: Array, correct: Array) -> float:
    """The accuracy, in percent, of the half of the words with the highest confidence."""
    return percent(correct[np.argsort(-confidence, kind="stable")[: (len(correct) + 1) // 2]])
