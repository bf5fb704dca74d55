"""ELAN's own files, `.eaf`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice
from sys import intern

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.elan_annotations import Annotation, Tier, link_by_time, tier_named
from xling.treebank.formats.igt.elan_tiers import tier_phrases
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.safe_xml import MAX_DEPTH, Element, read_elements, root_name
from xling.treebank.formats.source import Source

_ONE_TO_ONE = "Symbolic_Association"


def recognise(source: Source) -> bool:
    """XML whose root is `ANNOTATION_DOCUMENT`."""
    return root_name(source) == "ANNOTATION_DOCUMENT"


@dataclass
class _Document:
    """The file's parts by their ids, before they are linked."""

    source: Source
    times: dict[str, float | None] = field(default_factory=dict)
    tiers: dict[str, tuple[Tier, Element]] = field(default_factory=dict)
    constraints: dict[str, str] = field(default_factory=dict)
    annotations: dict[str, Annotation] = field(default_factory=dict)
    # An annotation's parent and predecessor, or else its two time slots.
    links: dict[Annotation, tuple[str, str]] = field(default_factory=dict)
    timed: set[Annotation] = field(default_factory=set)

    def add_annotation(self, element: Element) -> Annotation:
        get = element.attributes.get
        text = " ".join(value.text for value in element.find("ANNOTATION_VALUE"))
        annotation = Annotation(intern(text), element.line)
        self.annotations[get("ANNOTATION_ID", "")] = annotation
        if element.name == "REF_ANNOTATION":
            self.links[annotation] = (get("ANNOTATION_REF", ""), get("PREVIOUS_ANNOTATION", ""))
        else:
            self.links[annotation] = (get("TIME_SLOT_REF1", ""), get("TIME_SLOT_REF2", ""))
            self.timed.add(annotation)
        return annotation

    def load(self) -> None:
        kinds = ("REF_ANNOTATION", "ALIGNABLE_ANNOTATION")
        pending: list[Annotation] = []
        wanted = (*kinds, "ANNOTATION", "TIER", "TIME_SLOT", "LINGUISTIC_TYPE")
        for element, _ in read_elements(self.source, wanted):
            get = element.attributes.get
            if element.name in kinds:
                pending.append(self.add_annotation(element))
            elif element.name == "TIER":
                tier = tier_named(get("TIER_ID", ""), get("PARTICIPANT", "").strip())
                tier.annotations, pending = pending, []
                if self.tiers.setdefault(get("TIER_ID", ""), (tier, element))[0] is not tier:
                    raise self.source.error(element.line, "two tiers have this name")
            elif element.name == "TIME_SLOT":
                time = get("TIME_VALUE", "")
                self.times[get("TIME_SLOT_ID", "")] = float(time[:15]) if time.isdecimal() else None
            elif element.name == "LINGUISTIC_TYPE":
                self.constraints[get("LINGUISTIC_TYPE_ID", "")] = get("CONSTRAINTS", "")

    def place_in_time(self, tier: Tier) -> None:
        """Slots with no time share out the span between their neighbours that have one."""
        following = {self.links[one][0]: self.links[one][1] for one in tier.annotations}
        tier.is_timed = all(self.times.get(slot) is not None for slot in following)
        for first in following:
            if (start := self.times.get(first)) is None:
                continue
            chain = [following[first]]
            while self.times.get(chain[-1]) is None and len(chain) <= len(following):
                chain.append(following.get(chain[-1], first))
            step = ((self.times.get(chain[-1]) or start) - start) / len(chain)
            for index, slot in enumerate(chain[:-1], 1):
                self.times[slot] = start + index * step
        for one in tier.annotations:
            one.start, one.end = (self.times.get(slot) or 0 for slot in self.links[one])
        tier.annotations.sort(key=lambda one: one.start)
        if tier.parent:
            link_by_time(tier, tier.parent)

    def place_by_reference(self, tier: Tier) -> None:
        """Annotations follow their parents' order, and under one parent their chain of links."""
        ranks = {one: n for n, one in enumerate(tier.parent.annotations if tier.parent else ())}
        for one in tier.annotations:
            one.parent = self.annotations.get(self.links[one][0])
            if one.parent not in ranks:
                raise self.source.error(one.line, "this annotation refers to one that is missing")
        by_parent = sorted(tier.annotations, key=lambda one: ranks[one.parent or one])
        tier.annotations = []
        for parent, group in groupby(by_parent, lambda one: one.parent or one):
            siblings = self.chained(list(group))
            step = (parent.end - parent.start) / len(siblings)
            for index, one in enumerate(siblings):
                one.start = parent.start + index * step
                one.end = one.start + step
            tier.annotations += siblings

    def chained(self, siblings: list[Annotation]) -> list[Annotation]:
        after = {self.annotations.get(self.links[one][1]): one for one in siblings}
        ordered: list[Annotation] = []
        one = after.get(None)
        while one and len(ordered) < len(siblings):
            ordered.append(one)
            one = after.get(one)
        return ordered if len(set(ordered)) == len(siblings) else siblings


def _tiers(source: Source) -> list[Tier]:
    document = _Document(source)
    document.load()
    for tier, element in document.tiers.values():
        parent = document.tiers.get(element.attributes.get("PARENT_REF", ""))
        tier.parent = parent[0] if parent else None
        kind = element.attributes.get("LINGUISTIC_TYPE_REF", "")
        tier.divides = document.constraints.get(kind) != _ONE_TO_ONE
    depths = {}
    for tier, element in document.tiers.values():
        depths[tier] = len(list(islice(tier.lineage(), MAX_DEPTH)))
        if depths[tier] == MAX_DEPTH:
            raise source.error(element.line, "this tier is its own ancestor")
    for tier in sorted(depths, key=lambda one: depths[one]):
        tier.speaker = tier.speaker or (tier.parent.speaker if tier.parent else "")
        if tier.parent and not tier.parent.annotations:
            tier.parent = None
        if document.timed.issuperset(tier.annotations):
            document.place_in_time(tier)
        else:
            document.place_by_reference(tier)
    return list(depths)


def read(source: Source) -> Iterator[Sentence]:
    """One sentence for each annotation that the words divide."""
    return read_phrases(source, lambda: tier_phrases(_tiers(source), source))
