"""What every parser is, and how one is run on several threads."""

from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus


class Parser(Protocol):
    """A corpus goes in, heads come out. A sentence's tree depends on that sentence alone."""

    def parse(self, corpus: Corpus) -> Array:
        """The head `[words]` of each word, counted from 1 in its sentence; 0 is the root."""


def parse_in_threads(parser: Parser, corpus: Corpus, threads: int) -> Array:
    """The same heads as `parser.parse(corpus)`, from `threads` threads."""
    if threads < 2 or len(corpus) < 2:
        return parser.parse(corpus)
    parts = np.array_split(np.arange(len(corpus)), min(len(corpus), 8 * threads))
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate(list(pool.map(lambda part: parser.parse(corpus.select(part)), parts)))
