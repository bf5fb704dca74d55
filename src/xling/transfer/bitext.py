"""A bitext: two files in which line n of one translates line n of the other."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.errors import InputError, XlingError
from xling.treebank.corpus import Corpus

# A longer line is no one sentence, and alignment takes time cubic in its length.
LONGEST_LINE = 200
# Two lengths are far apart if the longer exceeds this many times the shorter, and so many words.
_LENGTH_FACTOR, _LENGTH_SLACK = 2, 3


class Side(NamedTuple):
    """One language's file. `lengths` counts the words of each of its lines.

    `corpus` has a sentence for each line that is neither empty nor longer than `LONGEST_LINE`.
    """

    name: str
    lengths: Array
    corpus: Corpus

    @classmethod
    def of(cls, name: str, corpus: Corpus) -> "Side":
        """Text that is already split, with each sentence as a line."""
        return cls(name, corpus.lengths, corpus.select(np.flatnonzero(is_usable(corpus.lengths))))

    def at(self, lines: Array) -> Corpus:
        """The sentences of these usable lines, counted from 0."""
        return self.corpus.select(np.cumsum(is_usable(self.lengths))[lines] - 1)


def is_usable(lengths: Array) -> Array:
    """Whether lines of these lengths become sentences."""
    return (lengths > 0) & (lengths <= LONGEST_LINE)


class Pairs(NamedTuple):
    """The sentences that translate each other, and how many pairs were skipped for each reason."""

    source: Corpus
    target: Corpus
    skipped: dict[str, int]


def describe_skipped(kept: int, skipped: Mapping[str, int]) -> str:
    """The counts of `Pairs`, in words."""
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items() if count)
    total = kept + sum(skipped.values())
    return f"kept {kept:,} of {total:,} pairs of lines; skipped {reasons or 'none'}"


def common_lines(names: tuple[str, str], first: Array, second: Array) -> int:
    """The number of lines, from the files' lengths by line. Files that differ in it are refused.

    Empty lines after the last text do not count, since editors add and drop them.
    """
    counts = len(first), len(second)
    if counts[0] == counts[1]:
        return counts[0]
    ends = [len(np.trim_zeros(lengths, "b")) for lengths in (first, second)]
    if ends[0] == ends[1]:
        return ends[0]
    longer = int(counts[1] > counts[0])
    cause = (
        f"it has {counts[longer]:,} lines, but {names[1 - longer]} has {counts[1 - longer]:,}; "
        "each line must translate the same line of the other file"
    )
    raise InputError(names[longer], min(counts) + 1, cause)


def _far_apart(source: Array, target: Array) -> Array:
    """A language may need far fewer words than another, so the usual proportion is allowed for."""
    scaled = target * np.median(source / target) if len(source) else target
    shorter, longer = np.minimum(source, scaled), np.maximum(source, scaled)
    return np.asarray(longer > _LENGTH_FACTOR * shorter + _LENGTH_SLACK)


def pair_lines(source: Side, target: Side) -> Pairs:
    """The pairs that are fit to learn from. Both sides lose the same lines."""
    count = common_lines((source.name, target.name), source.lengths, target.lengths)
    first, second = source.lengths[:count], target.lengths[:count]
    empty = int(np.count_nonzero((first == 0) | (second == 0)))
    usable = np.flatnonzero(is_usable(first) & is_usable(second))
    kept = usable[~_far_apart(first[usable], second[usable])]
    skipped = {
        "with an empty line": empty,
        f"with over {LONGEST_LINE} words": count - empty - len(usable),
        "with lengths far apart": len(usable) - len(kept),
    }
    if not len(kept):
        counts = describe_skipped(0, skipped)
        raise XlingError(f"{source.name} and {target.name} have nothing to learn from: {counts}")
    return Pairs(source.at(kept), target.at(kept), skipped)
