"""Yes-or-no decisions by logistic regression over named clues, starting from a default."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import exp, log, sqrt
from random import Random
from typing import NamedTuple

_EPOCHS = 8
_RATE = 0.7


class Question(NamedTuple):
    """The log-odds of yes where nothing has been learnt, and the clues."""

    default: float
    clues: tuple[str, ...]


def log_odds(weights: Mapping[str, float], question: Question) -> float:
    """The log-odds of yes."""
    return question.default + sum([weights.get(clue, 0.0) for clue in question.clues])


def learn_decisions(answers: Iterable[tuple[Question, bool]]) -> dict[str, float]:
    """Weights by AdaGrad. An answer that is repeated counts by the logarithm of its count."""
    lessons, shuffle = list(Counter(answers).items()), Random(0).shuffle
    weights: dict[str, float] = {}
    squares: dict[str, float] = {}
    for _ in range(_EPOCHS):
        shuffle(lessons)
        for (question, yes), count in lessons:
            chance = 1 / (1 + exp(min(-log_odds(weights, question), 30)))
            error = (yes - chance) * (1 + log(count))
            if abs(error) < 0.01:
                continue
            for clue in question.clues:
                squares[clue] = squares.get(clue, 1.0) + error**2
                weights[clue] = weights.get(clue, 0.0) + _RATE * error / sqrt(squares[clue])
    return {clue: round(weight, 2) for clue, weight in weights.items() if abs(weight) > 0.02}
