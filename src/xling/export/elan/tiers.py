"""Putting the tiers of trees into an ELAN document, in place of any that it has."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xling.export.elan.markup import (
    ASSOCIATION,
    SUBDIVISION,
    annotation,
    element,
    insert_after,
    spans,
    tier_type,
)
from xling.treebank.formats.igt.elan.trees import FORM_TIER, TREE_TIERS, TreeWord, is_tree_tier
from xling.treebank.formats.safe_xml import Element, read_elements
from xling.treebank.formats.source import Source

# The schema wants these in this order, after the tiers.
_DECLARATIONS = ("TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT")


class Slot(NamedTuple):
    """The treebank's words under one annotation. `is_same` says that they are just its own word."""

    words: list[TreeWord]
    is_same: bool


def _annotation_ids(tier: Element) -> Iterator[str]:
    for wrapper in tier.children:
        yield from (one.attributes.get("ANNOTATION_ID", "") for one in wrapper.children)


def _tier(kind: str, lines: list[str], words: Element, parent: str) -> list[str]:
    own = words.attributes
    return element(
        "TIER",
        lines,
        linguistic_type_ref=kind,
        parent_ref=parent,
        participant=own.get("PARTICIPANT"),
        tier_id=f"{kind}-{own['TIER_ID']}",
    )


def _tiers_under(words: Element, slots: Mapping[str, Slot], prefix: str) -> Iterator[list[str]]:
    """Where any word differs from the source's, a tier of the treebank's words comes between."""
    parent = words.attributes["TIER_ID"]
    own = {name: slots[name] for name in _annotation_ids(words) if name in slots}
    if not own:
        return
    if all(slot.is_same for slot in own.values()):
        holders = {name: slot.words[0] for name, slot in own.items()}
    else:
        holders, lines = {}, []
        for name, slot in own.items():
            previous = None
            # An empty annotation says that the word was joined to the one before, or removed.
            for word in slot.words or [TreeWord()]:
                holder = f"{prefix}form{len(holders) + 1}"
                links = {"annotation_ref": name, "previous_annotation": previous}
                lines += annotation("REF", word.form, annotation_id=holder, **links)
                holders[holder], previous = word, holder
        yield _tier(FORM_TIER, lines, words, parent)
        parent = f"{FORM_TIER}-{parent}"
    for kind, field in TREE_TIERS.items():
        lines = []
        for count, (holder, word) in enumerate(holders.items(), 1):
            if value := getattr(word, field):
                name = f"{prefix}{field}{count}"
                lines += annotation("REF", value, annotation_id=name, annotation_ref=holder)
        yield _tier(kind, lines, words, parent)


def _without_tree_tiers(text: str, tiers: Sequence[Element], source: Source) -> str:
    ours = {tier.attributes["TIER_ID"] for tier in tiers if is_tree_tier(tier.attributes)}
    for tier, (start, end) in reversed(list(zip(tiers, spans(text, "TIER"), strict=True))):
        name, parent = (tier.attributes.get(key) for key in ("TIER_ID", "PARENT_REF"))
        if name in ours:
            text = text[:start] + text[end:]
        elif parent in ours:
            cause = f"your tier {name!r} hangs on {parent!r}, which the export would replace"
            raise source.error(tier.line, f"{cause}; give it another parent in ELAN")
    return text


def with_tree_tiers(text: str, name: str, slots: Mapping[str, Slot]) -> str:
    """The document `text`, with the slots' words under the annotations that have those ids."""
    source = Source(name, lambda: [text])
    parts = [one for one, _ in read_elements(source, ("TIER", "LINGUISTIC_TYPE", "CONSTRAINT"))]
    tiers = [part for part in parts if part.name == "TIER"]
    text = _without_tree_tiers(text, tiers, source)
    # ELAN numbers its own annotations `a1`, `a2` and so on, so ours can never collide with them.
    users = [tier for tier in tiers if not is_tree_tier(tier.attributes)]
    lines = [
        line
        for number, tier in enumerate(users, 1)
        for added in _tiers_under(tier, slots, f"xling{number}_")
        for line in added
    ]
    declared = {
        part.attributes.get(key) for part in parts for key in ("LINGUISTIC_TYPE_ID", "STEREOTYPE")
    }
    for kind in (FORM_TIER, *TREE_TIERS):
        if kind not in declared:
            lines += tier_type(kind, SUBDIVISION if kind == FORM_TIER else ASSOCIATION)
    text = insert_after(text, ("TIER",), lines)
    constraints = [
        line
        for kind in (SUBDIVISION, ASSOCIATION)
        if kind not in declared
        for line in element("CONSTRAINT", description=kind.replace("_", " "), stereotype=kind)
    ]
    return insert_after(text, _DECLARATIONS, constraints)
