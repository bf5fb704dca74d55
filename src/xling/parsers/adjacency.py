"""The simplest baselines."""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import PUNCT


@dataclass(frozen=True)
class Adjacency:
    """Every word hangs on its neighbour on `side`: -1 is the left, and 1 the right."""

    side: int

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        heads = corpus.positions + self.side
        return np.where(heads > np.repeat(corpus.lengths, corpus.lengths), 0, heads).astype(
            np.int32
        )


class NextWord:
    """Each word hangs on the next one that is no punctuation, which DMV passes over too."""

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. The last word is the root, and heads the marks after it."""
        heads = np.empty(corpus.words, np.int32)
        for span in corpus.spans():
            positions = np.arange(1, span.stop - span.start + 1)
            words = positions[corpus.tags[span] != PUNCT]
            if not len(words):
                words = positions
            following = np.searchsorted(words, positions, side="right")
            heads[span] = words[np.minimum(following, len(words) - 1)]
            heads[span.start + words[-1] - 1] = 0
        return heads
