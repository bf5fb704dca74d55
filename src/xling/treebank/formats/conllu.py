"""CoNLL-U and CoNLL-X, perhaps without their last columns, and CoreNLP's seven columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    WORD_IDS,
    XPOS,
    Line,
    Row,
    Sentence,
    add_misc,
    group_sentences,
)
from xling.treebank.formats import word_tag
from xling.treebank.formats.igt.field_values import letters, resemble
from xling.treebank.formats.source import BLANK, Numbered, Source, is_comment
from xling.treebank.formats.tables.delimited import unquote
from xling.treebank.io.encodings import split_blocks

LOST_TABS = (
    "the columns must be separated by tabs, and these have spaces; if the text was copied from a "
    "page or a message, download the file itself"
)
_WIDTH = len(COLUMNS)
_PADDING = "\t" * (_WIDTH - 1)
_ONLY_IDS = re.compile("[0-9.-]*")
_SPACED_ROW = re.compile(r"(?=.*\s[_0](\s|$))[ \xa0]*\d+([-.]\d+)?([ \xa0]+\S+){7,14}\s*")
_CORENLP = (ID, FORM, LEMMA, UPOS, MISC, HEAD, DEPREL)
_GLOSSED = (ID, FORM, MISC, UPOS)
_KEY_IN_MISC = {_CORENLP: "NER", _GLOSSED: "Gloss"}
_NUMBERED_PAIRS = (ID, FORM, UPOS)


class Layout(NamedTuple):
    """For each of the file's columns, its place in a row; and whether a spreadsheet saved it."""

    places: tuple[int, ...]
    is_export: bool


_ORDINARY = Layout(tuple(range(_WIDTH)), is_export=False)


def _lost_tabs(source: Source) -> bool:
    """Whether most rows are CoNLL's with spaces for tabs, as when copied from a web page."""
    return 2 * sum(bool(_SPACED_ROW.fullmatch(line)) for _, line in source.rows) > len(source.rows)


def recognise(source: Source) -> bool:
    """Rows of tab-separated columns that start with a word's number, or nothing but comments."""
    if not source.rows:
        return not word_tag.recognise(source)
    if _lost_tabs(source):
        return True
    rows = [line.rstrip(BLANK).split("\t") for _, line in source.rows]
    numbered = [cells for cells in rows if cells[ID].strip(' "')[:1].isdigit()]
    if 2 * len(numbered) < len(rows):
        return False
    width = max(map(len, numbered))
    return width > 3 or _PADDING[:4] in source.rows[0][1] or (width == 3 and rows[0][ID] == "1")


def is_export(source: Source) -> bool:
    """A spreadsheet pads blank lines and comments to the table's width."""
    return any(
        line == _PADDING or (is_comment(line) and line.endswith(_PADDING))
        for _, line in source.head
    )


def _is_corenlp(rows: list[Row]) -> bool:
    heads_come_early = all(row[FEATS].isdigit() and not row[HEAD].isdigit() for row in rows)
    entities = sum(row[XPOS] == "O" and row[FEATS] == "_" for row in rows)
    return heads_come_early or 2 * entities > len(rows)


def _has_glosses(rows: list[Row]) -> bool:
    """Whether what stands in the lemmas' place is a numbered table's glosses."""
    forms, lemmas = ([row[column] for row in rows] for column in (FORM, LEMMA))
    return any(map(letters, lemmas)) and not resemble(forms, lemmas)


def _layout(source: Source) -> Layout:
    """The width is that of most rows, so that a slip in the first is refused like any other."""
    rows = [line.split("\t") for _, line in source.rows]
    widths = Counter(min(len(cells), _WIDTH) for cells in rows)
    width = max(widths, key=lambda one: (widths[one], one), default=_WIDTH)
    places = tuple(range(width))
    if width == len(_CORENLP) and _is_corenlp([cells for cells in rows if len(cells) == width]):
        places = _CORENLP
    elif width == len(_GLOSSED) and _has_glosses([cells for cells in rows if len(cells) == width]):
        places = _GLOSSED
    elif width == len(_NUMBERED_PAIRS):
        places = _NUMBERED_PAIRS
    return Layout(places, is_export(source))


