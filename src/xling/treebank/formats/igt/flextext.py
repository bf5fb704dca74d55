"""FLEx's interlinear export, `.flextext`, and the older `.xml` of the same shape."""

from collections.abc import Iterator
from sys import intern

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.aligned_lines import phrase_of
from xling.treebank.formats.igt.interlinear import Phrase, Values, Word, read_phrases
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source

_TEXT = "interlinear-text"
_FORMS = ("txt", "punct")
_PHRASE_ATTRIBUTES = ("speaker", "begin-time-offset", "end-time-offset", "media-file")


def recognise(source: Source) -> bool:
    """XML with an `interlinear-text`."""
    return root_name(source) in ("document", _TEXT) and f"<{_TEXT}" in source.opening


def _items(element: Element, level: str) -> list[tuple[str, str]]:
    """The element's items, its form first, named as ELAN names them: `word-gls-en`."""
    items = [child for child in element.children if child.name == "item"]
    items.sort(key=lambda item: item.attributes.get("type") not in _FORMS or not item.text)
    values = []
    for item in items:
        kind, language = (item.attributes.get(key, "") for key in ("type", "lang"))
        name = f"{level}-{'txt' if kind in _FORMS else kind}-{language}".rstrip("-")
        values.append((intern(name), item.text))
    return values


def _with_form(element: Element, level: str) -> Values:
    values = _items(element, level)
    if not values or not values[0][0].startswith(f"{level}-txt"):
        values.insert(0, (f"{level}-txt", ""))
    if kind := element.attributes.get("type"):
        values.append((f"{level}-type", kind))
    return tuple(values)


def _phrase(element: Element, source: Source) -> Phrase:
    attributes = [(k, v) for k, v in element.attributes.items() if k in _PHRASE_ATTRIBUTES]
    items = _items(element, "phrase")
    elements = [word for word in element.find("word") if word.children]
    if not elements and items and items[0][0].startswith("phrase-txt"):
        name, text = items[0]
        bundle = (element.line, {name: text})
        return phrase_of(element.line, (*items, *attributes), [bundle], name, None, source)
    words = [
        Word(_with_form(word, "word"), tuple(_with_form(m, "morph") for m in word.find("morph")))
        for word in elements
    ]
    lines = [word.line for word in elements]
    return Phrase(element.line, (*items, *attributes), words, lines)


def _heading(text: Element) -> Values:
    items = [item for item in _items(text, "text") if item[1]]
    titles = [value for name, value in items if name.startswith("text-title")]
    named = [(name.removeprefix("text-"), value) for name, value in items]
    return (("document", titles[0]), *named) if titles else tuple(named)


def _phrases(source: Source) -> Iterator[Phrase]:
    phrases: list[Phrase] = []
    for element, _ in read_elements(source, ("phrase", "phrases", _TEXT)):
        if element.name == "phrase":
            phrases.append(_phrase(element, source))
        elif element.name == "phrases":
            # Some versions of FLEx write each phrase as a `word` that holds words.
            phrases += [_phrase(word, source) for word in element.find("word")]
        elif phrases:
            phrases[0] = phrases[0]._replace(values=_heading(element) + phrases[0].values)
            yield from phrases
            phrases = []
    yield from phrases


def read(source: Source) -> Iterator[Sentence]:
    """One sentence a phrase."""
    return read_phrases(source, lambda: _phrases(source))
