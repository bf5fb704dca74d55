"""The UD guidelines that level 3 of the validator checks, as limits on heads and labels."""

from collections.abc import Sequence

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE, RULED_OUT, attach_projectively
from xling.decoding.labelling import BREACH, LabelRules, best_labels
from xling.decoding.mst import maximum_spanning_tree
from xling.parsers.neural.labels import allowed_labels, head_sides
from xling.treebank.guidelines import ARGUMENTS, DEPENDENTS_OF_LEAVES
from xling.treebank.tagsets.ud import (
    NOUN,
    PRON,
    PROPN,
    PUNCT,
    RELATION_IDS,
    RELATIONS,
    TAG_COUNT,
    relation_id,
)

_SLOTS = {"nsubj": 1, "csubj": 1, "obj": 2}


def _forbidden_below(tag: int, relation: str) -> Array:
    forbidden = np.zeros(len(RELATIONS), np.bool_)
    if relation in DEPENDENTS_OF_LEAVES:
        forbidden = ~np.isin(RELATIONS, DEPENDENTS_OF_LEAVES[relation])
    if tag in (NOUN, PROPN, PRON) and relation in ARGUMENTS:
        forbidden[RELATION_IDS["obl"]] = True
    if tag == PROPN:
        forbidden[RELATION_IDS["fixed"]] = True
    return forbidden


def _rules(relations: Sequence[str], universal: Array) -> LabelRules:
    # Other tags behave as the first does.
    by_tag = {
        tag: [_forbidden_below(tag, name) for name in RELATIONS] for tag in (0, NOUN, PRON, PROPN)
    }
    rows = [row.tobytes() for tag in range(TAG_COUNT) for row in by_tag.get(tag, by_tag[0])]
    kinds = {row: index for index, row in enumerate(dict.fromkeys(rows))}
    classes = np.array([kinds[row] for row in rows]).reshape(TAG_COUNT, -1)
    forbidden = np.array([np.frombuffer(row, np.bool_) for row in kinds])
    slots = [0 if ":outer" in name else _SLOTS.get(name.partition(":")[0], 0) for name in relations]
    return LabelRules(
        np.ascontiguousarray(classes[:, universal]),
        np.ascontiguousarray(forbidden[:, universal]),
        np.array(slots),
    )


class Guidelines:
    """`relations` starts with the 37 universal ones, and goes on with any subtypes.

    `exceptions[tag, head is on the right, universal relation]` are allowed besides.
    """

    def __init__(self, relations: Sequence[str], exceptions: Array | None = None) -> None:
        universal = np.array([relation_id(name) for name in relations])
        allowed = allowed_labels() if exceptions is None else allowed_labels() | exceptions
        self._penalties = np.where(allowed[..., universal], 0, -2 * BREACH).astype(np.float32)
        self._rules = _rules(relations, universal)
        self._universal = universal
        self._is_root = universal == RELATION_IDS["root"]

    def arc_scores(self, scores: Array, tags: Array) -> Array:
        """Lower `scores[sentence, dependent, head]` so that no word hangs on punctuation."""
        scores[:, :, 1:] -= np.float32(BREACH) * (tags == PUNCT)[:, None, :]
        return scores

    def heads(self, scores: Array, tags: Array, given: Array) -> Array:
        """The best trees, with punctuation attached projectively unless its head is `given`."""
        return attach_projectively(scores, maximum_spanning_tree(scores), tags == PUNCT, given)

    def _with_subtypes(self, scores: Array) -> Array:
        """A relation's score goes to the best of its subtypes, so they do not split its vote."""
        count = len(RELATIONS)
        if len(self._universal) == count:
            return scores
        within = scores.copy()
        within[..., :count] = 0
        for relation in np.unique(self._universal[count:]):
            members = self._universal == relation
            within[..., members] -= within[..., members].max(-1, keepdims=True)
        return np.asarray(scores[..., self._universal] + within)

    def label_probabilities(
        self, scores: Array, tags: Array, heads: Array, temperature: float
    ) -> Array:
        """`[sentence, word, label]`, of each arc on its own. Subtypes share their relation's."""
        count, scores = len(RELATIONS), scores.astype(np.float64) / temperature
        plain = scores[..., :count] + self._penalties[tags, head_sides(heads)][..., :count]
        plain[..., RELATION_IDS["root"]] = np.where(heads == 0, -RULED_OUT, RULED_OUT)
        odds = np.exp(plain - plain.max(-1, keepdims=True))
        within = np.concatenate([np.ones_like(odds), np.exp(scores[..., count:])], -1)
        within /= within @ (self._universal[:, None] == self._universal)
        return np.asarray((odds / odds.sum(-1, keepdims=True))[..., self._universal] * within)

    def labels(self, scores: Array, tags: Array, heads: Array, given: Array) -> Array:
        """The best labels `[sentence, word]` around the `given` ones."""
        scores = self._with_subtypes(scores) + self._penalties[tags, head_sides(heads)]
        scores[..., self._is_root] = RULED_OUT
        given = np.where((heads == 0) & (given == FREE), RELATION_IDS["root"], given)
        sentences, words = np.nonzero(given != FREE)
        scores[sentences, words] = RULED_OUT
        scores[sentences, words, given[sentences, words]] = 0
        return best_labels(scores, tags, heads, self._rules)
