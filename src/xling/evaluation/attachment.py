"""Attachment scores. Counts stay by sentence until the end, so that they can be resampled."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import PUNCT

METRICS = ("uas", "uas_nopunct", "uas_short")
SHORT_SENTENCE = 10


def by_sentence(corpus: Corpus, values: Array) -> Array:
    """Sums `[..., sentence]` of `values[..., word]`."""
    return np.add.reduceat(values, corpus.offsets[:-1], axis=-1, dtype=np.float64)


def scored_words(gold: Corpus) -> dict[str, Array]:
    """The words that each metric counts. A short sentence has up to ten besides punctuation."""
    words = gold.tags != PUNCT
    short = np.repeat(by_sentence(gold, words) <= SHORT_SENTENCE, gold.lengths)
    return dict(zip(METRICS, (np.ones(gold.words, np.bool_), words, words & short), strict=True))


def percent(correct: Array, counted: Array | None = None) -> float:
    """The share of the counted words that are correct, or NaN if none is counted."""
    chosen = correct if counted is None else correct[counted]
    return 100.0 * float(chosen.sum()) / len(chosen) if len(chosen) else float("nan")


def uas(gold: Corpus, heads: Array) -> float:
    """The percentage of all words with the right head."""
    gold.require("heads")
    gold.check_heads(heads)
    return percent(heads == gold.heads)
