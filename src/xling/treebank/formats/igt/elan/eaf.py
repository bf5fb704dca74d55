"""ELAN's own files, `.eaf`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice
from sys import intern

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.elan.annotations import Annotation, Tier, link_by_time, tier_named
from xling.treebank.formats.igt.elan.sentences import tier_phrases
from xling.treebank.formats.igt.elan.trees import is_tree_tier, with_trees
from xling.treebank.formats.igt.interlinear import with_phrases
from xling.treebank.formats.igt.model import Phrase
from xling.treebank.formats.safe_xml import MAX_DEPTH, Element, read_elements, root_name
from xling.treebank.formats.source import Source

_ONE_TO_ONE = "Symbolic_Association"
# SayMore's mark for a stretch with no speech.
_IGNORED = "%ignore%"


def recognise(source: Source) -> bool:
    """XML whose root is `ANNOTATION_DOCUMENT`."""
    return root_name(source) == "ANNOTATION_DOCUMENT"


@dataclass
class _Document:
    """The file's parts by their ids, before they are linked."""

    source: Source
    times: dict[str, float] = field(default_factory=dict)
    # Times for the slots that have none, which only keep their annotations in order.
    estimates: dict[str, float] = field(default_factory=dict)
    media: list[dict[str, str]] = field(default_factory=list)
    tiers: dict[str, tuple[Tier, Element]] = field(default_factory=dict)
    constraints: dict[str, str] = field(default_factory=dict)
    annotations: dict[str, Annotation] = field(default_factory=dict)
    # An annotation's parent and predecessor, or else its two time slots.
    links: dict[Annotation, tuple[str, str]] = field(default_factory=dict)
    timed: set[Annotation] = field(default_factory=set)

    def add_annotation(self, element: Element) -> Annotation:
        get = element.attributes.get
        text = " ".join(value.text for value in element.find("ANNOTATION_VALUE"))
        text = "" if text == _IGNORED else text
        annotation = Annotation(intern(text), element.line, id=get("ANNOTATION_ID"))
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
        # The exported tiers, which are read last, and any that the user has hung on them.
        of_trees: set[str] = set()
        wanted = (*kinds, "ANNOTATION", "TIER", "TIME_SLOT", "LINGUISTIC_TYPE", "MEDIA_DESCRIPTOR")
        for element, _ in read_elements(self.source, wanted):
            get = element.attributes.get
            if element.name in kinds:
                pending.append(self.add_annotation(element))
            elif element.name == "TIER":
                tier = tier_named(get("TIER_ID", ""), get("PARTICIPANT", "").strip())
                tier.annotations, tier.kind, pending = pending, get("LINGUISTIC_TYPE_REF", ""), []
                if is_tree_tier(element.attributes) or get("PARENT_REF") in of_trees:
                    of_trees.add(get("TIER_ID", ""))
                    continue
                if self.tiers.setdefault(get("TIER_ID", ""), (tier, element))[0] is not tier:
                    raise self.source.error(element.line, "two tiers have this name")
            elif element.name == "TIME_SLOT" and get("TIME_VALUE", "").isdecimal():
                self.times[get("TIME_SLOT_ID", "")] = float(get("TIME_VALUE", "")[:15])
            elif element.name == "LINGUISTIC_TYPE":
                self.constraints[get("LINGUISTIC_TYPE_ID", "")] = get("CONSTRAINTS", "")
            elif element.name == "MEDIA_DESCRIPTOR":
                self.media.append(element.attributes)

    def recording(self) -> tuple[str, int]:
        """The sound, or else the video, and the time in it at which the annotations start."""
        file = max(self.media, key=lambda one: "audio" in one.get("MIME_TYPE", ""), default={})
        origin = file.get("TIME_ORIGIN", "")
        url = file.get("RELATIVE_MEDIA_URL") or file.get("MEDIA_URL", "")
        return url, int(origin[:15]) if origin.isdecimal() else 0

    def time(self, slot: str) -> float | None:
        return self.times.get(slot, self.estimates.get(slot))

    def estimate(self, slots: Sequence[str]) -> None:
        """Slots with no time share out the span between their neighbours that have one."""
        before, unknown = 0.0, list[str]()
        for slot in [*slots, None]:
            if slot is not None and self.time(slot) is None:
                unknown.append(slot)
                continue
            after = before + 1 if slot is None else self.time(slot) or 0
            before = min(before, after - 1)
            step = (after - before) / (len(unknown) + 1)
            self.estimates |= {one: before + n * step for n, one in enumerate(unknown, 1)}
            before, unknown = after, []

    def link_by_slots(self, tier: Tier, parent: Tier) -> None:
        """The parts of a subdivision run from their parent's first slot to its last."""
        starting = {self.links[one][0]: one for one in tier.annotations}
        for above in parent.annotations:
            slot, last = self.links[above]
            slots = [slot]
            while slot != last and (one := starting.pop(slot, None)):
                one.parent, slot = above, self.links[one][1]
                slots.append(slot)
            if slot == last:
                self.estimate(slots)

    def place_in_time(self, tier: Tier) -> None:
        slots = list(dict.fromkeys(slot for one in tier.annotations for slot in self.links[one]))
        tier.is_timed = all(slot in self.times for slot in slots)
        if tier.parent and not tier.is_timed:
            self.link_by_slots(tier, tier.parent)
        self.estimate(slots)
        for one in tier.annotations:
            one.start, one.end = (self.time(slot) or 0 for slot in self.links[one])
            one.is_aligned = all(slot in self.times for slot in self.links[one])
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
                one.end, one.is_aligned = one.start + step, parent.is_aligned and len(siblings) == 1
            tier.annotations += siblings

    def chained(self, siblings: list[Annotation]) -> list[Annotation]:
        after = {self.annotations.get(self.links[one][1]): one for one in siblings}
        ordered: list[Annotation] = []
        one = after.get(None)
        while one and len(ordered) < len(siblings):
            ordered.append(one)
            one = after.get(one)
        return ordered if len(set(ordered)) == len(siblings) else siblings


def _phrases(source: Source) -> Iterator[Phrase]:
    document = _Document(source)
    document.load()
    sound, origin = document.recording()
    document.times = {slot: time + origin for slot, time in document.times.items()}
    for tier, element in document.tiers.values():
        parent = document.tiers.get(element.attributes.get("PARENT_REF", ""))
        tier.parent = parent[0] if parent else None
        tier.divides = document.constraints.get(tier.kind) != _ONE_TO_ONE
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
    return tier_phrases(list(depths), source, sound)


def located(source: Source) -> Iterator[tuple[Sentence, str, list[str | None]]]:
    """Each sentence with the id of its annotation, and that of each word that has one."""
    for sentence, phrase in with_phrases(source, lambda: _phrases(source)):
        own, *of_words = phrase.anchors or [None]
        yield sentence, own or "", of_words


def read(source: Source) -> Iterator[Sentence]:
    """One sentence for each annotation that the words divide."""
    return with_trees(located(source), source)
