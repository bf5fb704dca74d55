"""The relations that the same words had in checked sentences.

The network needs several sightings to learn a word's relation, and the memory needs one.
"""

from dataclasses import dataclass, field

import numpy as np

from xling.archive import Array
from xling.learning.live.rows import EMPTY, Rows
from xling.tagging.feature_table import joined, named
from xling.treebank.conll import FORM, LEMMA
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.tagsets.ud import RELATIONS

_RELATION_BITS = 6


def lexemes_of(rows: Rows, corpus: Corpus) -> Array:
    """A key for each word: the lexical part of its gloss, or else its lemma, or else its form."""
    names = (
        " ".join(parse_gloss(gloss).words) or row[FORM if row[LEMMA] == EMPTY else LEMMA]
        for row, gloss in zip(rows, corpus.glosses.cells(), strict=True)
    )
    return np.fromiter(map(word_id, names), np.int64, corpus.words)


def contexts_of(corpus: Corpus, lexemes: Array, words: Array, heads: Array) -> Array:
    """The keys `[..., context]` of the arcs to these words from those at the indices `heads`."""
    tags = corpus.tags.astype(np.int64)
    tag_and_side = 2 * tags[words] + (heads > words)
    contexts = [
        named("both lexemes", joined(lexemes[words], lexemes[heads])),
        named("head's lexeme", joined(lexemes[heads], tag_and_side)),
        named("own lexeme", joined(lexemes[words], tags[words])),
        named("features", joined(joined(corpus.features[words], tags[heads]), tag_and_side)),
    ]
    return np.stack(contexts, -1) << _RELATION_BITS


@dataclass(frozen=True, eq=False)
class LabelMemory:
    """`uses` is sorted, with a context's key plus a universal relation for each time they met."""

    uses: Array = field(default_factory=lambda: np.empty(0, np.int64))

    def with_arcs(self, contexts: Array, relations: Array) -> "LabelMemory":
        """The memory with these arcs too."""
        new = np.sort(contexts + relations[:, None], None)
        return LabelMemory(np.insert(self.uses, np.searchsorted(self.uses, new), new))

    def without_arcs(self, contexts: Array, relations: Array) -> "LabelMemory":
        """The memory without these arcs, which it must have."""
        old = np.sort(contexts + relations[:, None], None)
        repeats = np.arange(len(old)) - np.searchsorted(old, old)
        return LabelMemory(np.delete(self.uses, np.searchsorted(self.uses, old) + repeats))

    def scores(self, contexts: Array) -> Array:
        """`[..., universal relation]`: in how many of an arc's contexts each was seen.

        They add to the network's scores as they are. On `tune`, weights and counts do no better.
        """
        bounds = np.searchsorted(self.uses, contexts[..., None] + np.arange(len(RELATIONS) + 1))
        return np.asarray(np.count_nonzero(np.diff(bounds), -2), np.float32)
