"""A word on each line with its tag and lemma: corpus managers' vertical files, and TreeTagger's."""

import re
from collections import Counter
from collections.abc import Iterator
from html import unescape

from xling.treebank.conll import (
    LEMMA,
    Line,
    Row,
    Sentence,
    add_misc,
    comment_line,
    group_sentences,
    new_row,
)
from xling.treebank.formats.igt.fields import TAGGED_SHARE, tag_share
from xling.treebank.formats.source import BLANK, Source, is_comment
from xling.treebank.formats.tables.delimited import unquote
from xling.treebank.formats.tables.header import refuse_tags_in_a_row

_MARKUP = re.compile(r"\s*<([/?!]?)([A-Za-z][\w:.-]*)([^<>\t]*)>\s*")
_ATTRIBUTE = re.compile(r"""(?<![\w:.-])([\w:.-]+)\s*=\s*(["'])(.*?)\2""")
_SENTENCES = ("s", "sentence", "sent")
_UNITS = {"doc": "newdoc", "text": "newdoc", "p": "newpar"}
_GLUE = "g"
# TreeTagger marks the end of a sentence by its tag alone.
_FINAL_TAGS = ("SENT", "FS", "$.")


def _token_rows(source: Source) -> list[list[str]]:
    lines = (line.rstrip(BLANK) for _, line in source.rows if not _MARKUP.fullmatch(line))
    return [line.split("\t") for line in lines]


def _has_markup(source: Source) -> bool:
    return any(_MARKUP.fullmatch(line) for _, line in source.rows)


def _width(rows: list[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 0


def recognise(source: Source) -> bool:
    """Three columns or more; or two, with markup or TreeTagger's end of a sentence."""
    rows = _token_rows(source)
    if _width(rows) == 2:
        return _has_markup(source) or any(cells[-1] == _FINAL_TAGS[0] for cells in rows)
    return _width(rows) > 2


def _comments(element: str, attributes: str) -> Iterator[str]:
    values = {name: unescape(value) for name, _, value in _ATTRIBUTE.findall(attributes)}
    if element in _SENTENCES and "id" in values:
        yield comment_line("sent_id", values.pop("id"))
    elif element in _UNITS:
        unit = _UNITS[element]
        yield comment_line(f"{unit} id", values.pop("id")) if "id" in values else f"# {unit}"
    for name, value in values.items():
        yield comment_line(f"{element}_{name}", value)


def _row(position: int, cells: list[str], tag_column: int) -> Row:
    row = new_row(position, cells[0], cells[tag_column])
    lemma_column = 2 if tag_column == 1 else 1
    for column, cell in enumerate(cells[1:], 1):
        if column == lemma_column:
            row[LEMMA] = cell or "_"
        elif column != tag_column and cell:
            add_misc(row, f"Column{column + 1}", cell)
    return row


def _lines(source: Source) -> Iterator[Line]:
    sample = _token_rows(source)
    width = _width(sample)
    shares = [
        tag_share([cells[column] for cells in sample if len(cells) == width], source.lookup)
        for column in range(1, width)
    ]
    if max(shares) < TAGGED_SHARE:
        refuse_tags_in_a_row([(n, line.split("\t")) for n, line in source.rows], source)
    tag_column = shares.index(max(shares)) + 1 if max(shares) >= TAGGED_SHARE else 1
    is_escaped, in_sentence = _has_markup(source), False
    position, last, number = 0, None, 0
    for number, line in source.lines():
        cells = [unquote(cell.strip(" ")) for cell in line.split("\t")]
        if markup := _MARKUP.fullmatch(line):
            mark, element = markup[1], markup[2].lower()
            if element in _SENTENCES or (element in _UNITS and not in_sentence):
                in_sentence = element in _SENTENCES and not mark
                if position:
                    yield number, None
                position = 0
            if element == _GLUE and last:
                add_misc(last, "SpaceAfter", "No")
                last = None
            elif not mark:
                yield from ((number, comment) for comment in _comments(element, markup[3]))
        elif not any(cells):
            if not in_sentence:
                position = 0
                yield number, None
        elif is_comment(line) and not any(cells[1:]):
            yield number, cells[0].lstrip('"')
        elif len(cells) < width or any(cells[width:]):
            raise source.error(
                number, f"expected {width} tab-separated columns, found {len(cells)}"
            )
        else:
            position += 1
            if is_escaped:
                cells = [unescape(cell) if cell.endswith(";") else cell for cell in cells]
            yield number, (last := _row(position, cells[:width], tag_column))
            if cells[tag_column] in _FINAL_TAGS and not in_sentence:
                position = 0
                yield number, None
    yield number, None


def read(source: Source) -> Iterator[Sentence]:
    """The sentences. The first column holds the words, and the tags' is found by its content."""
    return group_sentences(_lines(source), source.name)
