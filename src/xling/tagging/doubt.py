"""Lowering the confidence of arcs between words whose tags are in doubt."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus

# The share of a tag's doubt that passes to the arc, beyond what the network already allows for.
# It was fitted on `tune`.
_PASSED_ON = 0.45


def allowing_for_doubt(confidence: Array, text: Corpus, heads: Array, tag_chances: Array) -> Array:
    """Each arc's confidence, given the chances `[word, tag]` of the tags at both its ends."""
    doubt = 1 - tag_chances.max(1)
    of_head = np.where(heads > 0, doubt[np.arange(text.words) + heads - text.positions], 0)
    return confidence * (1 - _PASSED_ON * doubt) * (1 - _PASSED_ON * of_head)
