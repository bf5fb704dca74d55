"""McNemar's test over words, and the paired bootstrap over sentences and over languages."""

from math import exp, lgamma, log

import numpy as np

from xling.archive import Array

_DRAWS_OF_MEAN = 10_000


def mcnemar(first: Array, second: Array) -> float:
    """The exact two-sided p-value, from whether each of two systems got each word right."""
    wins, losses = int((first & ~second).sum()), int((second & ~first).sum())
    trials = wins + losses
    scale = lgamma(trials + 1) - trials * log(2)
    terms = (scale - lgamma(k + 1) - lgamma(trials - k + 1) for k in range(min(wins, losses) + 1))
    return min(1.0, 2 * sum(map(exp, terms)))


def resample(correct: Array, counted: Array, resamples: int, rng: np.random.Generator) -> Array:
    """Scores `[system, resample]` from counts `correct[system, sentence]` and `counted[sentence]`.

    Every system is scored on the same draws, which makes differences between them paired.
    """
    scores = np.empty((len(correct), resamples))
    sentences = len(counted)
    for start in range(0, resamples, 100):
        draws = rng.integers(sentences, size=(min(100, resamples - start), sentences))
        times = np.stack([np.bincount(draw, minlength=sentences) for draw in draws], 1).astype(
            float
        )
        scores[:, start : start + 100] = 100 * (correct @ times) / np.maximum(counted @ times, 1)
    return scores


def interval(samples: Array, level: float = 0.05) -> tuple[float, float]:
    """The percentile interval that leaves out a share `level` of the samples."""
    low, high = np.quantile(samples, [level / 2, 1 - level / 2])
    return float(low), float(high)


def interval_of_mean(values: Array, level: float, rng: np.random.Generator) -> tuple[float, float]:
    """The bootstrap interval of the mean of a few values, such as one a language."""
    return interval(rng.choice(values, (_DRAWS_OF_MEAN, len(values))).mean(axis=1), level)
