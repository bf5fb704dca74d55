"""A copy of the user's ELAN file, with the treebank's trees under its words."""

import codecs
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from typing import NamedTuple
from unicodedata import normalize

from xling.export.elan.matching import Match, match
from xling.export.elan.tiers import Slot, with_tree_tiers
from xling.export.selection import Selection, names_of
from xling.treebank.conll import FORM, Sentence
from xling.treebank.formats.igt.elan.eaf import located
from xling.treebank.formats.igt.elan.trees import TreeWord
from xling.treebank.io.document import TextFile
from xling.treebank.io.encodings import detect_encoding, open_bytes

# These keep a byte-order mark as a character, and so write it back as it was.
_BYTE_ORDERS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class Document(NamedTuple):
    """An ELAN file, the chosen sentences that found no place in it, and what else to tell."""

    text: str
    encoding: str
    unplaced: list[Sentence]
    warnings: list[str]


class _SourceWord(NamedTuple):
    """`anchor` is the id of its own annotation, or of its sentence's if it has none."""

    sentence: int
    anchor: str
    form: str
    is_alone: bool


def _forms(sentence: Sentence) -> list[str]:
    return [normalize("NFC", row[FORM]) for row in sentence.words]


def _source_words(file: TextFile) -> tuple[list[Sentence], list[_SourceWord]]:
    sentences, words = list[Sentence](), []
    for sentence, whole, anchors in located(file.source):
        sharing = Counter(anchors)
        for form, anchor in zip(_forms(sentence), anchors, strict=True):
            is_alone = bool(anchor) and sharing[anchor] == 1
            words.append(_SourceWord(len(sentences), anchor or whole, form, is_alone))
        sentences.append(sentence)
    return sentences, words


def _placed(
    selection: Selection, matches: list[Match | None], theirs: list[_SourceWord]
) -> Iterator[tuple[list[TreeWord], Match]]:
    """The chosen sentences. The rest of an annotation that was split gets its words' numbers."""
    chosen = set(selection.chosen)
    found = {index: place for index, place in enumerate(matches) if place}
    touched = {theirs[n].sentence for index in chosen & found.keys() for n in found[index].span}
    for index, place in found.items():
        if any(theirs[n].sentence in touched for n in place.span):
            words = [TreeWord.of(row) for row in selection.sentences[index].words]
            yield words if index in chosen else [TreeWord(w.form, w.number) for w in words], place


def _slots(
    placed: Iterator[tuple[list[TreeWord], Match]], theirs: list[_SourceWord]
) -> dict[str, Slot]:
    under: dict[_SourceWord, list[TreeWord]] = {}
    by_anchor: dict[str, list[TreeWord]] = {}
    for words, place in sorted(placed, key=lambda pair: pair[1].span.start):
        for source_word in theirs[place.span.start : place.span.stop]:
            under[source_word] = by_anchor.setdefault(source_word.anchor, [])
        for word, start in zip(words, place.starts, strict=True):
            under[theirs[start]].append(word)
    return {
        word.anchor: Slot(own, word.is_alone and [one.form for one in own] == [word.form])
        for word, own in under.items()
    }


def _decoded(file: TextFile) -> tuple[str, str]:
    with ExitStack() as stack:
        content = open_bytes(file.path, stack).read()
    encoding = _BYTE_ORDERS.get(content[:2]) or detect_encoding(content[:512], file.encoding)
    try:
        return content.decode(encoding), encoding
    except (LookupError, UnicodeError):
        raise file.source.error(
            None, "ELAN cannot open it with its stray bytes; mend them"
        ) from None


def annotated_copy(selection: Selection, file: TextFile) -> Document:
    """The file with the chosen sentences' trees."""
    sentences, theirs = _source_words(file)
    matches = list(match(selection.sentences, sentences))
    unplaced, reworded = [], []
    for index in sorted(selection.chosen):
        sentence, place = selection.sentences[index], matches[index]
        if place is None:
            unplaced.append(sentence)
        elif _forms(sentence) != [theirs[position].form for position in place.span]:
            reworded.append(sentence)
    if len(unplaced) == len(selection.chosen):
        raise file.source.error(None, "it has none of the treebank's sentences; check --source")
    warnings = []
    if unplaced:
        warnings.append(f"left out {len(unplaced)} that {file.name} lacks: {names_of(unplaced)}")
    if reworded:
        warnings.append(
            f"the words differ from those of {file.name} in {names_of(reworded)}; "
            "the treebank's own are on a tier below them"
        )
    text, encoding = _decoded(file)
    slots = _slots(_placed(selection, matches, theirs), theirs)
    return Document(with_tree_tiers(text, file.name, slots), encoding, unplaced, warnings)
