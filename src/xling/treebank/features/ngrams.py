"""Tag n-gram counts and KLcpos3: Rosa and Žabokrtský (2015), section 4."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAG_COUNT

BOUNDARY = TAG_COUNT
SYMBOLS = TAG_COUNT + 1
# Keeps the weight of a source that equals the target finite, and still far above the others.
_SMALLEST_DIVERGENCE = 1e-6


def shifted_tags(corpus: Corpus, shift: int) -> Array:
    """The tag `shift` places after each word, or `BOUNDARY` outside its sentence."""
    return corpus.beside(corpus.tags, shift, BOUNDARY)


def ngram_counts(corpus: Corpus, n: int = 3) -> Array:
    """Counts `[SYMBOLS ** n]` of one n-gram a word, centred on it or just before it."""
    codes = np.zeros(corpus.words, np.int32)
    for shift in range(-(n // 2), n - n // 2):
        codes *= SYMBOLS
        codes += shifted_tags(corpus, shift)
    return np.bincount(codes, minlength=SYMBOLS**n)


def kl_divergence(target: Array, sources: Array) -> Array:
    """KL(target ‖ source) in nats, from counts `[grams]` and `[..., grams]`.

    A target n-gram that a source lacks gets count 1, which joins that source's total.
    """
    seen = np.flatnonzero(target)
    shares = target[seen] / target.sum()
    counts = sources[..., seen]
    totals = sources.sum(-1, keepdims=True) + (counts == 0).sum(-1, keepdims=True)
    return np.maximum((shares * np.log(shares * totals / np.maximum(counts, 1))).sum(-1), 0.0)


def inverse_power_weights(divergences: Array, exponent: float = 4.0) -> Array:
    """Weights in proportion to `divergence ** -exponent` that sum to 1."""
    bounded = np.maximum(divergences, _SMALLEST_DIVERGENCE)
    weights = (bounded.min() / bounded) ** exponent
    return np.asarray(weights / weights.sum())
