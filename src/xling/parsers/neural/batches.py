"""Batches of sentences of one length, which need neither padding nor masks."""

from collections.abc import Iterator

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus


def equal_length_batches(
    corpus: Corpus, batch_words: int, rng: np.random.Generator | None = None
) -> Iterator[Array]:
    """Yield word indices `[sentences, length]` of about `batch_words` words at most."""
    lengths = corpus.lengths
    for length in np.unique(lengths):
        starts = corpus.offsets[:-1][lengths == length]
        if rng is not None:
            rng.shuffle(starts)
        parts = min(-(-len(starts) * length // batch_words), len(starts))
        for part in np.array_split(starts, parts):
            yield part[:, None] + np.arange(length)
