"""Toolbox's XML export: each marker is an element, and a `txGroup` holds an analysed word."""

from collections import Counter
from collections.abc import Iterator, Sequence

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.fields import given_roles, unsettled
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import phrase_of, with_punctuation
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.lines.roles import ANALYSES
from xling.treebank.formats.igt.model import DOCUMENT, SENT_ID, Phrase, Values, Word
from xling.treebank.formats.igt.recording import clip
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source

_ROOT, _SHOEBOX_ROOT, _GROUP = "database", "shoebox", "group"
_NAMES_OF_TEXTS = ("id", "itm", "title", "name")


def recognise(source: Source) -> bool:
    """XML whose root is `database`, with groups, or else `shoebox`."""
    root = root_name(source)
    return root == _SHOEBOX_ROOT or (root == _ROOT and f"{_GROUP}>" in source.opening.lower())


def _as_groups(element: Element) -> Iterator[Element]:
    """Shoebox writes a group as its first marker, with that marker's text in `value`."""
    children = [one for child in element.children for one in _as_groups(child)]
    if "value" in element.attributes:
        head = Element(element.name, {}, element.line, element.attributes["value"])
        yield Element(element.name + _GROUP, {}, element.line, children=[head, *children])
    else:
        yield from children or [element]


def _marker(group: Element) -> str | None:
    """The marker that heads a group, as `tx` does `txGroup`."""
    return group.name[: -len(_GROUP)] if group.name.lower().endswith(_GROUP) else None


def _inside(element: Element) -> Iterator[Element]:
    for child in element.children:
        yield child
        yield from _inside(child)


def _fields(group: Element) -> Values:
    return tuple((one.name, one.text) for one in _inside(group) if not one.children)


def _markers(root: Element, source: Source) -> tuple[str, str | None]:
    """Those of words and of morphs. With no usual name, the words' heads the commonest group."""
    samples: dict[str, list[str]] = {}
    for name, text in _fields(root):
        samples.setdefault(name, []).append(text)
    given = given_roles(source, samples, root.line)
    groups = Counter(filter(None, map(_marker, _inside(root))))
    unnamed = [name for name, _ in groups.most_common() if role_of(name) is None and name != "lx"]
    if not (
        words := named("word", groups) + named("text", groups) + named("text", samples) + unnamed
    ):
        raise unsettled(source, root.line, "cannot tell which marker has the words", samples)
    morph = given.get("morph") or next(iter(named("morph", samples)), None)
    return given["word"] if "word" in given else words[0], morph


def _word(fields: Values, word: str, morph: str | None) -> Word:
    """Each morph is followed by its gloss, or else all the morphs by all the glosses."""
    form = [pair for pair in fields if pair[0] == word][:1] or [(word, "")]
    others = [pair for pair in fields if pair[0] != word]
    counts = Counter(name for name, _ in others)
    morphs = [[pair] for pair in others if pair[0] == morph]
    seen: Counter[str | None] = Counter()
    for name, text in others:
        seen[name] += 1
        place = seen[name] if counts[name] == len(morphs) else seen[morph]
        if name != morph:
            (morphs[place - 1] if place else form).append((name, text))
    return Word(tuple(form), tuple(map(tuple, morphs)))


def _phrase(
    line: int,
    values: Values,
    groups: Sequence[Element],
    markers: tuple[str, str | None],
    source: Source,
) -> Phrase:
    words: list[Word] = []
    numbers: list[int] = []
    values += next(filter(None, (clip(text) for _, text in values)), ())
    for group in groups:
        fields = _fields(group)
        lines = {
            name: " ".join(text for other, text in fields if other == name) for name in dict(fields)
        }
        if len(tokens(lines.get(markers[0], ""))) > 1:
            # A text that was not interlinearised in Toolbox has whole lines in its groups.
            aligned = {n: t for n, t in lines.items() if n in markers or role_of(n) in ANALYSES}
            values += tuple(pair for pair in lines.items() if pair[0] not in aligned)
            _, values, found, *_ = phrase_of(
                line, values, [(group.line, aligned)], *markers, source
            )
        else:
            values += tuple(pair for pair in fields if role_of(pair[0]) == "translation")
            own = tuple(pair for pair in fields if role_of(pair[0]) != "translation")
            found = with_punctuation(_word(own, *markers))
        words += found
        numbers += [group.line] * len(found)
    return Phrase(line, values, words, numbers)


def _records(
    element: Element,
    heading: list[tuple[str, str]],
    markers: tuple[str, str | None],
    source: Source,
) -> Iterator[Phrase]:
    """A record is a group that holds words. What the groups around it say is in `heading`."""
    groups = [child for child in element.children if _marker(child) == markers[0]]
    others = [child for child in element.children if _marker(child) != markers[0]]
    if not groups and element.named(markers[0]):
        lines = [one for one in others if one.name in markers or role_of(one.name) in ANALYSES]
        groups = [Element("", {}, element.line, children=lines)]
        others = [one for one in others if one.name not in {line.name for line in lines}]
    if groups:
        fields = _fields(Element("", {}, 0, children=others))
        named_fields = [(SENT_ID if n == _marker(element) else n, text) for n, text in fields]
        yield _phrase(element.line, (*heading, *named_fields), groups, markers, source)
        heading.clear()
        return
    is_text = any(_marker(child) for child in element.children)
    for child in element.children:
        if child.children:
            yield from _records(child, heading, markers, source)
        elif is_text and child.name == _marker(element) and child.name in _NAMES_OF_TEXTS:
            heading.append((DOCUMENT, child.text))
        else:
            heading.append((child.name, child.text))
    if not is_text and heading:
        yield Phrase(element.line, tuple(heading), [], [])
        heading.clear()


def _phrases(source: Source) -> Iterator[Phrase]:
    for root, _ in read_elements(source, (_ROOT, _SHOEBOX_ROOT)):
        if root.name == _SHOEBOX_ROOT:
            root.children = [one for child in root.children for one in _as_groups(child)]
        yield from _records(root, [], _markers(root, source), source)


def read(source: Source) -> Iterator[Sentence]:
    """One sentence a record."""
    return read_phrases(source, lambda: _phrases(source))
