"""Lowering the confidence of arcs between words whose tags are uncertain."""

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus

# The share of a tag's uncertainty that passes to the arc, beyond what the network allows for.
# Both were fitted on `tune`; that for a glossed text by the Brier score.
_PASSED_ON, _PASSED_ON_IF_GLOSSED = 0.45, 0.3


def with_tag_uncertainty(
    confidence: Array, text: Corpus, heads: Array, tag_probabilities: Array
) -> Array:
    """Each arc's confidence, given the probabilities `[word, tag]` of the tags at both its ends."""
    uncertainty = 1 - tag_probabilities.max(1)
    of_head = np.where(heads > 0, uncertainty[np.arange(text.words) + heads - text.positions], 0)
    share = _PASSED_ON_IF_GLOSSED if any(text.glosses.values) else _PASSED_ON
    return confidence * (1 - share * uncertainty) * (1 - share * of_head)
