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
    # Sentences are dealt out in turn, since a file often has its long ones together.
    parts = [np.arange(first, len(corpus), threads) for first in range(min(threads, len(corpus)))]
    owner = np.repeat(np.arange(len(corpus)) % threads, corpus.lengths)
    heads = np.empty(corpus.words, np.int32)

    def parse_part(index: int) -> None:
        heads[owner == index] = parser.parse(corpus.select(parts[index]))

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(parse_part, range(len(parts))))
    return heads
