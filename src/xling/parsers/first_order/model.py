"""A trained first-order parser."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from xling.archive import Array
from xling.parsers.first_order.features import SLOTS, TAG_KEYS
from xling.parsers.first_order.scoring import parse_corpus, score_sentence
from xling.parsers.simd import aligned_zeros
from xling.treebank.corpus import Corpus

MOST_HASHED_KEYS = 1 << 22


@dataclass(frozen=True, eq=False)
class FirstOrderParser:
    """`weights[i]` belongs to cell `features[i]` of the flat weight table; the others are 0.

    `hashed_keys` is the number of rows for lexical features: 0, or a power of two.
    """

    kind: ClassVar[str] = "first-order"
    features: Array
    weights: Array
    single_root: bool = True
    hashed_keys: int = 0

    def __post_init__(self) -> None:
        if not 0 <= self.hashed_keys <= MOST_HASHED_KEYS or self.hashed_keys.bit_count() > 1:
            raise ValueError("hashed_keys must be 0 or a power of two")
        if self.features.shape != self.weights.shape or not np.isfinite(self.weights).all():
            raise ValueError("each feature needs one finite weight")
        cells = (TAG_KEYS + self.hashed_keys) * SLOTS
        if np.any(self.features < 0) or np.any(self.features >= cells):
            raise ValueError("a feature lies outside the weight table")

    @property
    def lexicalized(self) -> bool:
        """Whether the parser reads forms and lemmas."""
        return self.hashed_keys > 0

    @cached_property
    def table(self) -> Array:
        """The dense weights `[key, slot]`."""
        table = aligned_zeros(TAG_KEYS + self.hashed_keys, SLOTS)
        table.ravel()[self.features] = self.weights
        return table

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        self._check(corpus)
        columns = (corpus.offsets, corpus.tags, corpus.forms, corpus.lemmas)
        return parse_corpus(self.table, *columns, corpus.longest, self.single_root)

    def arc_scores(self, corpus: Corpus, sentence: int) -> Array:
        """The scores `[dependent, head]` of one sentence."""
        self._check(corpus)
        span = slice(*corpus.offsets[sentence : sentence + 2])
        return score_sentence(
            self.table, corpus.tags[span], corpus.forms[span], corpus.lemmas[span]
        )

    def state(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The constructor's arguments, as settings and arrays."""
        settings = {"single_root": self.single_root, "hashed_keys": self.hashed_keys}
        return settings, {"features": self.features, "weights": self.weights}

    def _check(self, corpus: Corpus) -> None:
        if self.lexicalized:
            corpus.require("forms", "lemmas")
