"""A spreadsheet's export: a header row, quoted cells, and columns in any order."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xling.errors import InputError
from xling.treebank.conll import COLUMNS, DEPS, FORM, ID, LEMMA, MISC, UPOS, XPOS, Line, Row

_SENTENCE = -1
_NAMES = {name: index for index, name in enumerate(COLUMNS)} | {
    **dict.fromkeys(("WORD", "TOKEN"), FORM),
    **dict.fromkeys(("TAG", "POS", "UPOSTAG", "CPOSTAG"), UPOS),
    **dict.fromkeys(("XPOSTAG", "POSTAG"), XPOS),
    **dict.fromkeys(("SENTENCE", "SENTENCE_ID", "SENT", "SENT_ID"), _SENTENCE),
    "PHEAD": DEPS,
    "PDEPREL": MISC,
}
# A spreadsheet quotes a cell only if it holds a quote or a separator.
_QUOTED = re.compile(r'"(?=.*(?:"".|[,;\t]))((?:[^"]|"")*)"')


class Header(NamedTuple):
    """The separator, each column's name, and the CoNLL column that it fills, if any."""

    separator: str
    names: list[str]
    columns: list[int | None]


def unquote(cell: str) -> str:
    """A cell of a tab-separated export, as it was typed."""
    quoted = cell.startswith('"') and _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell


def read_header(line: str) -> Header | None:
    """The line as a header row, if it names a column of words and one of tags."""
    for separator in "\t,; ":
        names = [cell.strip(' "\u00a0') for cell in line.rstrip(separator).split(separator)]
        columns = [_NAMES.get(name.upper().replace(" ", "_").lstrip("#_")) for name in names]
        if names[0].isdigit() or (separator == " " and None in columns):
            continue
        if {FORM, UPOS} <= set(columns) and not (line.startswith("#") and columns[0] is None):
            return Header(separator, names, columns)
    return None


def _cells(line: str, header: Header, name: str, number: int) -> list[str]:
    if header.separator == "\t":
        cells = line.split("\t")
        if all(len(cell) > 1 and cell[0] == cell[-1] == '"' for cell in cells):
            return [cell[1:-1].replace('""', '"') for cell in cells]
        return [unquote(cell) for cell in cells]
    if header.separator == " ":
        return line.split()
    try:
        reader = csv.reader([line], delimiter=header.separator, skipinitialspace=True, strict=True)
        cells = next(reader, [])
    except csv.Error as error:
        cause = f"a quote is misplaced, or a cell holds a line break or is too long ({error})"
        raise InputError(name, number, cause) from None
    return cells


def _is_comment(cells: list[str], header: Header) -> bool:
    if not cells[0].startswith("#"):
        return False
    alone = not any(cells[1:]) and (len(cells) == 1 or "=" in cells[0] or " " in cells[0])
    return header.columns[0] != FORM or cells[0].startswith("# ") or alone


def _row(cells: list[str], header: Header, position: int) -> Row:
    row, extra = [str(position)] + ["_"] * (len(COLUMNS) - 1), []
    for column, name, cell in zip(header.columns, header.names, cells, strict=False):
        value = cell if column in (FORM, LEMMA) else cell.strip()
        if column is None and value:
            extra.append(f"{name or 'Index'}={value}".replace("|", r"\p"))
        elif column is not None and column != _SENTENCE:
            row[column] = value or "_"
    row[MISC] = "|".join([row[MISC]] * (row[MISC] != "_") + extra) or "_"
    return row


def table_lines(
    lines: Iterable[tuple[int, str]], name: str, header: Header, header_line: int
) -> Iterator[Line]:
    """The rows under a header. Columns of other names go into MISC."""
    for index, column in enumerate(header.columns):
        if column is not None and (first := header.columns.index(column)) != index:
            both = f"{header.names[first]!r} and {header.names[index]!r}"
            raise InputError(name, header_line, f"the columns {both} mean the same; rename one")
    keyed = header.columns.index(_SENTENCE) if _SENTENCE in header.columns else None
    position, sentence = 0, ""
    for number, line in lines:
        cells = _cells(line, header, name, number)
        if not "".join(cells).strip():
            position = 0
            yield number, None
        elif _is_comment(cells, header):
            yield number, cells[0] if line[0] == '"' else line.rstrip(header.separator).lstrip()
        elif any(cells[len(header.names) :]):
            cause = f"more cells than the header's {len(header.names)} columns"
            raise InputError(name, number, cause)
        elif "\t" in "".join(cells):
            raise InputError(name, number, "a cell holds a tab, which CoNLL-U cannot")
        else:
            key = "" if keyed is None else "".join(cells[keyed : keyed + 1]).strip()
            if key and key != sentence:
                if position:
                    yield number, None
                position, sentence = 0, key
            elif key and not position and not has_ids(header):
                cause = f"sentence {key!r} goes on after an empty row; remove the row, or rename it"
                raise InputError(name, number, cause)
            position += 1
            yield number, _row(cells, header, position)


def has_ids(header: Header) -> bool:
    """Whether the table is CoNLL-U itself, with its own ids and comments."""
    return ID in header.columns
