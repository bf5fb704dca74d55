"""A user's mapping from another tagset to the universal tags."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping

from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.treebank.formats.tables.delimited import split_cells
from xling.treebank.io.encodings import read_lines
from xling.treebank.tagsets.ud import TAGS, tag_id

# A mapping, a file of pairs, `NN=NOUN,VB=VERB`, or `prague`.
TagMap = Mapping[str, str] | StrPath
PRAGUE = "prague"
# The universal tag is last and has no separator in it, so the other may be `,` or `=`.
_PAIR = re.compile(r'\s*"?(\S.*?)"?\s*[\s=,;]\s*"?([A-Za-z]+|\.)"?[\s,;]*')
_INLINE_PAIR = re.compile(r"\s*(\S+?)\s*=\s*([A-Za-z]+|\.)\s*(?:,|$)")

# The table of `xling tags`. A tag with no proposal has `UNDECIDED`, which maps nothing.
TABLE_COLUMNS = ("tag", "count", "examples", "universal")
UNDECIDED = "?"
_TABLE_HEADER = re.compile(r'"?tag"?([\t,;]) ?"?count"?\1 ?"?examples"?\1 ?"?universal', re.I)
# A spreadsheet would take a cell that starts like this for a formula, unless an apostrophe leads.
_FORMULA = re.compile("^(?='*[-+=@])")
_GUARD = re.compile("^'(?='*[-+=@])")


def table_line(cells: Iterable[str]) -> str:
    """A row of the table that `read_tag_map` reads back, safe to open in a spreadsheet."""
    guarded = (_FORMULA.sub("'", cell) for cell in cells)
    quoted = ('"' + cell.replace('"', '""') + '"' if '"' in cell else cell for cell in guarded)
    return "\t".join(quoted) + "\n"


def _unknown(tag: str) -> str:
    return f"{tag!r} is not a universal tag; the tags are {', '.join(TAGS)}"


def _inline_pairs(text: str) -> Iterator[tuple[str, str]]:
    position = 0
    while position < len(text):
        if not (pair := _INLINE_PAIR.match(text, position)):
            raise XlingError(f"cannot read the tag map at {text[position:]!r}; write NN=NOUN,…")
        yield pair[1], pair[2]
        position = pair.end()


def _table_pairs(lines: list[str], separator: str, path: StrPath) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(lines[1:], 2):
        cells = [cell.strip() for cell in split_cells(line, separator) or [line]]
        if not any(cells):
            continue
        if len(cells) < len(TABLE_COLUMNS):
            raise InputError(path, number, f"expected the columns {', '.join(TABLE_COLUMNS)}")
        if (universal := cells[TABLE_COLUMNS.index("universal")]) not in ("", UNDECIDED):
            yield number, _GUARD.sub("", cells[0]), universal


def _line_pairs(lines: list[str], path: StrPath) -> Iterator[tuple[int, str, str]]:
    first = True
    for number, line in enumerate(lines, 1):
        pair = _PAIR.fullmatch(line)
        tag = tag_id(pair[2]) if pair else None
        # `#` is a Penn Treebank tag as well as the start of a comment.
        is_comment = line.lstrip().startswith("#") and (not pair or tag is None or pair[1] != "#")
        if is_comment or not line.strip(" \t,;"):
            continue
        if not pair:
            raise InputError(path, number, "expected a tag and its universal tag, as in `NN NOUN`")
        is_header = first and tag is None and not pair[2].removeprefix("UPOS").isupper()
        first = False
        if not is_header:
            yield number, pair[1], pair[2]


def _read_file(path: StrPath) -> dict[str, str]:
    lines = list(read_lines(path))
    table = _TABLE_HEADER.match(lines[0]) if lines else None
    pairs = _table_pairs(lines, table[1], path) if table else _line_pairs(lines, path)
    mapping: dict[str, str] = {}
    for number, own, universal in pairs:
        if (tag := tag_id(universal)) is None:
            raise InputError(path, number, _unknown(universal))
        if mapping.setdefault(own, TAGS[tag]) != TAGS[tag]:
            raise InputError(path, number, f"{own!r} is mapped to two different tags")
    if not mapping and not table:
        raise InputError(path, 1, "the tag map is empty")
    return mapping


def read_tag_map(source: TagMap | None) -> TagMap | None:
    """A checked mapping, which can be used many times though it came through a pipe.

    None and `prague` stay as they are.
    """
    if source is None or source == PRAGUE:
        return source
    if isinstance(source, Mapping):
        pairs = dict(source)
    elif isinstance(source, str) and "=" in source and not os.path.exists(source):
        pairs = dict(_inline_pairs(source))
    else:
        return _read_file(source)
    for universal in pairs.values():
        if tag_id(str(universal)) is None:
            raise XlingError(f"in the tag map, {_unknown(universal)}")
    return pairs
