"""Parse tree combination: Sagae and Lavie (2006), across languages as in Rosa (2015)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.decoding.mst import decode, new_workspace
from xling.jit import kernel
from xling.transfer.sources import Source, parse_with_all
from xling.treebank.corpus import Corpus
from xling.treebank.styles import STYLES, Style, convert


@kernel
def _vote(offsets: Array, parses: Array, weights: Array, longest: int, single_root: bool) -> Array:
    heads = np.empty(parses.shape[1], np.int32)
    votes, work = np.empty((longest + 1, longest + 1), np.float32), new_workspace(longest)
    for sentence in range(len(offsets) - 1):
        start, length = offsets[sentence], offsets[sentence + 1] - offsets[sentence]
        for word in range(1, length + 1):
            for head in range(length + 1):
                votes[word, head] = 0
        for parser in range(len(parses)):
            for word in range(length):
                votes[word + 1, parses[parser, start + word]] += weights[parser]
        decode(votes, single_root, work, heads[start : start + length])
    return heads


def combine_trees(
    corpus: Corpus, parses: Array, weights: Array | None = None, single_root: bool = True
) -> Array:
    """The trees whose arcs get the most votes from `parses[parser, word]`."""
    corpus.check_heads(parses)
    votes = np.ones(len(parses)) if weights is None else np.asarray(weights)
    if parses.ndim != 2 or votes.shape != (len(parses),) or not np.isfinite(votes).all():
        raise ValueError("each parse needs one finite weight")
    trees = np.ascontiguousarray(parses, np.int32)
    return _vote(corpus.offsets, trees, votes.astype(np.float32), corpus.longest, single_root)


@dataclass(frozen=True, eq=False)
class TreeCombination:
    """The sources parse, their trees are converted to `style`, and they vote."""

    sources: Sequence[Source]
    style: Style
    weights: Array | None = None
    single_root: bool = True

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        parses = parse_with_all(self.sources, corpus)
        for style in STYLES:
            rows = [index for index, source in enumerate(self.sources) if source.style == style]
            parses[rows] = convert(corpus, parses[rows], style, self.style)
        return combine_trees(corpus, parses, self.weights, self.single_root)
