"""Yes-or-no decisions by logistic regression over named features, starting from a default."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import exp, log, sqrt
from random import Random
from typing import NamedTuple

_EPOCHS = 8
_RATE = 0.7


class Candidate(NamedTuple):
    """The log-odds of yes where nothing has been learnt, and the features."""

    default: float
    features: tuple[str, ...]


def log_odds(weights: Mapping[str, float], candidate: Candidate) -> float:
    """The log-odds of yes."""
    return candidate.default + sum([weights.get(feature, 0.0) for feature in candidate.features])


def train_logistic(labelled: Iterable[tuple[Candidate, bool]]) -> dict[str, float]:
    """Weights by AdaGrad. An answer that is repeated counts by the logarithm of its count."""
    examples, shuffle = list(Counter(labelled).items()), Random(0).shuffle
    weights: dict[str, float] = {}
    squares: dict[str, float] = {}
    for _ in range(_EPOCHS):
        shuffle(examples)
        for (candidate, yes), count in examples:
            probability = 1 / (1 + exp(min(-log_odds(weights, candidate), 30)))
            error = (yes - probability) * (1 + log(count))
            if abs(error) < 0.01:
                continue
            for feature in candidate.features:
                squares[feature] = squares.get(feature, 1.0) + error**2
                weights[feature] = weights.get(feature, 0.0) + _RATE * error / sqrt(
                    squares[feature]
                )
    return {feature: round(weight, 2) for feature, weight in weights.items() if abs(weight) > 0.02}
