"""Language similarity: KLcpos3 and its rivals in Rosa and Žabokrtský (2015), Table 1."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights, kl_divergence, ngram_counts


def klcpos3(target: Corpus, source: Corpus) -> float:
    """How far the source's tag trigrams are from the target's, in nats."""
    return float(kl_divergence(ngram_counts(target), ngram_counts(source)))


def _reverse_kl(target: Array, sources: Array) -> Array:
    return np.array([kl_divergence(source, target) for source in sources])


def _jensen_shannon(target: Array, sources: Array) -> Array:
    def to_middle(shares: Array, middle: Array) -> float:
        seen = shares > 0
        return float(shares[seen] @ np.log(shares[seen] / middle[seen]))

    own, others = target / target.sum(), sources / sources.sum(1, keepdims=True)
    middles = (own + others) / 2
    pairs = zip(others, middles, strict=True)
    return np.array([(to_middle(own, m) + to_middle(other, m)) / 2 for other, m in pairs])


def _cosine(target: Array, sources: Array) -> Array:
    return np.asarray(sources @ target / (np.linalg.norm(sources, axis=1) * np.linalg.norm(target)))


class Measure(NamedTuple):
    """Compares the target's n-gram counts `[grams]` with the sources' `[source, grams]`."""

    compare: Callable[[Array, Array], Array]
    is_divergence: bool = True

    def weights(self, target: Array, sources: Array, exponent: float) -> Array:
        """Source weights that sum to 1. As in the paper, a similarity is used as it is."""
        values = self.compare(target, sources)
        if self.is_divergence:
            return inverse_power_weights(values, exponent)
        return np.asarray(values / max(values.sum(), 1e-300))


MEASURES = {
    "kl": Measure(kl_divergence),
    "reverse-kl": Measure(_reverse_kl),
    "js": Measure(_jensen_shannon),
    "cosine": Measure(_cosine, is_divergence=False),
}
