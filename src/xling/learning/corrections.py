"""Corrected sentences: their words, and as much of their trees as is given."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.tagging.feature_table import joined
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import RELATIONS, relation_id


def universal_ids(relations: Sequence[str]) -> Array:
    """The universal relation of each of these."""
    return np.array([relation_id(name) for name in relations])


def sentence_keys(corpus: Corpus) -> Array:
    """One number a sentence, which sentences of the same words share."""
    if not len(corpus):
        return np.empty(0, np.int64)
    words = corpus.forms if len(corpus.forms) else corpus.tags
    placed = joined(joined(words.astype(np.int64), corpus.positions), 0)
    return np.add.reduceat(placed, corpus.offsets[:-1])


@dataclass(frozen=True, eq=False)
class Corrections:
    """`heads` and `labels` are `FREE` where they are not given. `labels` index `relations`.

    `relations` starts with the universal ones.
    """

    corpus: Corpus
    heads: Array
    labels: Array
    relations: tuple[str, ...] = RELATIONS

    @classmethod
    def of(cls, treebank: Corpus) -> "Corrections":
        """Whole trees, as if someone had corrected them."""
        return cls(treebank.text(), treebank.heads, treebank.labels.astype(np.int64))

    @property
    def attached(self) -> int:
        """The number of words that have a head."""
        return int(np.count_nonzero(self.heads != FREE))

    def select(self, sentences: Array) -> "Corrections":
        """The sentences with these indices."""
        words = self.corpus.word_indices(sentences)
        corpus = self.corpus.select(sentences)
        return Corrections(corpus, self.heads[words], self.labels[words], self.relations)
