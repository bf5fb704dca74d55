"""ELAN's tiers of annotations: whose speech they hold, and how they relate in time."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from xling.treebank.formats.igt.fields import role_of

_SAMPLED = 500
_MARKED_NAMES = (
    re.compile(r"(?P<base>.+?)(?:[-_ .]|(?<=\D)(?=\d+$))(?P<mark>[^\W_]+)"),
    re.compile(r"(?P<mark>[^\W_]+)[-_ .](?P<base>.+)"),
)
_MOST_OVERLAP_OF_TURNS = 0.25


@dataclass(slots=True, eq=False)
class Annotation:
    """Times are in milliseconds. One without times of its own has a share of its parent's."""

    value: str
    line: int
    start: float = 0
    end: float = 0
    parent: "Annotation | None" = None


@dataclass(eq=False)
class Tier:
    """`annotations` are in order. `divides` says that several may have one parent."""

    name: str
    speaker: str = ""
    annotations: list[Annotation] = field(default_factory=list)
    parent: "Tier | None" = None
    divides: bool = True
    is_timed: bool = False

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


def tier_named(name: str, speaker: str) -> Tier:
    """A tier whose name leaves out the speaker: `word@A`, `A_word-txt-en` and `word_Ana`."""
    base, at, suffix = name.rpartition("@")
    if at and base:
        return Tier(base, speaker or suffix)
    from_flex = re.fullmatch(r"(.+?)_((?:phrase|word|morph|paragraph)(?:-.*)?)", name)
    if from_flex and role_of(from_flex[1], short=False) not in ("tag", "gloss", "lemma"):
        return Tier(from_flex[2], speaker or from_flex[1])
    mark = re.escape(speaker)
    return Tier(re.sub(f"^{mark}[-_ ]|[-_ ]{mark}$", "", name) if speaker else name, speaker)


def _paired(inner: Sequence[Annotation], tier: Tier) -> Iterator[tuple[Annotation, Annotation]]:
    """Each annotation, with the last of the tier's that starts before its middle."""
    starts = [one.start for one in tier.annotations]
    for one in inner if starts else ():
        middle = (one.start + one.end) / 2
        yield one, tier.annotations[max(bisect_right(starts, middle) - 1, 0)]


def link_by_time(tier: Tier, parent: Tier) -> None:
    """Put each annotation under the parent's that it is paired with."""
    tier.parent = parent
    for one, near in _paired(tier.annotations, parent):
        one.parent = near


def overlap(tier: Tier, other: Tier) -> float:
    """How nearly the tier's annotations coincide with the other's, from 0 to 1."""
    total, sample = 0.0, tier.annotations[:_SAMPLED]
    for one, near in _paired(sample, other):
        shared = min(one.end, near.end) - max(one.start, near.start)
        total += max(shared, 0) / max(max(one.end, near.end) - min(one.start, near.start), 1)
    return round(total / max(len(sample), 1), 2)


def _take_turns(first: Tier, second: Tier) -> bool:
    if set(first.lineage()) & set(second.lineage()):
        return False
    return max(overlap(first, second), overlap(second, first)) < _MOST_OVERLAP_OF_TURNS


def find_speakers(tiers: Sequence[Tier]) -> None:
    """`words-AS` and `words-BC` are two speakers' if they take turns, and else two languages'."""
    for pattern in _MARKED_NAMES:
        parts = {
            tier: (match["base"], match["mark"])
            for tier in tiers
            if (match := pattern.fullmatch(tier.name)) and not role_of(match["mark"], short=False)
        }
        spoken = [t for t in parts if role_of(parts[t][0]) in ("word", "text", "sentence", "morph")]
        marks, simultaneous = set[str](), set[str]()
        for first, second in combinations(spoken, 2):
            (base, mark), (other_base, other_mark) = parts[first], parts[second]
            if base == other_base and mark != other_mark:
                (marks if _take_turns(first, second) else simultaneous).update((mark, other_mark))
        marks -= simultaneous
        speakers = {mark: tier.speaker for tier, (_, mark) in parts.items() if tier.speaker}
        for tier, (base, mark) in parts.items():
            if mark in marks:
                tier.name, tier.speaker = base, tier.speaker or speakers.get(mark, mark)
