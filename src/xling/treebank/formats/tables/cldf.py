"""CLDF's table of examples, given itself or by its metadata file, which may rename its columns."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from xling.errors import InputError
from xling.treebank.conll import Sentence
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables import sentence_rows
from xling.treebank.formats.tables.delimited import split_cells, split_rows
from xling.treebank.formats.tables.rows import SAMPLED_ROWS
from xling.treebank.io.encodings import read_blocks

_TERMS = "cldf.clld.org/v1.0/terms.rdf#"
# For each role, CLDF's term, and the column's name where no metadata gives another.
_COLUMNS = {
    "sentence": ("id", "ID"),
    "text": ("primaryText", "Primary_Text"),
    "morph": ("analyzedWord", "Analyzed_Word"),
    "gloss": ("gloss", "Gloss"),
    "translation": ("translatedText", "Translated_Text"),
}
_DELIMITERS = ",;\t"


class _Table(NamedTuple):
    """The table's file, the column of each role, and what parts the words in a cell."""

    url: str
    roles: dict[str, str]
    separator: re.Pattern[str] = sentence_rows.SEPARATOR


_DEFAULT = _Table("", {role: name for role, (_, name) in _COLUMNS.items()})


def _described(table: dict[str, Any]) -> _Table:
    columns = table["tableSchema"]["columns"]
    by_term = {str(one.get("propertyUrl")).rpartition("#")[2]: one for one in columns}
    roles = {role: str(by_term[t]["name"]) for role, (t, _) in _COLUMNS.items() if t in by_term}
    if own := by_term.get("analyzedWord", {}).get("separator"):
        return _Table(str(table["url"]), roles, re.compile(f"\t|{re.escape(own)}"))
    return _Table(str(table["url"]), roles)


def _example_table(metadata: Source) -> _Table:
    try:
        tables = json.loads("".join(metadata.blocks()).lstrip("\ufeff"))["tables"]
        for table in tables:
            if table.get("dc:conformsTo", "").endswith("#ExampleTable"):
                return _described(table)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise metadata.error(line, f"the CLDF metadata is damaged: {error}") from None
    raise metadata.error(None, "this CLDF dataset has no table of examples")


def _is_metadata(source: Source) -> bool:
    return source.opening.lstrip().startswith("{") and _TERMS in source.opening


def _metadata_beside(source: Source) -> _Table | None:
    path = Path(source.path or "")
    for other in (
        sorted(path.parent.glob("*metadata.json")) if path.suffix in (".csv", ".tsv") else ()
    ):
        with suppress(InputError, OSError):
            table = _example_table(Source(str(other), partial(read_blocks, other)))
            if table.url == path.name:
                return table
    return None


def _header(source: Source, table: _Table) -> tuple[str, set[str]] | None:
    """What parts the header, and its names, if it has the table's columns of words.

    Examples that nobody has analysed have only their id, text and translation.
    """
    kinds = (("text", "morph"), ("sentence", "text", "translation"))
    wanted = [{table.roles[role] for role in roles if role in table.roles} for roles in kinds]
    for _, line in source.rows[:3]:
        for delimiter in _DELIMITERS:
            names = {cell.strip() for cell in split_cells(line, delimiter) or ()}
            if any(some <= names for some in wanted):
                return delimiter, names
    return None


def _table(source: Source) -> _Table:
    return source.remember("cldf", lambda: _metadata_beside(source) or _DEFAULT)


def recognise(source: Source) -> bool:
    """CLDF's metadata, or a header with the columns that it or the standard names."""
    return _is_metadata(source) or _header(source, _table(source)) is not None


def _table_file(metadata: Source, table: _Table) -> Source:
    """Only a file in the metadata's own folder is read."""
    path = Path(metadata.path or "").parent / table.url
    if re.search(r"[/\\:]", table.url) or not path.is_file():
        cause = f"the examples are in {table.url!r}, which is not beside this file"
        raise metadata.error(None, f"{cause}; give xling that table itself")
    blocks = partial(read_blocks, path)
    return replace(metadata, name=str(path), blocks=blocks, path=path, _memory={"cldf": table})


def read(source: Source) -> Iterator[Sentence]:
    """One sentence an example."""
    if _is_metadata(source):
        metadata = source
        source = metadata.remember("table", lambda: _table_file(metadata, _example_table(metadata)))
    table = _table(source)
    delimiter, names = _header(source, table) or (",", table.roles.values())
    roles = {role: name for role, name in table.roles.items() if name in names}
    rows = split_rows(source.lines(), delimiter, source.name)
    sample = list(islice(rows, SAMPLED_ROWS))
    layout = sentence_rows.layout_of(sample, source, roles, table.separator)
    return sentence_rows.read_rows(chain(sample, rows), layout, source) if layout else iter(())
