"""Links between the words of two texts that translate each other."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus


def linked_words(source: Corpus, target: Corpus, links: Array) -> Array:
    """The corpus index of each target word's source word. Meaningless where it has no link."""
    return np.asarray(np.repeat(source.offsets[:-1], target.lengths) + np.maximum(links, 1) - 1)
