"""What the network is told about a language: statistics of its tagged text, tag by tag."""

import numpy as np

from xling.archive import Array
from xling.jit import deferred_kernel
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import BOUNDARY, SYMBOLS
from xling.treebank.tagsets.ud import ADJ, ADV, DET, NUM, PART, TAG_COUNT

# On each side of a word: its neighbour, the three words past it, and the nearest non-modifier.
_VIEWS = 6
_PLACES = 4
PROFILE_WIDTH = _VIEWS * SYMBOLS + _PLACES + 2
# Pulls the shares of a rare tag toward zero, which the network reads as "not known".
_PRIOR_COUNT = 3.0


@deferred_kernel(60_000)
def _count_contexts(offsets: Array, tags: Array) -> tuple[Array, Array]:
    contexts = np.zeros((TAG_COUNT, _VIEWS, SYMBOLS))
    places = np.zeros((TAG_COUNT, _PLACES))
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        for side in range(2):
            step = 1 - 2 * side
            anchor = BOUNDARY
            for index in range(end - start):
                word = end - 1 - index if side == 0 else start + index
                tag = tags[word]
                for distance in range(1, 5):
                    other = tags[word + step * distance] if distance <= index else BOUNDARY
                    if distance == 1:
                        contexts[tag, side, other] += 1.0
                    else:
                        contexts[tag, 2 + side, other] += 1.0 / 3.0
                contexts[tag, 4 + side, anchor] += 1.0
                if tag != ADJ and tag != ADV and tag != DET and tag != NUM and tag != PART:
                    anchor = tag
        for word in range(start, end):
            places[tags[word], int((word - start + 0.5) * _PLACES / (end - start))] += 1.0
    return contexts, places


def tag_profile(text: Corpus) -> Array:
    """`[TAG_COUNT, PROFILE_WIDTH]`: where each tag stands, how common it is, and how well seen."""
    contexts, places = _count_contexts(text.offsets, text.tags)
    counts = places.sum(1, keepdims=True)
    shares = np.hstack([contexts.reshape(TAG_COUNT, -1), places]) / (counts + _PRIOR_COUNT)
    frequency = counts / (counts.sum() + _PRIOR_COUNT)
    evidence = counts / (counts + 30.0)
    return np.hstack([np.sqrt(shares), np.sqrt(frequency), evidence]).astype(np.float32)
