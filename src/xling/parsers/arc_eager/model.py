"""A trained arc-eager parser."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from xling.archive import Array
from xling.parsers.arc_eager.beam import new_search, parse_corpus
from xling.parsers.arc_eager.features import FeatureSet, make_templates
from xling.parsers.arc_eager.weights import Table, build_table
from xling.parsers.simd import SIMD_WIDTH
from xling.treebank.corpus import Corpus


@dataclass(frozen=True, eq=False)
class ArcEagerParser:
    """`weights[i]` belongs to cell `cells[i]` of the flat table `[key, action]`; the rest are 0."""

    kind: ClassVar[str] = "arc-eager"
    keys: Array
    cells: Array
    weights: Array
    single_root: bool = True
    lexicalized: bool = False
    features: FeatureSet = "extended"
    beam: int = 8

    def __post_init__(self) -> None:
        if self.beam < 1:
            raise ValueError("the beam must hold at least one state")
        if self.cells.shape != self.weights.shape or not np.isfinite(self.weights).all():
            raise ValueError("each cell needs one finite weight")
        if np.any(self.cells < 0) or np.any(self.cells >= len(self.keys) * SIMD_WIDTH):
            raise ValueError("a cell lies outside the weight table")

    @cached_property
    def _table(self) -> Table:
        table = build_table(self.keys, np.zeros(SIMD_WIDTH, np.float32))
        table.rows[1:].ravel()[self.cells] = self.weights
        return table

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return np.asarray(self.k_best(corpus, 1)[0][0])

    def k_best(self, corpus: Corpus, k: int) -> tuple[Array, Array]:
        """Heads `[k, word]` and scores `[k, sentence]` of distinct trees, best first.

        Where the beam ends with fewer than `k` trees, the missing ones score -inf.
        """
        if k < 1:
            raise ValueError("k must be at least 1")
        if self.lexicalized:
            corpus.require("forms")
        templates = make_templates(self.features, self.lexicalized)
        beam = max(self.beam, k)
        search = new_search(self._table, templates, self.single_root, beam, corpus.longest)
        return parse_corpus(search, corpus.offsets, corpus.tags, corpus.forms, k)

    def state(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The constructor's arguments, as settings and arrays."""
        names = ("single_root", "lexicalized", "features", "beam")
        arrays = {"keys": self.keys, "cells": self.cells, "weights": self.weights}
        return {name: getattr(self, name) for name in names}, arrays
