"""FLEx's interlinear export, `.flextext`, and the older `.xml` of the same shape."""

from collections import Counter
from collections.abc import Iterator
from sys import intern

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import phrase_of
from xling.treebank.formats.igt.model import DOCUMENT, Phrase, Values, Word, own
from xling.treebank.formats.igt.recording import SOUND
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source

_TEXT = "interlinear-text"
_FORMS = ("txt", "punct")
_PHRASE_ATTRIBUTES = ("speaker", "begin-time-offset", "end-time-offset", "media-file")
_GUESSED = "FLEx guessed a word's analysis, and nobody approved it; see AnalysisStatus= in MISC"


def recognise(source: Source) -> bool:
    """XML with an `interlinear-text`."""
    return root_name(source) in ("document", _TEXT) and f"<{_TEXT}" in source.opening


def _items(element: Element, level: str) -> list[tuple[str, str]]:
    """The element's items, its form first, named as ELAN names them: `word-gls-en`."""
    items = element.named("item")
    items.sort(key=lambda item: item.attributes.get("type") not in _FORMS or not item.text)
    values, additions = [], []
    for item in items:
        kind, language = (item.attributes.get(key, "") for key in ("type", "lang"))
        if kind in ("glsPrepend", "glsAppend"):
            additions.append((kind, f"{level}-gls-{language}".rstrip("-"), item.text))
        else:
            name = f"{level}-{'txt' if kind in _FORMS else kind}-{language}".rstrip("-")
            values.append((intern(name), item.text))
    # An irregular form has its lexeme's gloss, and its own labels apart: `go` and `.PST`.
    for kind, name, labels in additions:
        place = next((i for i, (other, _) in enumerate(values) if other == name), len(values))
        gloss = values[place][1] if place < len(values) else ""
        parts = (gloss, labels) if kind == "glsAppend" else (labels, gloss)
        is_parted = not (parts[0][-1:].isalnum() and parts[1][:1].isalnum())
        values[place : place + 1] = [(name, ("" if is_parted else ".").join(parts))]
    return values


def _with_form(element: Element, level: str) -> Values:
    values = _items(element, level)
    if not values or not values[0][0].startswith(f"{level}-txt"):
        values.insert(0, (f"{level}-txt", ""))
    if kind := element.attributes.get("type"):
        values.append((f"{level}-type", kind))
    return tuple(values)


def _word(element: Element, source: Source) -> Word:
    values = _with_form(element, "word")
    states = (child.attributes.get("analysisStatus", "") for child in element.children)
    if guess := next((state for state in states if state.startswith("guess")), None):
        source.note(_GUESSED, element.line)
        values += ((own("AnalysisStatus"), guess),)
    return Word(values, tuple(_with_form(morph, "morph") for morph in element.find("morph")))


def _phrase(element: Element, source: Source) -> Phrase:
    attributes = [(k, v) for k, v in element.attributes.items() if k in _PHRASE_ATTRIBUTES]
    items = _items(element, "phrase")
    elements = [word for word in element.find("word") if word.children]
    if not elements and items and items[0][0].startswith("phrase-txt"):
        name, text = items[0]
        bundle = (element.line, {name: text})
        return phrase_of(element.line, (*items, *attributes), [bundle], name, None, source)
    words, lines = [_word(word, source) for word in elements], [word.line for word in elements]
    return Phrase(element.line, (*items, *attributes), words, lines)


def _heading(text: Element, titles: Counter[str]) -> Values:
    """What is said of a text. It is a document of its own, with no title or with another's too."""
    items = [(name.removeprefix("text-"), value) for name, value in _items(text, "text") if value]
    names = sorted(
        (pair for pair in items if pair[0].startswith("title")), key=lambda pair: "abbr" in pair[0]
    )
    title = names[0][1] if names else f"text-{titles.total() + 1}"
    titles[title] += 1
    if not names and titles.total() == 1:
        return tuple(items)
    return ((DOCUMENT, title if titles[title] == 1 else f"{title}-{titles[title]}"), *items)


def _with_sound(phrase: Phrase, media: dict[str, str]) -> Phrase:
    """A phrase names its recording by an id, which the end of the text explains."""
    guid = dict(phrase.values).get("media-file", next(iter(media), ""))
    if guid not in media:
        return phrase
    values = [pair for pair in phrase.values if pair[0] != "media-file"]
    return phrase._replace(values=(*values, (SOUND, media[guid])))


def _phrases(source: Source) -> Iterator[Phrase]:
    phrases: list[Phrase] = []
    titles: Counter[str] = Counter()
    for element, _ in read_elements(source, ("phrase", "phrases", _TEXT), inline=("run",)):
        if element.name == "phrase":
            phrases.append(_phrase(element, source))
        elif element.name == "phrases":
            # Some versions of FLEx write each phrase as a `word` that holds words.
            phrases += [_phrase(word, source) for word in element.find("word")]
        elif phrases:
            phrases[0] = phrases[0]._replace(values=_heading(element, titles) + phrases[0].values)
            files = [one.attributes for one in element.find("media")]
            media = {one.get("guid", ""): one.get("location", "") for one in files}
            yield from (_with_sound(phrase, media) for phrase in phrases)
            phrases = []
    yield from phrases


def read(source: Source) -> Iterator[Sentence]:
    """One sentence a phrase."""
    return read_phrases(source, lambda: _phrases(source))
