"""Lowering the confidence of arcs between words whose tags are in uncertainty."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus

# The share of a tag's uncertainty that passes to the arc, beyond what the network allows for.
# It was fitted on `tune`.
_PASSED_ON = 0.45


def with_tag_uncertainty(
    confidence: Array, text: Corpus, heads: Array, tag_probabilities: Array
) -> Array:
    """Each arc's confidence, given the probabilities `[word, tag]` of the tags at both its ends."""
    uncertainty = 1 - tag_probabilities.max(1)
    of_head = np.where(heads > 0, uncertainty[np.arange(text.words) + heads - text.positions], 0)
    return confidence * (1 - _PASSED_ON * uncertainty) * (1 - _PASSED_ON * of_head)
