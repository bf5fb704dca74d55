"""Source trees put into other word orders, after Wang and Eisner's (2016) synthetic languages."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import (
    ADJ,
    AUX,
    NOUN,
    NUM,
    PRON,
    PROPN,
    RELATION_IDS,
    RELATIONS,
    TAG_COUNT,
    VERB,
)

NOMINAL, VERBAL, OTHER = range(3)
_HEAD_CLASS = np.full(TAG_COUNT, OTHER)
_HEAD_CLASS[[NOUN, PROPN, PRON, NUM]] = NOMINAL
_HEAD_CLASS[[VERB, AUX, ADJ]] = VERBAL

_MOVABLE = [
    "acl",
    "advcl",
    "advmod",
    "amod",
    "aux",
    "case",
    "ccomp",
    "cop",
    "csubj",
    "det",
    "iobj",
    "mark",
    "nmod",
    "nsubj",
    "nummod",
    "obj",
    "obl",
    "xcomp",
]
# The others stay on their side of the head: these next to it, and the rest outside all that moves.
_INNER = ("fixed", "flat", "goeswith", "compound", "clf", "expl")
_MOVES, _STAYS_INSIDE, _STAYS_OUTSIDE = range(3)
_BEHAVIOUR = np.full(len(RELATIONS), _STAYS_OUTSIDE)
_BEHAVIOUR[[RELATION_IDS[name] for name in _MOVABLE]] = _MOVES
_BEHAVIOUR[[RELATION_IDS[name] for name in _INNER]] = _STAYS_INSIDE
_COMPOUND = RELATION_IDS["compound"]


class WordOrder(NamedTuple):
    """By head class and relation: the log-odds of standing left, and the distance by side."""

    left_odds: Array  # [class, relation]
    distance: Array  # [class, relation, side], left first, on a log scale


def word_order(treebank: Corpus) -> WordOrder:
    """Estimate a language's word order from its trees."""
    attached = treebank.heads > 0
    shift = (treebank.heads - treebank.positions)[attached]
    head_tags = treebank.tags[np.flatnonzero(attached) + shift]
    cell = (_HEAD_CLASS[head_tags], treebank.labels[attached], (shift < 0).astype(np.int64))
    counts, distances = np.zeros((2, 3, len(RELATIONS), 2))
    np.add.at(counts, cell, 1.0)
    np.add.at(distances, cell, np.log(np.abs(shift)))
    # Rare cells back off to the relation under any head, on either side.
    overall = counts.sum(0)
    left_share = (overall[:, 0] + 0.5) / (overall.sum(1) + 1.0)
    typical = (distances.sum((0, 2)) + 1.0) / (overall.sum(1) + 1.0)
    return WordOrder(
        np.log(counts[..., 0] + 2 * left_share) - np.log(counts[..., 1] + 2 * (1 - left_share)),
        (distances + 10 * typical[:, None]) / (counts + 10),
    )


@kernel
def _place_keys(
    tags: Array, heads: Array, labels: Array, order: WordOrder, moved: Array, noise: Array
) -> Array:
    """Each word's signed place among its head's dependents; the head stands at 0."""
    keys = np.zeros(len(tags))
    for word in range(len(tags)):
        if heads[word] == 0:
            continue
        shift = word + 1 - heads[word]
        kind, label = _HEAD_CLASS[tags[heads[word] - 1]], labels[word]
        if not moved[kind]:
            keys[word] = shift
        elif _BEHAVIOUR[label] == _MOVES:
            side = 0 if noise[word, 0] < order.left_odds[kind, label] else 1
            distance = np.exp(order.distance[kind, label, side] + noise[word, 1])
            keys[word] = (2 * side - 1) * distance
        elif label == _COMPOUND and kind == NOMINAL:
            keys[word] = abs(shift) * (
                -1e-4 if noise[word, 0] < order.left_odds[kind, label] else 1e-4
            )
        elif _BEHAVIOUR[label] == _STAYS_INSIDE:
            keys[word] = shift * 1e-5
        else:
            keys[word] = shift * 1e3
    return keys


@kernel
def _reorder(
    offsets: Array,
    tags: Array,
    heads: Array,
    labels: Array,
    order: WordOrder,
    moved: Array,
    noise: Array,
) -> tuple[Array, Array]:
    """The old index of each word in the new order, and its new head."""
    permutation = np.empty(len(tags), np.int64)
    new_heads = np.empty(len(tags), np.int32)
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        tree, length = heads[start:end], end - start
        keys = _place_keys(tags[start:end], tree, labels[start:end], order, moved, noise[start:end])
        from_right = np.argsort(-keys)
        position = np.zeros(length + 1, np.int64)
        # A positive entry is a subtree to lay out, and a negative one a word to write.
        stack = [word + 1 for word in range(length) if tree[word] == 0]
        written = 0
        while stack:
            node = stack.pop()
            if node < 0:
                permutation[start + written] = start - node - 1
                written += 1
                position[-node] = written
                continue
            placed = False
            for word in from_right:
                if tree[word] == node:
                    if keys[word] < 0 and not placed:
                        stack.append(-node)
                        placed = True
                    stack.append(word + 1)
            if not placed:
                stack.append(-node)
        for word in range(start, end):
            new_heads[word] = position[heads[permutation[word]]]
    return permutation, new_heads


def reorder(treebank: Corpus, order: WordOrder, moved: Array, rng: np.random.Generator) -> Corpus:
    """The same trees, with the dependents of the `moved` head classes arranged by `order`."""
    noise = np.stack([rng.logistic(size=treebank.words), rng.normal(0, 0.35, treebank.words)], 1)
    permutation, heads = _reorder(
        treebank.offsets, treebank.tags, treebank.heads, treebank.labels, order, moved, noise
    )
    return treebank.rearranged(permutation, heads)
