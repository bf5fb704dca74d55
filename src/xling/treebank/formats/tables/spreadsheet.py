"""A table saved as text, by a spreadsheet or by R: quoted cells, and columns in any order."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from xling.treebank.conll import Line, Sentence
from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables import across, sentence_rows
from xling.treebank.formats.tables.delimited import Cells, split_cells, split_rows, unquote
from xling.treebank.formats.tables.header import (
    data_rows,
    find_header,
    names_words_and_tags,
    numbers_sentences,
    tag_column,
)
from xling.treebank.formats.tables.rows import COLUMN_OF_ROLE, table_sentences

__all__ = ["Header", "has_ids", "read", "read_header", "recognise", "table_lines", "unquote"]

_SEPARATORS = "\t,;| "
_FIRST_CONLLU_ROW = re.compile(r"(1|1-\d+|0\.1)(\t[^\t]+){9}")


def _sample(source: Source, separator: str) -> list[Cells]:
    return data_rows([(n, split_cells(line, separator) or [line]) for n, line in source.head])


def _has_header(rows: list[Cells], separator: str, source: Source) -> bool:
    if (index := find_header(rows, source)) is None:
        return False
    cells = rows[index][1]
    # Spaces separate the words of any text, so every name must be known, or else quoted as by R.
    is_quoted = dict(source.head)[rows[index][0]].startswith('"')
    return separator != " " or is_quoted or all(role_of(cell, short=False) for cell in cells)


def _separator(source: Source) -> str | None:
    # MISC may hold anything, a header's names between bars too.
    if source.rows and _FIRST_CONLLU_ROW.fullmatch(source.rows[0][1]) and not source.fields:
        return None
    samples = {separator: _sample(source, separator) for separator in _SEPARATORS}
    for separator, rows in samples.items():
        if _has_header(rows, separator, source):
            return separator
    for separator in _SEPARATORS[:3]:
        if sentence_rows.are_glossed(samples[separator], source):
            return separator
    # Tabs with no header belong to other formats, unless the columns or sentences are numbered.
    is_numbered = any(name.isdigit() for name in source.fields.values())
    if 2 * sum("\t" in line for _, line in source.rows) > len(source.rows):
        rows = samples["\t"]
        has_names = numbers_sentences([cells[0].strip() for _, cells in rows])
        is_table = has_names and (tag_column(rows, source) or 0) > 1
        return "\t" if is_numbered or is_table else None
    for separator in ",;":
        rows = samples[separator]
        is_even = 2 * sum(len(cells) == len(rows[-1][1]) > 1 for _, cells in rows) > len(rows)
        has_pairs = any("/" in cell or " " in cell.strip() for _, c in rows[-1:] for cell in c)
        if is_even and (is_numbered or (tag_column(rows, source) is not None and not has_pairs)):
            return separator
    for separator in ",;":
        rows = [(n, split_cells(line, separator) or [line]) for n, line in source.head]
        # A spreadsheet fills each row with separators, as a text's commas do not.
        widths = {len(cells) for _, cells in samples[separator]}
        if len(widths) == 1 and across.format_of(rows, source):
            return separator
    return None


def recognise(source: Source) -> bool:
    """A header row with usual names or those of `--fields`, or a column of tags between commas."""
    return source.remember("separator", lambda: _separator(source)) is not None


def read(source: Source) -> Iterator[Sentence]:
    """The sentences. Columns of other names go into MISC."""
    separator = source.remember("separator", lambda: _separator(source)) or "\t"
    return table_sentences(split_rows(source.lines(), separator, source.name), source)


# xling itself no longer uses what follows, but earlier versions offered it.


class Header(NamedTuple):
    """The separator, each column's name, and the CoNLL column that it fills, if any."""

    separator: str
    names: list[str]
    columns: list[int | None]


def read_header(line: str) -> Header | None:
    """The line as a header row, if it names a column of words and one of tags."""
    for separator in _SEPARATORS:
        names = [name.strip() for name in split_cells(line.rstrip(separator), separator) or [""]]
        if names_words_and_tags(names):
            columns = [COLUMN_OF_ROLE.get(role_of(name, short=False) or "") for name in names]
            return Header(separator, names, columns)
    return None


def has_ids(header: Header) -> bool:
    """Whether the table numbers its words."""
    return COLUMN_OF_ROLE["id"] in header.columns


def table_lines(
    lines: Iterable[tuple[int, str]], name: str, header: Header, header_line: int
) -> Iterator[Line]:
    """The comments and CoNLL rows of the lines under a header, with None after each sentence."""
    rows = chain([(header_line, header.names)], split_rows(lines, header.separator, name))
    for sentence in table_sentences(rows, Source(name, list)):
        numbers = dict(zip(map(id, sentence.words), sentence.line_numbers, strict=True))
        yield from ((numbers.get(id(line), header_line), line) for line in sentence.lines)
        yield max(sentence.line_numbers, default=header_line), None
