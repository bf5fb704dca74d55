"""Lines of text as rows of cells, quoted as spreadsheets and R quote them."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from xling.errors import InputError
from xling.treebank.formats.source import Numbered

# A row's line, and its cells.
Cells = tuple[int, list[str]]
# A spreadsheet quotes a cell only if it holds a quote or a separator.
_QUOTED = re.compile(r'"(?=.*(?:"".|[,;\t]))((?:[^"]|"")*)"')
# R quotes all text, and leaves numbers and NA bare.
_FROM_R = re.compile(r'"(.*)"|([-0-9.e+]*|NA|TRUE|FALSE)')
_MOST_LINES_IN_A_CELL = 50


class Continued(str):
    """The text of a merged cell, in a row below its first."""


def unquote(cell: str) -> str:
    """A cell of a tab-separated export, as it was typed."""
    quoted = cell.startswith('"') and _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell


def _split_at_tabs(line: str) -> list[str]:
    cells = line.split("\t")
    if '"' not in line:
        return cells
    matches = [match for cell in cells if (match := _FROM_R.fullmatch(cell))]
    if len(matches) < len(cells):
        return [unquote(cell) for cell in cells]
    return [re.sub(r'["\\]"', '"', match[1] or match[2] or "") for match in matches]


def _with_quoted_tabs(line: str, width: int) -> list[str] | None:
    """The cells, if there are as many as the header's once quotes may hold tabs, as in CLDF."""
    with suppress(csv.Error):
        if len(cells := next(csv.reader([line], delimiter="\t", strict=True))) == width:
            return cells
    return None


def split_cells(line: str, separator: str) -> list[str] | None:
    """The line's cells, or None if its quotes do not pair up."""
    if separator == "\t":
        return _split_at_tabs(line)
    if separator == " " and not line.startswith('"'):
        return line.split()
    for escape in (None, "\\"):
        try:
            reader = csv.reader(
                [line], delimiter=separator, skipinitialspace=True, strict=True, escapechar=escape
            )
            return next(reader, [])
        except csv.Error:
            continue
    return None


def split_rows(lines: Iterable[Numbered], separator: str, name: str) -> Iterator[Cells]:
    """The rows of a table. A quoted cell may run over several lines, and a comment is one cell."""
    rest, width = iter(lines), 0
    for number, line in rest:
        if line.startswith("# ") and ("=" in line or separator not in line.rstrip(separator)[2:]):
            yield number, [line.rstrip(separator)]
            continue
        cells = split_cells(line, separator)
        if cells is None:
            for _, more in islice(rest, _MOST_LINES_IN_A_CELL):
                line += "\n" + more
                if (cells := split_cells(line, separator)) is not None:
                    break
            else:
                raise InputError(name, number, "a quote is misplaced, or a cell is too long")
        if separator == "\t" and len(cells) > width and '"' in line:
            cells = _with_quoted_tabs(line, width) or cells
        width = max(width, len(cells))
        yield number, cells
