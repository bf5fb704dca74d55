"""What the rest of a text says of each word, once every entry has tag probabilities of its own.

Nothing here knows a language. The text itself shows which tags go with an ending, with a label or
with a neighbour, and each such finding is one vote.
"""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.glosses.entries import KINDS, UNGLOSSED, Entries
from xling.tagging.glosses.log_linear import Inputs, sum_by
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT, VERB

_FLOOR, _SMALLEST_RATIO = 1e-3, 0.1
# Pseudo-counts: of the text's mean in a group, of an entry's gloss among its given tags, and of
# chance among the pairs of neighbours.
_GROUP_PRIOR, _GLOSS_PRIOR, _PAIR_PRIOR = 1.0, 0.3, 2.0
# An entry with neither gloss nor tag has little to tell the others.
_UNINFORMED = 0.1
# Which side a neighbour is on holds in fewer languages than that it is a neighbour.
_SIDEDNESS = 0.3


class _Grouping(NamedTuple):
    """Entry `members[i]` is in group `groups[i]`. An entry may be in many groups, or in none."""

    members: Array
    groups: Array

    @classmethod
    def by(cls, entries: Entries, ids: Array, names: list[str]) -> "_Grouping":
        """Each entry in the group `names[ids[entry]]`, unless that is empty."""
        column = Strings(ids, names).renamed(names)
        members = np.flatnonzero(column.differs_from("") & ~entries.is_mark)
        return cls(members, column.ids[members])

    def vote(self, mass: Array, mean: Array) -> Array:
        """How much likelier each tag is among an entry's fellows than in the text, as a log."""
        own = mass[self.members]
        others = np.maximum(sum_by(self.groups, own, 0)[self.groups] - own, 0) + _GROUP_PRIOR * mean
        ratios = others / others.sum(1, keepdims=True) / mean
        votes = np.log((ratios + _SMALLEST_RATIO) / (1 + _SMALLEST_RATIO))
        memberships = np.bincount(self.members, minlength=len(mass))[self.members, None]
        return sum_by(self.members, votes / np.sqrt(memberships), len(mass))


def _by_meaning(entries: Entries) -> list[_Grouping]:
    """Entries that share a form, a gloss, its words, or one of its labels."""
    glosses, ids = entries.glosses, entries.gloss_ids
    labels = [
        sorted({f"{gloss.is_grammatical} {part.text}" for part in gloss.parts if part.labels})
        for gloss in glosses
    ]
    words = np.flatnonzero(~entries.is_mark)
    own = [labels[gloss] for gloss in ids[words].tolist()]
    members = np.repeat(words, np.fromiter(map(len, own), int))
    return [
        _Grouping.by(entries, *entries.folded),
        _Grouping.by(entries, ids, [gloss.text if gloss.morphs else "" for gloss in glosses]),
        _Grouping.by(entries, ids, [" ".join(gloss.words).lower() for gloss in glosses]),
        _Grouping(members, Strings.of(label for some in own for label in some).ids),
    ]


def _by_spelling(entries: Entries) -> list[_Grouping]:
    """Entries that share an ending or a beginning."""
    ids, forms = entries.folded
    endings = [[form[-n:] if len(form) > n else "" for form in forms] for n in (1, 2, 3)]
    beginnings = [[form[:n] if len(form) > n else "" for form in forms] for n in (2, 4)]
    return [_Grouping.by(entries, ids, names) for names in (*endings, *beginnings)]


def _by_neighbour(entries: Entries, shift: int) -> _Grouping:
    """Entries that occur next to the same form."""
    neighbours = entries.text.beside(entries.folded.ids[entries.of_word], shift, -1) + 1
    width = np.int64(len(entries.folded.values) + 1)
    return _Grouping(*np.divmod(np.unique(entries.of_word * width + neighbours), width))


