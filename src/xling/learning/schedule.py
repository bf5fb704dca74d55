"""How hard to learn from so many corrected words. The values were chosen on `tune`."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np


@dataclass(frozen=True)
class Schedule:
    """The settings of one fine-tuning."""

    epochs: int
    batch_words: int
    learning_rate: float
    word_rate: float  # the learning rate of word vectors; at 0 there are none
    trust: float  # the share of the way from the built-in weights to the tuned ones
    temperature: float  # as a multiple of the built-in parser's
    dropout: float = 0.33


def _between(words: int, *points: tuple[float, float]) -> float:
    """The value at so many words, by straight lines between the points on a log scale."""
    sizes, values = zip(*points, strict=True)
    return float(np.interp(np.log(max(words, 1)), np.log(sizes), values))


def schedule_for(words: int) -> Schedule:
    """Few words move the network little, since they would soon be learnt by heart."""
    between = partial(_between, words)
    return Schedule(
        epochs=round(between((1000, 14), (10_000, 8), (200_000, 5))),
        batch_words=round(between((100, 80), (2000, 240), (200_000, 800))),
        learning_rate=between((100, 1.3e-3), (2000, 2.6e-3), (50_000, 2e-3)),
        word_rate=between((100, 0), (500, 8e-3), (10_000, 1.5e-2)),
        trust=between((10, 0.03), (30, 0.1), (60, 0.28), (150, 0.65), (1000, 0.9), (5000, 1)),
        temperature=between((10, 1.0), (150, 1.25), (1000, 1.6)),
    )


def live_schedule(words: int) -> Schedule:
    """For learning sentence by sentence, when so many words are checked. It has no epochs."""
    return replace(
        schedule_for(words),
        batch_words=100,
        learning_rate=1.3e-3,
        word_rate=4e-3,
        trust=_between(words, (10, 0.1), (40, 0.35), (200, 0.45), (1000, 0.8), (5000, 0.95)),
        dropout=0.38,
    )


def live_steps(words: int) -> int:
    """The steps after a sentence of so many words. A very long one gets fewer, to save time."""
    return round(_between(words, (9, 2), (16, 3), (30, 3), (100, 1)))
