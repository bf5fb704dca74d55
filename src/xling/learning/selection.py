"""Choosing the sentences that teach most for the work of correcting them.

A word teaches through its form and through the construction that it stands in. Each is worth
more the more of the text's uncertainty lies on it, and less each time that it has been corrected.
"""

import numpy as np

from xling.archive import Array
from xling.learning.corrections import sentence_keys
from xling.parsers.neural.parser import Annotation
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import SYMBOLS
from xling.treebank.tagsets.ud import TAG_COUNT

# Reading a sentence costs as much as correcting this many more words.
_OVERHEAD = 2
# A sure head may still have a wrong label.
_LEAST_UNCERTAINTY = 0.2


def _patterns(text: Corpus, drafts: Annotation) -> Array:
    """`[word, kind]`: ids of the word with its tag, and of its drafted construction."""
    tags = text.tags.astype(np.int64)
    shifts = np.where(drafts.heads > 0, drafts.heads - text.positions, 0)
    head_tags = np.where(drafts.heads > 0, tags[np.arange(text.words) + shifts], TAG_COUNT)
    constructions = ((2 * drafts.labels.astype(np.int64) + (shifts > 0)) * SYMBOLS) + head_tags
    forms = text.forms if len(text.forms) else np.zeros(text.words, np.int64)
    kinds = [
        np.unique(keys * SYMBOLS + tags, return_inverse=True)[1] for keys in (forms, constructions)
    ]
    return np.stack([2 * kinds[0], 2 * kinds[1] + 1], 1)


def _first_in_sentence(text: Corpus, patterns: Array) -> Array:
    """`[word, kind]`: whether no earlier word of the sentence has the same pattern."""
    sentences = np.repeat(np.arange(len(text)), text.lengths)[:, None]
    is_first = np.zeros(patterns.size, bool)
    is_first[np.unique(patterns * len(text) + sentences, return_index=True)[1]] = True
    return is_first.reshape(patterns.shape)


def choose_sentences(text: Corpus, drafts: Annotation, count: int, done: Array) -> list[int]:
    """Up to `count` sentences, best first: none twice, and none that `done[sentence]` marks.

    `drafts` are the parser's trees for the text, with their confidence.
    """
    if drafts.confidence is None:
        raise ValueError("the drafts need their confidence")
    if not len(text):
        return []
    patterns, keys = _patterns(text, drafts), sentence_keys(text)
    uncertainty = np.repeat(1 - drafts.confidence + _LEAST_UNCERTAINTY, patterns.shape[1])
    uses = np.maximum(np.bincount(patterns.ravel()), 1)
    # What a correction teaches is of use only where the pattern comes up again.
    uncertainty_elsewhere = np.bincount(patterns.ravel(), uncertainty) * (uses - 1) / uses
    corrected = np.bincount(
        patterns[text.word_indices(np.flatnonzero(done))].ravel(), None, len(uses)
    )
    is_first = _first_in_sentence(text, patterns)
    is_open, chosen = ~np.isin(keys, keys[done]), list[int]()
    while len(chosen) < count and is_open.any():
        worth = uncertainty_elsewhere / (corrected + 1) ** 2
        gains = np.add.reduceat((is_first * worth[patterns]).sum(1), text.offsets[:-1])
        best = int(np.where(is_open, gains / (text.lengths + _OVERHEAD), -1).argmax())
        chosen.append(best)
        is_open &= keys != keys[best]
        np.add.at(corrected, patterns[text.offsets[best] : text.offsets[best + 1]].ravel(), 1)
    return chosen
