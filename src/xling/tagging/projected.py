"""A target tagger learnt from source tags projected over word alignments.

It stands in for the tagger of Das and Petrov (2011): a greedy averaged perceptron that learns
from the linked words only, each under the tag that its form is linked to most often.
"""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.parsers.hashing import mix
from xling.treebank.corpus import Corpus
from xling.treebank.links import linked_words
from xling.treebank.tags import TAG_COUNT
from xling.treebank.words import spelling_field

_ROWS = 1 << 18
_UNKNOWN = -1
# Without a word's own form half the time, the tagger also learns to tag words it has not seen.
_FORM_FEATURES = 2


def _observations(text: Corpus) -> Array:
    """`[word, feature]`, with the features that identify the word first."""
    text.require("forms", "spellings")
    names = ("stem", "shape", "suffix1", "suffix2", "suffix3")
    stem, shape, *suffixes = (spelling_field(text.spellings, name) for name in names)
    first, last = text.positions == 1, np.roll(text.positions == 1, -1)
    columns = [text.forms, stem, 2 * shape + first, *suffixes]
    for values in (text.forms, shape, suffixes[1]):
        columns += [
            np.where(first, -1, np.roll(values, 1)),
            np.where(last, -1, np.roll(values, -1)),
        ]
    return np.stack(columns, 1)


@kernel
def _tag(
    weights: Array, lag: Array, offsets: Array, observed: Array, wanted: Array, order: Array
) -> Array:
    """Tag the sentences in `order`, learning wherever `wanted` holds a tag."""
    tags = np.zeros(len(observed), np.uint8)
    rows, scores = np.empty(observed.shape[1] + 2, np.int64), np.empty(TAG_COUNT)
    for step, sentence in enumerate(order):
        before = two_before = TAG_COUNT
        for word in range(offsets[sentence], offsets[sentence + 1]):
            for feature in range(observed.shape[1]):
                rows[feature] = mix(feature + 3, observed[word, feature]) & (_ROWS - 1)
            rows[-1] = mix(1, before) & (_ROWS - 1)
            rows[-2] = mix(2, 32 * before + two_before) & (_ROWS - 1)
            hidden = wanted[word] != _UNKNOWN and mix(step, word) & 1
            active = rows[_FORM_FEATURES if hidden else 0 :]
            best = 0
            for tag in range(TAG_COUNT):
                scores[tag] = 0.0
                for row in active:
                    scores[tag] += weights[row, tag]
                if scores[tag] > scores[best]:
                    best = tag
            if wanted[word] != _UNKNOWN and wanted[word] != best:
                for row in active:
                    for tag, sign in ((wanted[word], 1.0), (best, -1.0)):
                        weights[row, tag] += sign
                        lag[row, tag] += sign * step
            tags[word], before, two_before = best, best, before
    return tags


@dataclass(frozen=True, eq=False)
class Tagger:
    """Hashed weights `[feature, tag]`."""

    weights: Array

    def tag(self, text: Corpus) -> Corpus:
        """The text under predicted tags. Its own tags are not read."""
        unknown, order = np.full(text.words, _UNKNOWN), np.arange(len(text))
        weights = self.weights
        return text.with_tags(
            _tag(weights, weights, text.offsets, _observations(text), unknown, order)
        )


def train_projected_tagger(
    source: Corpus, target: Corpus, links: Array, *, epochs: int = 8, seed: int = 1
) -> Tagger:
    """Learn to tag `target` from the tags of `source`. The target's own tags are not read."""
    observed, linked = _observations(target), links > 0
    forms = np.unique(target.forms, return_inverse=True)[1]
    votes = np.zeros((forms.max(initial=0) + 1, TAG_COUNT))
    np.add.at(votes, (forms[linked], source.tags[linked_words(source, target, links)[linked]]), 1)
    wanted = np.where(linked, votes.argmax(1)[forms], _UNKNOWN)
    rng = np.random.default_rng(seed)
    order = np.concatenate([rng.permutation(len(target)) for _ in range(epochs)])
    weights, lag = np.zeros((2, _ROWS, TAG_COUNT))
    _tag(weights, lag, target.offsets, observed, wanted, order)
    return Tagger(weights - lag / max(len(order), 1))
