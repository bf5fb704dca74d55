"""Interlinear text that runs across a sheet: a row of words, and their glosses in the row below."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from xling.treebank.conll import Sentence, squeeze
from xling.treebank.formats.igt.lines import labelled, printed
from xling.treebank.formats.source import Format, Source
from xling.treebank.formats.tables.delimited import Cells
from xling.treebank.formats.tables.header import data_rows, find_header, tag_column


def _as_text(rows: Iterable[Cells], source: Source) -> Source:
    """The rows as lines with tabs, each at its own number."""
    lines: list[str] = []
    for number, cells in rows:
        lines += [""] * (number - 1 - len(lines))
        lines.append("\t".join(map(squeeze, cells)).rstrip("\t"))
    return replace(source, blocks=lambda: ["\n".join(lines)])


def format_of(sample: Sequence[Cells], source: Source) -> Format | None:
    """The format that the rows would have as lines, if they are no table of words."""
    text, rows = _as_text(sample, source), data_rows(sample)
    if not any(len(cells) > 1 for _, cells in rows):
        return None
    if labelled.recognise(text):
        return labelled
    has_columns = find_header(rows, source) is not None or tag_column(rows, source) is not None
    return printed if not has_columns and printed.recognise(text) else None


def read_rows(rows: Iterable[Cells], chosen: Format, source: Source) -> Iterator[Sentence]:
    """The sentences, as that format reads them."""
    return chosen.read(_as_text(rows, source))
