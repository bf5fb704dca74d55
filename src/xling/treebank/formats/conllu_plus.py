"""CoNLL-U Plus, whose first line names its columns. It is written back with them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from tempfile import TemporaryFile

from xling.treebank.conll import COLUMNS, ID, Line, Sentence, group_sentences, other_columns
from xling.treebank.formats.conllu import Layout, conll_lines, is_export
from xling.treebank.formats.source import Source, is_comment

_HEADER = re.compile(r"\s*#\s*global\.columns\s*=(.*)", re.IGNORECASE)


def _declared(line: str) -> tuple[str, ...]:
    names = header[1].split() if (header := _HEADER.match(line)) else []
    return tuple(name.upper() if name.upper() in COLUMNS else name for name in names)


def _header(source: Source) -> tuple[int, tuple[str, ...]]:
    for number, line in source.head:
        if columns := _declared(line):
            return number, columns
        if line.strip() and not is_comment(line):
            break
    return 1, COLUMNS


def recognise(source: Source) -> bool:
    """A header that names other columns than CoNLL-U's ten."""
    return _header(source)[1] != COLUMNS


def _places(columns: Sequence[str]) -> tuple[int, ...]:
    order = [*COLUMNS, *other_columns(columns)]
    return tuple(map(order.index, columns))


def _lines(source: Source, columns: tuple[str, ...]) -> Iterator[Line]:
    position = 0
    layout = Layout(_places(columns), is_export(source))
    for number, line in conll_lines(source.lines(), source, layout):
        if isinstance(line, str) and (declared := _declared(line)):
            if declared != columns:
                raise source.error(number, "this header names other columns than the first")
            continue
        if line is None:
            position = 0
        elif isinstance(line, list) and "ID" not in columns:
            position += 1
            line[ID] = str(position)
        yield number, line


def read(source: Source) -> Iterator[Sentence]:
    """The sentences, with the file's other columns after the ten."""
    number, columns = _header(source)
    if len(set(columns)) < len(columns) or "FORM" not in columns:
        raise source.error(number, "global.columns must name FORM, and no column twice")
    for sentence in group_sentences(_lines(source, columns), source.name):
        sentence.columns = columns
        yield sentence


def serialize(sentences: Iterable[Sentence], columns: Sequence[str]) -> Iterator[str]:
    """The file's text, in its own columns and then any of the ten that have been filled since."""
    absent = {place for place, name in enumerate(COLUMNS) if name not in columns}
    filled: set[int] = set()
    # The header comes first, but is known last.
    with TemporaryFile("w+", encoding="utf-8", newline="\n") as spool:
        for sentence in sentences:
            filled.update(p for p in absent - filled for row in sentence.words if row[p] != "_")
            spool.write(sentence.serialize())
        names = [*columns, *(COLUMNS[place] for place in sorted(filled))]
        if ID in filled:
            names.sort(key=lambda name: name != "ID")
        places = _places(names)
        yield f"# global.columns = {' '.join(names)}\n"
        spool.seek(0)
        for line in spool:
            if line[0] in "#\n":
                yield line
            else:
                cells = line[:-1].split("\t")
                yield "\t".join([cells[place] for place in places]) + "\n"
