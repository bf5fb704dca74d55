"""The XML of the Pangloss collection: a `TEXT` of sentences `S`, words `W` and morphs `M`."""

from collections.abc import Iterable, Iterator
from itertools import islice
from operator import itemgetter

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import phrase_of
from xling.treebank.formats.igt.model import DOCUMENT, SENT_ID, SPEAKER, Phrase, Values, Word
from xling.treebank.formats.igt.morphs import by_hyphens, word_form
from xling.treebank.formats.igt.recording import heard_at, milliseconds
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def recognise(source: Source) -> bool:
    """XML whose root is `TEXT`, with sentences."""
    return root_name(source) == "TEXT" and ("<S " in source.opening or "<S>" in source.opening)


def _values(element: Element, level: str) -> Values:
    """Its form and then its other fields, named as FLEx's are: `word-txt`, `word-gls-fr`."""
    first, *others = element.named("FORM") or [Element("FORM", {}, element.line)]
    values = [(f"{level}-txt", first.text)]
    values += [(f"{level}-spelling-{one.attributes.get('kindOf', 2)}", one.text) for one in others]
    for one in element.named("TRANSL"):
        language = one.attributes.get(_LANGUAGE) or one.attributes.get("lang", "")
        values.append((f"{level}-gls-{language}".rstrip("-"), one.text))
    values += [("note", one.attributes.get("message", one.text)) for one in element.named("NOTE")]
    kinds = ("class", "sclass")
    values += [(f"{level}-{k}-attribute", v) for k, v in element.attributes.items() if k in kinds]
    return tuple(values)


def _word(own: Values, parts: Iterable[Element]) -> Word:
    """A word may have only its morphs' forms."""
    morphs = tuple(_values(one, "morph") for one in parts)
    (name, form), *rest = own
    return Word(((name, form or word_form([morph[0][1] for morph in morphs])), *rest), morphs)


def _words(sentence: Element) -> list[tuple[int, Word]]:
    """Those that are not empty. Morphs that are in no word join by their hyphens."""
    words = [(w.line, _word(_values(w, "word"), w.named("M"))) for w in sentence.named("W")]
    morphs = iter(sentence.named("M"))
    for forms in by_hyphens([_values(one, "morph")[0][1] or "_" for one in sentence.named("M")]):
        parts = list(islice(morphs, len(forms)))
        words.append((parts[0].line, _word((("word-txt", ""),), parts)))
    words.sort(key=itemgetter(0))
    return [
        (n, w) for n, w in words if any(text for one in (w.values, *w.morphs) for _, text in one)
    ]


def _phrase(element: Element, heading: Values, sound: str, source: Source) -> Phrase:
    audio = next((one.attributes for one in element.named("AUDIO")), {})
    times = [milliseconds(audio.get(key, ""), unit=1000) for key in ("start", "end")]
    get, own = element.attributes.get, _values(element, "phrase")
    values = (*heading, (SENT_ID, get("id", "")), *own, (SPEAKER, get("who", "")))
    values += heard_at(sound, *times)
    if words := _words(element):
        return Phrase(element.line, values, [word for _, word in words], [n for n, _ in words])
    bundle = (element.line, {"word-txt": own[0][1]})
    return phrase_of(element.line, values, [bundle], "word-txt", None, source)


def _phrases(source: Source) -> Iterator[Phrase]:
    heading: Values = ()
    sound = ""
    for element, (text, *_) in read_elements(source, ("HEADER", "S"), inline=("FOREIGN",)):
        if element.name == "HEADER":
            heading = tuple(("title", one.text) for one in element.named("TITLE"))
            sound = next((one.attributes.get("href", "") for one in element.named("SOUNDFILE")), "")
        else:
            yield _phrase(
                element, ((DOCUMENT, text.attributes.get("id", "")), *heading), sound, source
            )
            heading = ()


def read(source: Source) -> Iterator[Sentence]:
    """One sentence for each `S`."""
    return read_phrases(source, lambda: _phrases(source))
