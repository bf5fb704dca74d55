"""Whose speech each tier holds: by its participant, or by a mark in its name."""

import re
from collections.abc import Sequence
from itertools import combinations

from xling.treebank.formats.igt.elan.annotations import Tier, overlap
from xling.treebank.formats.igt.field_names import role_of

_MARKED_NAMES = (
    re.compile(r"(?P<base>.+?) ?[(\[](?P<mark>[^()\[\]]+)[)\]]"),
    re.compile(r"(?P<base>.+?)(?:[-_ .]|(?<=\D)(?=\d+$))(?P<mark>[^\W_]+)"),
    re.compile(r"(?P<mark>[^\W_]+)[-_ .](?P<base>.+)"),
)
_MOST_OVERLAP_OF_TURNS = 0.25
_SPOKEN = ("word", "text", "sentence", "morph")
# Each tier's name without its mark, and the mark.
_Parts = dict[Tier, tuple[str, str]]


def _are_two_speakers(first: Tier, second: Tier) -> bool:
    if set(first.lineage()) & set(second.lineage()):
        return False
    if first.speaker and second.speaker and first.speaker != second.speaker:
        return True
    return max(overlap(first, second), overlap(second, first)) < _MOST_OVERLAP_OF_TURNS


def _marks_of_pairs(parts: _Parts) -> set[str]:
    """`words-AS` and `words-BC` are two speakers' if they take turns, and else two languages'."""
    spoken = [tier for tier in parts if role_of(parts[tier][0]) in _SPOKEN]
    marks, simultaneous = set[str](), set[str]()
    for first, second in combinations(spoken, 2):
        (base, mark), (other_base, other_mark) = parts[first], parts[second]
        if base == other_base and mark != other_mark:
            (marks if _are_two_speakers(first, second) else simultaneous).update((mark, other_mark))
    return marks - simultaneous


def _marks_of_families(parts: _Parts, tiers: Sequence[Tier]) -> set[str]:
    """`W` is a speaker if `W-Spch` and all under it have that mark. A language's is lower-case."""
    families: dict[Tier, list[Tier]] = {}
    for tier in tiers:
        families.setdefault([*tier.lineage()][-1], []).append(tier)
    marks = set()
    for family in families.values():
        used = {parts[tier][1] if tier in parts else tier.name for tier in family}
        is_named = any(role_of(parts[tier][0]) for tier in family if tier in parts)
        if len(family) > 1 and len(used) == 1 and is_named and not min(used).islower():
            marks |= used
    roots = {parts[root][0] for root in families if root in parts and parts[root][1] in marks}
    return marks | {
        parts[root][1] for root in families if root in parts and parts[root][0] in roots
    }


def _settle_marks(tiers: Sequence[Tier]) -> None:
    """A participant names a mark, unless a template gave several marks the same participant."""
    names = {tier.mark: tier.speaker for tier in tiers if tier.speaker not in ("", tier.mark)}
    roots = [tier for tier in tiers if tier.mark and not tier.parent]
    shared = {
        first.speaker
        for first, second in combinations(roots, 2)
        if (first.name, first.speaker) == (second.name, second.speaker)
        and first.mark != second.mark
    }
    for tier in tiers:
        if tier.mark:
            name = names.get(tier.mark, tier.mark)
            tier.speaker = tier.mark if name in shared else name
    for tier in tiers:
        marked = next((one for one in tier.lineage() if one.mark), tier)
        tier.speaker = marked.speaker


def find_speakers(tiers: Sequence[Tier]) -> None:
    """Give each tier its speaker, and take the speaker's mark out of its name."""
    for pattern in _MARKED_NAMES:
        parts = {
            tier: (match["base"], match["mark"])
            for tier in tiers
            if not tier.mark and (match := pattern.fullmatch(tier.name))
            if not role_of(match["mark"], short=False)
        }
        # A second speaker's tiers are often copies of the first's: `words` and `words-cp`.
        bases = {base for base, _ in parts.values()}
        originals = {
            tier: (tier.name, "") for tier in tiers if tier.name in bases and not tier.mark
        }
        marks = _marks_of_pairs(originals | parts) | _marks_of_families(parts, tiers)
        for tier, (base, mark) in parts.items():
            if mark in marks:
                tier.name, tier.mark = base, mark
    _settle_marks(tiers)
