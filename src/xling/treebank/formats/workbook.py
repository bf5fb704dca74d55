"""Excel's `.xlsx` and OpenDocument's `.ods`. Each sheet that holds a table of words is read."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from sys import intern
from typing import IO, Any

from xling.errors import XlingError
from xling.treebank.conll import Sentence, comment_line
from xling.treebank.formats.delimited import Cells
from xling.treebank.formats.roles import matching
from xling.treebank.formats.source import Source
from xling.treebank.formats.table_header import (
    data_rows,
    find_header,
    tag_column,
)
from xling.treebank.formats.table_rows import SAMPLED_ROWS, table_sentences

# Excel's 1,048,576 rows, in ten columns, unpack to about half of this.
MAX_UNPACKED_BYTES = 1 << 30
# A sheet is held as one rectangle, however few of its cells are filled.
MAX_CELLS = 50_000_000
_ZIP = b"PK\x03\x04"
_BLOCK, _OVERLAP = 1 << 22, 1 << 12
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
# A formula that failed, or that was never worked out, would read as an empty cell.
_FAILED_CELL = re.compile(
    rb'<c r="(\w+)"(?:[^<>]* t="e"|(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def recognise(source: Source) -> bool:
    """A zip archive."""
    return source.read_bytes(len(_ZIP)) == _ZIP


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _check_area(rows: int, columns: int, source: Source) -> None:
    if rows * columns > MAX_CELLS:
        raise source.error(None, f"a sheet spans more than {MAX_CELLS:,} cells, which is the limit")


def _check_sheet(stream: IO[bytes], source: Source) -> None:
    rows = columns = 0
    text = b""
    while block := stream.read(_BLOCK):
        text = text[-_OVERLAP:] + block
        if (b't="e"' in text or b"<f>" in text) and (failed := _FAILED_CELL.search(text)):
            raise source.error(
                None,
                f"cell {failed[1].decode()} holds a formula with no value, such as #NAME?; "
                "to keep text that starts with - or =, type an apostrophe before it",
            )
        if cells := _FILLED_CELL.findall(text):
            letters, numbers = zip(*cells, strict=True)
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, set(letters)))
        _check_area(rows, columns, source)


def _check_archive(content: bytes, source: Source) -> None:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES >> 30} GB"
            cause = f"the workbook unpacks to more than {limit}, which is the limit"
            raise source.error(None, cause)
        if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
            raise source.error(
                None, "this is a zip archive or a document, not an .xlsx or .ods workbook"
            )
        # Reading each member to its end also proves that its stated size is true.
        for member in members:
            with archive.open(member) as stream:
                _check_sheet(stream, source)


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def read_sheets(source: Source) -> dict[str, list[Cells]]:
    """Each sheet's rows as text, by the sheet's name."""
    from python_calamine import CalamineWorkbook

    content = source.read_bytes(MAX_UNPACKED_BYTES)
    try:
        _check_archive(content, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        for sheet in sheets.values():
            _check_area(sheet.height, sheet.width, source)
        return {
            name: [
                (number, [intern(_text(cell)) for cell in row])
                for number, row in enumerate(sheet.to_python(), sheet.start[0] + 1)
            ]
            for name, sheet in sheets.items()
            if sheet.start
        }
    except (XlingError, KeyboardInterrupt, MemoryError):
        raise
    # The reader is written in Rust, whose panics are no `Exception`.
    except BaseException as error:
        raise source.error(None, f"the workbook is damaged, or is no table: {error}") from None


def _is_table(rows: list[Cells], source: Source) -> bool:
    sample = data_rows(list(islice(rows, SAMPLED_ROWS)))
    return find_header(sample, source) is not None or tag_column(sample, source) is not None


def _tables(source: Source) -> list[tuple[str, Source, list[Cells]]]:
    sheets = {
        name: rows for name, rows in read_sheets(source).items() if data_rows(rows[:SAMPLED_ROWS])
    }
    if wanted := source.fields.get("sheet"):
        if (name := matching(wanted, sheets)) is None:
            raise source.error(None, f"there is no sheet {wanted!r}; found: {', '.join(sheets)}")
        chosen = [name]
    else:
        chosen = [name for name in sheets if _is_table(sheets[name], source)] or list(sheets)[:1]
        if others := [name for name in sheets if name not in chosen]:
            source.say(f"left out the sheets with no words and tags: {', '.join(others)}")
    if len(chosen) > 1:
        source.say(f"read the sheets {', '.join(chosen)}; choose one with --fields sheet=NAME")
    return [
        (name, replace(source, name=f"{source.name}[{name}]", _memory={}), sheets[name])
        for name in chosen
    ]


def read(source: Source) -> Iterator[Sentence]:
    """The sheets' sentences. Where there are several sheets, each is a document."""
    tables = source.remember("tables", lambda: _tables(source))
    for name, sheet, rows in tables:
        if len(tables) > 1:
            yield Sentence([comment_line("newdoc id", name)])
        yield from table_sentences(rows, sheet)
