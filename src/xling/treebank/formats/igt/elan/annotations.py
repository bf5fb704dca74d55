"""ELAN's tiers of annotations, and how they relate in time."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from xling.treebank.formats.igt.field_names import role_of

_SAMPLED = 500
_MOST_NEIGHBOURS = 50


@dataclass(slots=True, eq=False)
class Annotation:
    """Times are in milliseconds. One without times of its own has a share of its parent's.

    Where `is_aligned` is false, the times only keep it in its place.
    """

    value: str
    line: int
    start: float = 0
    end: float = 0
    parent: "Annotation | None" = None
    id: str | None = None
    is_aligned: bool = True

    def ancestry(self) -> Iterator["Annotation"]:
        """The annotation, its parent, and so on."""
        one: Annotation | None = self
        while one:
            yield one
            one = one.parent


@dataclass(eq=False)
class Tier:
    """`annotations` are in order. `divides` says that several may have one parent.

    `mark` is what stood for the speaker in the tier's name, and `kind` its linguistic type.
    """

    name: str
    speaker: str = ""
    annotations: list[Annotation] = field(default_factory=list)
    parent: "Tier | None" = None
    divides: bool = True
    is_timed: bool = False
    mark: str = ""
    kind: str = ""

    def lineage(self) -> Iterator["Tier"]:
        """The tier, its parent, and so on."""
        tier: Tier | None = self
        while tier:
            yield tier
            tier = tier.parent

    def level(self) -> "Tier":
        """The tier whose units this one describes one to one, which may be itself."""
        return next(tier for tier in self.lineage() if tier.divides or not tier.parent)

    def sample(self) -> list[Annotation]:
        """The first annotations that hold text."""
        return [one for one in self.annotations[:_SAMPLED] if one.value.strip()]

    def texts(self) -> list[str]:
        """The text of those."""
        return [one.value.strip() for one in self.sample()]

    def repeats_times(self) -> bool:
        """Whether neighbours have the same times, as words do that were given their sentence's."""
        spans = [(one.start, one.end) for one in self.annotations[:_SAMPLED]]
        return 4 * sum(a == b for a, b in pairwise(spans)) >= len(spans) > 1


def tier_named(name: str, speaker: str) -> Tier:
    """A tier whose name leaves out the speaker: `word@A`, `A_word-txt-en` and `word_Ana`."""
    base, at, suffix = name.rpartition("@")
    if at and base:
        return Tier(base, speaker or suffix, mark=suffix)
    from_flex = re.fullmatch(r"(.+?)_((?:phrase|word|morph|paragraph)(?:-.*)?)", name)
    if from_flex and role_of(from_flex[1], short=False) not in ("tag", "gloss", "lemma"):
        return Tier(from_flex[2], speaker or from_flex[1], mark=from_flex[1])
    mark = re.escape(speaker)
    return Tier(re.sub(f"^{mark}[-_ ]|[-_ ]{mark}$", "", name) if speaker else name, speaker)


def _coincidence(one: Annotation, other: Annotation) -> float:
    """The time that the two share, as a part of the time that they cover."""
    shared = min(one.end, other.end) - max(one.start, other.start)
    if shared == 0 and (one.start == one.end or other.start == other.end):
        shared = 0.5
    return max(shared, 0) / max(max(one.end, other.end) - min(one.start, other.start), 1)


def _shared_time(one: Annotation, other: Annotation) -> tuple[float, float]:
    return min(one.end, other.end) - max(one.start, other.start), _coincidence(one, other)


def _nearest(inner: Sequence[Annotation], tiers: Sequence[Tier]) -> Iterator[Annotation | None]:
    """For each annotation, that of the tiers' which it overlaps most, if it overlaps any."""
    starts = {tier: [one.start for one in tier.annotations] for tier in tiers}
    for one in inner:
        near = []
        for tier in tiers:
            first = max(bisect_right(starts[tier], one.start) - 1, 0)
            last = min(bisect_right(starts[tier], one.end), first + _MOST_NEIGHBOURS)
            near += [other for other in tier.annotations[first:last] if _coincidence(one, other)]
        yield max(near, key=partial(_shared_time, one), default=None)


def link_by_time(tier: Tier, parent: Tier, *others: Tier) -> None:
    """Put each annotation that has no parent under the one that it overlaps most, if any."""
    tier.parent = parent
    loose = [one for one in tier.annotations if not one.parent]
    for one, near in zip(loose, _nearest(loose, (parent, *others)), strict=True):
        one.parent = near


def overlap(tier: Tier, other: Tier, *others: Tier) -> float:
    """How nearly the tier's annotations coincide with the others', from 0 to 1."""
    sample = tier.annotations[:_SAMPLED]
    pairs = zip(sample, _nearest(sample, (other, *others)), strict=True)
    return round(sum(_coincidence(a, b) for a, b in pairs if b) / max(len(sample), 1), 2)
