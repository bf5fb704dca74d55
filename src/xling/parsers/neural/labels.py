"""Choosing a relation for each arc, within what the UD guidelines allow."""

import numpy as np

from xling.archive import Array
from xling.treebank.guidelines import HEAD_FIRST, NEVER_TAGS, ONLY_TAGS
from xling.treebank.tagsets.ud import RELATION_IDS, RELATIONS, TAG_COUNT, TAGS

# `root` goes by the head, and `goeswith` is never predicted.
_ONLY = ONLY_TAGS | {"root": (), "goeswith": ()}


def allowed_labels() -> Array:
    """`[tag, head is on the right, relation]`: whether the guidelines allow that."""
    allowed = np.ones((TAG_COUNT, 2, len(RELATIONS)), np.bool_)
    allowed[TAGS.index("PUNCT")] = False
    for relation, tags in _ONLY.items():
        allowed[:, :, RELATION_IDS[relation]] = np.isin(TAGS, tags)[:, None]
    for relation, tags in NEVER_TAGS.items():
        allowed[np.isin(TAGS, tags), :, RELATION_IDS[relation]] = False
    allowed[:, 1, [RELATION_IDS[relation] for relation in HEAD_FIRST]] = False
    return allowed


_PENALTIES = np.where(allowed_labels(), 0.0, -np.inf).astype(np.float32)


def head_sides(heads: Array) -> Array:
    """`[sentence, word]`: 1 where a word's head is on its right, else 0."""
    return (heads > np.arange(1, heads.shape[1] + 1)).astype(np.int64)


def choose_labels(scores: Array, tags: Array, heads: Array) -> Array:
    """Relation ids `[sentence, word]`. A word on the root is `root`, and nothing else is."""
    labels = (scores + _PENALTIES[tags, head_sides(heads)]).argmax(-1)
    return np.where(heads == 0, RELATION_IDS["root"], labels)
