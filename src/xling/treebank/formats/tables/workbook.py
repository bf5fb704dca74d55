"""Excel's `.xlsx` and OpenDocument's `.ods`. Each sheet that holds a table of words is read."""

import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from posixpath import basename
from sys import intern
from typing import IO, Any

from xling.errors import XlingError
from xling.treebank.conll import Sentence, comment_line
from xling.treebank.formats.igt.field_names import matching
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables import across, sentence_rows
from xling.treebank.formats.tables.delimited import Cells, Continued
from xling.treebank.formats.tables.display import (
    Display,
    Merge,
    column_number,
    read_displays,
    sheet_files,
)
from xling.treebank.formats.tables.header import (
    data_rows,
    find_header,
    tag_column,
)
from xling.treebank.formats.tables.rows import SAMPLED_ROWS, table_sentences

Sheets = dict[str, list[Cells]]
# Excel's 1,048,576 rows, in ten columns, unpack to about half of this.
MAX_UNPACKED_BYTES = 1 << 30
# A sheet is held as one rectangle, however few of its cells are filled.
MAX_CELLS = 50_000_000
_ZIP = b"PK\x03\x04"
_NOT_AS_SHOWN = "a date or a number is read without its format; to keep it as shown, make it text"
_BLOCK, _OVERLAP = 1 << 22, 1 << 12
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
# A formula that failed, or that was never worked out, would read as an empty cell.
_FAILED_CELL = re.compile(
    rb'<c r="(\w+)"(?:[^<>]* t="e"|(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def recognise(source: Source) -> bool:
    """A zip archive."""
    return source.read_bytes(len(_ZIP)) == _ZIP


def _check_area(rows: int, columns: int, source: Source) -> None:
    if rows * columns > MAX_CELLS:
        raise source.error(None, f"a sheet spans more than {MAX_CELLS:,} cells, which is the limit")


def _check_sheet(stream: IO[bytes], source: Source) -> str | None:
    """Refuse a sheet that is too large, and return its first failed cell."""
    rows = columns = 0
    text, first_failed = b"", None
    while block := stream.read(_BLOCK):
        text = text[-_OVERLAP:] + block
        if (b't="e"' in text or b"<f>" in text) and (failed := _FAILED_CELL.search(text)):
            first_failed = first_failed or failed[1].decode()
        if cells := _FILLED_CELL.findall(text):
            letters, numbers = zip(*cells, strict=True)
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(column_number, set(letters)))
        _check_area(rows, columns, source)
    return first_failed


def _check_archive(content: bytes, source: Source) -> dict[str | None, str]:
    """Refuse what is too large, and return the first failed cell of each sheet that has one."""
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
        failed = {}
        for member in members:
            with archive.open(member) as stream:
                if cell := _check_sheet(stream, source):
                    failed[basename(member.filename)] = cell
        files = sheet_files(archive, source) if failed else {}
        names = {basename(file): name for name, file in files.items()}
        return {names.get(file): cell for file, cell in failed.items()}


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def _fill_merged(table: list[list[str]], merged: Iterable[Merge]) -> None:
    """A cell that is merged with those below it counts in each of their rows that is not empty."""
    for (top, column), (bottom, _) in merged:
        if top < len(table) and column < len(table[top]) and table[top][column]:
            text = Continued(table[top][column])
            for cells in table[top + 1 : bottom + 1]:
                if any(cell and not isinstance(cell, Continued) for cell in cells):
                    cells[column] = text


def _rows(sheet: Any, display: Display, source: Source) -> list[Cells]:
    """The rows from A1, so that a column's number is that which the user sees."""
    table = []
    for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
        cells = [intern(_text(value)) for value in values]
        for column, value in enumerate(values):
            if isinstance(value, str | bool):
                continue
            if (shown := display.shown(row, column, value)) is None:
                source.note(_NOT_AS_SHOWN, row + 1)
            cells[column] = shown or cells[column]
        table.append(cells)
    _fill_merged(table, sheet.merged_cell_ranges or display.merged)
    return list(enumerate(table, 1))


def _load(source: Source) -> tuple[Sheets, dict[str | None, str]]:
    import zipfile

    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    content = source.read_bytes(MAX_UNPACKED_BYTES)
    try:
        failed = _check_archive(content, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        hidden = [s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible]
        if left_out := [name for name in hidden if "sheet" not in source.fields]:
            source.say(f"left out the hidden sheets: {', '.join(left_out)}", level=logging.INFO)
        sheets = {n: book.get_sheet_by_name(n) for n in book.sheet_names if n not in left_out}
        for sheet in sheets.values():
            _check_area(sheet.total_height + 1, sheet.total_width + 1, source)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            displays = read_displays(archive, source)
        texts = {
            name: _rows(sheet, displays.get(name, Display()), _of_sheet(source, name))
            for name, sheet in sheets.items()
            if sheet.start
        }
    except (XlingError, KeyboardInterrupt, MemoryError):
        raise
    # The reader is written in Rust, whose panics are no `Exception`.
    except BaseException as error:
        raise source.error(None, f"the workbook is damaged, or is no table: {error}") from None
    return texts, failed


def _of_sheet(source: Source, name: str) -> Source:
    return replace(source, name=f"{source.name}[{name}]", _memory={})


def read_sheets(source: Source, choose: Callable[[Sheets], list[str]] = list) -> Sheets:
    """The rows of the chosen sheets, as text."""
    sheets, failed = _load(source)
    chosen = choose(sheets)
    for name, cell in failed.items():
        if name is None or name in chosen:
            place = f"cell {cell} of the sheet {name!r}" if name else f"cell {cell}"
            raise source.error(
                None,
                f"{place} holds a formula with no value, such as #NAME?; "
                "to keep text that starts with - or =, type an apostrophe before it",
            )
    return {name: sheets[name] for name in chosen}


def _is_table(rows: list[Cells], source: Source) -> bool:
    sample = data_rows(list(islice(rows, SAMPLED_ROWS)))
    is_tagged = find_header(sample, source) is not None or tag_column(sample, source) is not None
    is_across = across.format_of(rows[:SAMPLED_ROWS], source) is not None
    return is_tagged or is_across or sentence_rows.are_glossed(sample, source)


def _choose(everything: Sheets, source: Source) -> list[str]:
    sheets = {name: rows for name, rows in everything.items() if data_rows(rows[:SAMPLED_ROWS])}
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
    return chosen


def _tables(source: Source) -> list[tuple[str, Source, list[Cells]]]:
    return [
        (name, _of_sheet(source, name), rows)
        for name, rows in read_sheets(source, lambda sheets: _choose(sheets, source)).items()
    ]


def read(source: Source) -> Iterator[Sentence]:
    """The sheets' sentences. Where there are several sheets, each is a document."""
    tables = source.remember("tables", lambda: _tables(source))
    for name, sheet, rows in tables:
        if len(tables) > 1:
            yield Sentence([comment_line("newdoc id", name)])
        yield from table_sentences(rows, sheet)
