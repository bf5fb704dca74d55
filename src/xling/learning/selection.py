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
from xling.treebank.tags import TAG_COUNT

# Reading a sentence costs as much as correcting this many more words.
_OVERHEAD = 2
# A sure head may still have a wrong label.
_LEAST_DOUBT = 0.2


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


def _first_in_sentence(text: Corpus, lessons: Array) -> Array:
    """`[word, kind]`: whether no earlier word of the sentence has the same lesson."""
    sentences = np.repeat(np.arange(len(text)), text.lengths)[:, None]
    is_first = np.zeros(lessons.size, bool)
    is_first[np.unique(lessons * len(text) + sentences, return_index=True)[1]] = True
    return is_first.reshape(lessons.shape)


def choose_sentences(text: Corpus, drafts: Annotation, count: int, done: Array) -> list[int]:
    """Up to `count` sentences, best first: none twice, and none that `done[sentence]` marks.

    `drafts` are the parser's trees for the text, with their confidence.
    """
    if drafts.confidence is None:
        raise ValueError("the drafts need their confidence")
    if not len(text):
        return []
    lessons, keys = _lessons(text, drafts), sentence_keys(text)
    doubt = np.repeat(1 - drafts.confidence + _LEAST_DOUBT, lessons.shape[1])
    uses = np.maximum(np.bincount(lessons.ravel()), 1)
    # What a correction teaches is of use only where the lesson comes up again.
    doubt_elsewhere = np.bincount(lessons.ravel(), doubt) * (uses - 1) / uses
    corrected = np.bincount(lessons[words_of(text, np.flatnonzero(done))].ravel(), None, len(uses))
    is_first = _first_in_sentence(text, lessons)
    is_open, chosen = ~np.isin(keys, keys[done]), list[int]()
    while len(chosen) < count and is_open.any():
        worth = doubt_elsewhere / (corrected + 1) ** 2
        gains = np.add.reduceat((is_first * worth[lessons]).sum(1), text.offsets[:-1])
        best = int(np.where(is_open, gains / (text.lengths + _OVERHEAD), -1).argmax())
        chosen.append(best)
        is_open &= keys != keys[best]
        np.add.at(corrected, lessons[text.offsets[best] : text.offsets[best + 1]].ravel(), 1)
    return chosen
