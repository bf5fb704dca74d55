"""Xigt: tiers of items, which take their text from one another and are aligned by their ids."""

import re
from collections.abc import Iterator, Sequence

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.example import NUMBER, TRANSLATION, example
from xling.treebank.formats.igt.model import SENT_ID, Phrase, Values, Word, own
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source

# `w1`, `p1[0:4]`, `w1[0:2+3:4]`. A comma puts a space between the pieces, and a plus none.
_SELECTION = re.compile(r"([+,]?)\s*([A-Za-z_][\w.-]*)(?:\[([^\[\]]*)\])?")
_SPAN = re.compile(r"([+,]?)(\d{0,9}):(\d{0,9})")
_NAMES = {"phrases": "text", "translations": TRANSLATION, "gloss-words": "glosses"}
_ANALYSES = ("glosses", "pos")
_STRUCTURES = ("syntax", "phrase-structure", "dependencies", "bilingual-alignments", "odin")
_MOST_REFERENCES, _LONGEST = 20, 100_000


def recognise(source: Source) -> bool:
    """XML whose root is `xigt-corpus`."""
    return root_name(source) == "xigt-corpus"


class _Igt:
    """One example's items."""

    def __init__(self, element: Element, source: Source) -> None:
        self.source, self.tiers = source, element.named("tier")
        self.placed = [(tier, item) for tier in self.tiers for item in tier.named("item")]
        self.items = {item.attributes.get("id"): (tier, item) for tier, item in self.placed}
        self._texts: dict[int, str] = {}

    def text(self, item: Element, depth: int = 0) -> str:
        """Its own text, or else that which it selects."""
        selection = item.attributes.get("content") or item.attributes.get("segmentation")
        if item.text or not selection:
            return item.untrimmed
        if id(item) not in self._texts:
            text = ""
            for joint, name, spans in _SELECTION.findall(selection):
                if name not in self.items or depth > _MOST_REFERENCES or len(text) > _LONGEST:
                    cause = f"the item {name!r} is missing, refers to itself, or is too long"
                    raise self.source.error(item.line, cause)
                whole = self.text(self.items[name][1], depth + 1)
                text += " " * (joint == ",") + ("" if spans else whole)
                for inner, start, end in _SPAN.findall(spans)[:_MOST_REFERENCES]:
                    text += " " * (inner == ",") + whole[int(start or 0) : int(end or len(whole))]
            self._texts[id(item)] = text
        return self._texts[id(item)]

    def above(self, item: Element) -> Iterator[tuple[Element, Element]]:
        """The tier and item that it is aligned with or cut from, and so on."""
        for _ in range(_MOST_REFERENCES):
            reference = item.attributes.get("alignment") or item.attributes.get("segmentation", "")
            if not (first := _SELECTION.match(reference)) or first[2] not in self.items:
                return
            yield self.items[first[2]]
            item = self.items[first[2]][1]

    def tier_of(self, kind: str) -> list[Element]:
        """The items of the first such tier that is the language's, and not the translation's."""
        for tier in self.tiers:
            if _kind(tier) == kind and (items := tier.named("item")):
                origins = {_kind(other) for other, _ in self.above(items[0])}
                if origins.isdisjoint(("translations", "glosses", "gloss-phrases")):
                    return items
        return []


def _kind(tier: Element) -> str:
    return tier.attributes.get("type", "")


def _metadata(element: Element) -> Iterator[tuple[str, str]]:
    for meta in element.find("meta"):
        details = [value for key, value in meta.attributes.items() if key not in ("type", "id")]
        texts = [meta.text, *(child.text for child in meta.children), *details]
        yield f"meta_{meta.attributes.get('type', 'data')}", " ".join(texts)


def _from_lines(igt: _Igt, element: Element, values: Values) -> Phrase:
    """With no tier of words, there are whole lines: ODIN's `L`, `G` and `T`, or a tier each."""
    lines: dict[str, list[str]] = {}
    odin = [tier for tier in igt.tiers if _kind(tier) == "odin"][-1:]
    for tier in odin or igt.tiers:
        for item in tier.named("item"):
            tag = item.attributes.get("tag", "")[:1] if odin else _kind(tier)
            lines.setdefault(tag, []).append(igt.text(item).strip())
    texts = {tag: " ".join(parts) for tag, parts in lines.items()}
    if "L" in texts:
        texts["L"] = NUMBER.sub("", texts["L"], count=1).lstrip()
    words = [texts[tag] for tag in ("L", "phrases", "G", "glosses", "pos") if tag in texts]
    translation = texts.get("T") or texts.get("translations", "")
    groups = [(element.line, words)] if words else []
    return example(element.line, values, groups, translation, igt.source)


def _owners(igt: _Igt, units: Sequence[list[Element]]) -> dict[int, tuple[int, int]]:
    """For each item that describes a word or a morph: how many links lead there, and which it is.

    A tier of glosses or tags with no links at all goes by its order.
    """
    known = {id(item) for items in units for item in items}
    owners = {}
    for tier in igt.tiers:
        items = tier.named("item")
        for item in items:
            steps = enumerate(id(one) for _, one in igt.above(item))
            if found := next((step for step in steps if step[1] in known), None):
                owners[id(item)] = found
        if _kind(tier) in _ANALYSES and not any(any(igt.above(item)) for item in items):
            same = next((some for some in units if len(some) == len(items)), [])
            owners |= {id(item): (0, id(unit)) for item, unit in zip(items, same, strict=False)}
    return owners


def _phrase(element: Element, source: Source) -> Phrase:
    igt = _Igt(element, source)
    values = [(SENT_ID, element.attributes.get("id", "")), *_metadata(element)]
    morphs = igt.tier_of("morphemes")
    if not (words := igt.tier_of("words")):
        words, morphs = morphs, []
    if not words:
        return _from_lines(igt, element, tuple(values))
    fields = {id(item): [("words", igt.text(item))] for item in words}
    fields |= {id(item): [("morphemes", igt.text(item))] for item in morphs}
    owners = _owners(igt, (words, morphs))
    parts: dict[int, list[Element]] = {}
    # Of two tiers of one type, that which is linked more directly has the type's name.
    first_tiers: dict[tuple[int, str], Element] = {}
    for tier, item in sorted(igt.placed, key=lambda pair: owners.get(id(pair[1]), (0,))[0]):
        _, owner = owners.get(id(item), (0, 0))
        name = _NAMES.get(_kind(tier), _kind(tier) or tier.attributes.get("id", "tier"))
        if id(item) in fields:
            parts.setdefault(owner, []).append(item)
        elif owner and name not in _STRUCTURES:
            is_first = first_tiers.setdefault((owner, name), tier) is tier
            fields[owner].append((name if is_first else own(f"Other_{name}"), igt.text(item)))
        elif name in ("text", TRANSLATION):
            values.append((name, igt.text(item)))
        elif name == "glosses":
            values.append((own("unaligned_glosses"), igt.text(item)))
    found = [
        Word(tuple(fields[id(one)]), tuple(tuple(fields[id(m)]) for m in parts.get(id(one), ())))
        for one in words
    ]
    return Phrase(element.line, tuple(values), found, [one.line for one in words])


def read(source: Source) -> Iterator[Sentence]:
    """One sentence for each `igt`. Its trees, and what is said of the translation, are left out."""
    return read_phrases(
        source, lambda: (_phrase(igt, source) for igt, _ in read_elements(source, ("igt",)))
    )