def _attraction(beside: Array, own: Array) -> Array:
    """How much likelier each tag is beside such a neighbour, by the text's own pairs of tags."""
    pairs = beside.T @ own
    expected = np.outer(pairs.sum(1), pairs.sum(0)) / pairs.sum()
    return np.log(beside @ ((pairs + _PAIR_PRIOR) / (expected + _PAIR_PRIOR)))


class Context:
    """The inputs of a text's words, from the probabilities `[entry, tag]` and the text's tags.

    `beliefs[word, tag]` are the probabilities before any vote; a given tag has 1.
    """

    def __init__(self, entries: Entries, probabilities: Array) -> None:
        self._entries, text = entries, entries.text
        certain = np.eye(TAG_COUNT, dtype=np.float32)[text.tags[text.tagged]]
        given = sum_by(entries.of_word[text.tagged], certain, len(entries))
        by_entry = (given + _GLOSS_PRIOR * probabilities) / (given.sum(1)[:, None] + _GLOSS_PRIOR)
        self.beliefs = by_entry[entries.of_word]
        self.beliefs[text.tagged] = certain
        # The last column is the edge of the sentence.
        padded = np.pad(self.beliefs, ((0, 1), (0, 1)))
        padded[-1, -1] = 1
        self._sides = [padded[text.beside(np.arange(text.words), shift, -1)] for shift in (-1, 1)]
        self._usual_neighbours = self._mean_by_entry(self._sides[0] + self._sides[1])
        self._word_votes = [_attraction(side, self.beliefs) for side in self._sides]
        self._entry_votes = self._votes(probabilities, by_entry, given)
        self._entry_votes += map(self._mean_by_entry, self._word_votes)
        verbs = self.beliefs[:, VERB]
        other_verbs = np.repeat(np.add.reduceat(verbs, text.offsets[:-1]), text.lengths) - verbs
        self._lacks_verb = np.exp(-2 * other_verbs[:, None])

    def _votes(self, probabilities: Array, beliefs: Array, given: Array) -> list[Array]:
        """By entry: its own gloss and tags, its fellows' likely tags, and their given ones."""
        entries, own = self._entries, np.log(probabilities + _FLOOR)
        is_informed = (entries.kinds != UNGLOSSED) | given.any(1)
        mass = np.where(is_informed[:, None], beliefs, _UNINFORMED * beliefs)
        mean = mass[~entries.is_mark].sum(0) + _UNINFORMED
        mean /= mean.sum()
        by_meaning = _by_meaning(entries)
        fellows = [*by_meaning, *_by_spelling(entries)]
        fellows += [_by_neighbour(entries, shift) for shift in (-1, 1)]
        # The tags given to entries that the glosses make alike show the text's own conventions.
        alike = probabilities.argmax(1) * len(KINDS) + entries.kinds
        tagged_fellows = [*by_meaning, _Grouping(np.arange(len(entries)), alike)]
        shares = given / np.maximum(given.sum(1, keepdims=True), 1)
        return [
            own,
            np.log(beliefs + _FLOOR) - own,
            *(one.vote(mass, mean) for one in fellows),
            *(one.vote(shares, mean) if given.any() else given for one in tagged_fellows),
        ]

    def _mean_by_entry(self, rows: Array) -> Array:
        """The mean over an entry's words, drawn toward 0 where they are few."""
        entries = self._entries
        return sum_by(
            entries.of_word, rows / (entries.counts[entries.of_word, None] + 1), len(entries)
        )

    def inputs(self, words: Array) -> Inputs:
        """The inputs of these words."""
        entries = self._entries.of_word[words]
        votes = [vote[entries] for vote in self._entry_votes]
        votes += [vote[words] for vote in self._word_votes]
        left, right = (side[words] for side in self._sides)
        neighbours = [left + right, _SIDEDNESS * (left - right), self._usual_neighbours[entries]]
        bias = np.ones((len(words), 1), np.float32)
        return Inputs(votes, np.hstack([*neighbours, self._lacks_verb[words], bias]))
