"""Choosing the sentences that teach most for the work of correcting them.

A word teaches through its form and through the construction that it stands in. Each is worth
more the more of the text's doubt lies on it, and less each time that it has been corrected.
"""

import numpy as np

from xling.archive import Array
from xling.learning.corrections import sentence_keys, words_of
from xling.parsers.neural.parser import Annotation
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import SYMBOLS
from xling.treebank.tags import PUNCT, TAG_COUNT

# What is left of a lesson's worth after each correction of it.
_LEFT = 0.6
# Reading a sentence costs as much as correcting this many more words.
_OVERHEAD = 3
# A sure head may still have a wrong label.
_LEAST_DOUBT = 0.1


def _lessons(text: Corpus, drafts: Annotation) -> Array:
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


def choose_sentences(text: Corpus, drafts: Annotation, count: int, done: Array) -> list[int]:
    """Up to `count` sentences, best first: none twice, and none that `done[sentence]` marks.

    `drafts` are the parser's trees for the text, with their confidence.
    """
    if drafts.confidence is None:
        raise ValueError("the drafts need their confidence")
    if not len(text):
        return []
    lessons, keys = _lessons(text, drafts), sentence_keys(text)
    doubt = (1 - drafts.confidence + _LEAST_DOUBT) * np.where(text.tags == PUNCT, 0.3, 1.0)
    worth = np.sqrt(np.bincount(lessons.ravel(), np.repeat(doubt, lessons.shape[1])))
    np.multiply.at(worth, lessons[words_of(text, np.flatnonzero(done))].ravel(), _LEFT)
    is_open, chosen = ~np.isin(keys, keys[done]), list[int]()
    while len(chosen) < count and is_open.any():
        gains = np.add.reduceat(doubt * worth[lessons].sum(1), text.offsets[:-1])
        best = int(np.where(is_open, gains / (text.lengths + _OVERHEAD), -1).argmax())
        chosen.append(best)
        is_open &= keys != keys[best]
        np.multiply.at(worth, lessons[text.offsets[best] : text.offsets[best + 1]].ravel(), _LEFT)
    return chosen