def conll_lines(lines: Iterable[Numbered], source: Source, layout: Layout) -> Iterator[Line]:
    """Comments and rows, with each cell in its place. A row of another width is refused."""
    width = len(layout.places)
    row_width = max(_WIDTH, max(layout.places) + 1)
    for number, line in lines:
        cells = line.split("\t")
        if not line.strip(BLANK):
            yield number, None
        elif is_comment(line):
            yield number, unquote(line.rstrip("\t").lstrip(" ")).lstrip(' "')
        elif len(cells) < width or "".join(cells[width:]).strip():
            cause = f"expected {width} tab-separated columns, found {len(cells)}"
            raise source.error(number, cause)
        else:
            row = ["_"] * row_width
            for place, cell in zip(layout.places, cells, strict=False):
                row[place] = (unquote(cell) if layout.is_export else cell) or "_"
            row[ID] = row[ID].strip()
            yield number, row


def _ordinary_sentence(text: str, first_line: int, name: str) -> Sentence | None:
    """The fast path: comments, and then rows of ten filled columns."""
    if "\t\t" in text or "\t\n" in text or "\n\t" in text or text.endswith("\t"):
        return None
    lines = text.split("\n")
    comments = 0
    for line in lines:
        if line[:1] != "#":
            break
        comments += 1
    rows = [line.split("\t") for line in lines[comments:]]
    ids = [row[ID] for row in rows if len(row) == _WIDTH]
    if len(ids) < len(rows) or not rows:
        return None
    everything: list[str | Row] = [*lines[:comments], *rows]
    if ids == WORD_IDS[: len(ids)]:
        numbers = range(first_line + comments, first_line + len(lines))
        return Sentence(everything, rows, list(numbers))
    if not _ONLY_IDS.fullmatch("".join(ids)):
        return None
    return next(group_sentences(enumerate([*everything, None], first_line), name))


def paragraphs(source: Source) -> Iterator[Numbered]:
    """The stretches of text between empty lines, each with its first line."""
    number = 1
    for text in chain.from_iterable(split_blocks(source.blocks(), "\n\n")):
        yield number, text
        number += text.count("\n") + 2


def read_paragraph(number: int, text: str, source: Source) -> Iterable[Sentence]:
    """The sentence in a paragraph of ten columns; or several, if a line of spaces parts them."""
    if sentence := _ordinary_sentence(text, number, source.name):
        return [sentence]
    rows = conll_lines(enumerate([*text.split("\n"), ""], number), source, _ORDINARY)
    return group_sentences(rows, source.name)


def _checked_narrow_rows(source: Source, layout: Layout) -> Iterator[Line]:
    for number, row in conll_lines(source.lines(), source, layout):
        if isinstance(row, list):
            if row[HEAD] != "_" and not row[HEAD].strip().isdigit():
                raise source.error(
                    number,
                    f"column {layout.places.index(HEAD) + 1} holds {row[HEAD]!r}, where CoNLL has "
                    "a head; add a header row that names the columns, such as ID, word, tag, gloss",
                )
            if (key := _KEY_IN_MISC.get(layout.places)) and row[MISC] != "_":
                value, row[MISC] = row[MISC], "_"
                add_misc(row, key, value)
        yield number, row


def read(source: Source) -> Iterator[Sentence]:
    """The sentences, with every cell as it stands."""
    if _lost_tabs(source):
        raise source.error(source.rows[0][0], LOST_TABS)
    layout = _layout(source)
    if len(layout.places) < _WIDTH:
        return group_sentences(_checked_narrow_rows(source, layout), source.name)
    if layout.is_export:
        return group_sentences(conll_lines(source.lines(), source, layout), source.name)
    return (one for n, text in paragraphs(source) for one in read_paragraph(n, text, source))
