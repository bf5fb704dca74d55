"""The layouts that tagged text comes in, recognised and turned into CoNLL rows.

CoNLL-U and CoNLL-X; a spreadsheet's export with a header row; a word and its tag on each line;
a sentence on each line as `word/TAG`.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from xling.errors import InputError
from xling.treebank.conll import (
    COLUMNS,
    FORM,
    ID,
    UPOS,
    XPOS,
    Line,
    Row,
    Sentence,
    group_sentences,
    too_long,
)
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.tags import TAGS, tag_id

Numbered = Iterable[tuple[int, str]]
TagReader = Callable[[str], int | None]

_BLANK = " \t\u00a0"
_WIDTH = len(COLUMNS)
_HEADER_NAMES = {name: index for index, name in enumerate(COLUMNS)} | {
    **dict.fromkeys(("WORD", "TOKEN"), FORM),
    **dict.fromkeys(("TAG", "POS", "UPOSTAG", "CPOSTAG"), UPOS),
    **dict.fromkeys(("XPOSTAG", "POSTAG"), XPOS),
    "PHEAD": COLUMNS.index("DEPS"),
    "PDEPREL": COLUMNS.index("MISC"),
}
# A spreadsheet quotes a cell only if it holds a quote or a separator.
_QUOTED = re.compile(r'"((?:[^"]|"")*(?:""|[,;\t])(?:[^"]|"")*)"')


def _unquote(cell: str) -> str:
    quoted = cell.startswith('"') and _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell


def _is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith("#")


def _conll_lines(lines: Numbered, name: str, width: int) -> Iterator[Line]:
    """`width` is that of the first row, so that a file may leave out the last columns."""
    for number, line in lines:
        cells = line.split("\t")
        if len(cells) == _WIDTH and line[0].isdigit() and "" not in cells:
            yield number, cells
        elif not line.strip(_BLANK):
            yield number, None
        elif _is_comment(line):
            yield number, _unquote(line.rstrip("\t").lstrip(" "))
        elif any(cell.strip() for cell in cells[_WIDTH:]) or len(cells) < width:
            cause = f"expected {width} tab-separated columns, found {len(cells)}"
            raise InputError(name, number, cause)
        else:
            cells[ID] = cells[ID].strip()
            yield number, [cell or "_" for cell in cells[:_WIDTH]] + ["_"] * (_WIDTH - len(cells))


def _cells(line: str, separator: str) -> list[str]:
    if separator == "\t":
        return [_unquote(cell) for cell in line.split("\t")]
    return next(csv.reader([line], delimiter=separator), [])


def _header(line: str) -> tuple[str, list[str]] | None:
    """The separator and the column names, if the line is a table's header row."""
    for separator in "\t,;":
        names = [cell.strip(' "').upper() for cell in line.rstrip(separator).split(separator)]
        known = {_HEADER_NAMES.get(name) for name in names}
        if {FORM, UPOS} <= known and not names[0].isdigit():
            return separator, names
    return None


def _table_lines(lines: Numbered, name: str, separator: str, names: list[str]) -> Iterator[Line]:
    columns = [_HEADER_NAMES[column] for column in names]
    position = 0
    for number, line in lines:
        cells = _cells(line, separator)
        if not "".join(cells).strip(_BLANK):
            position = 0
            yield number, None
        elif cells[0].startswith("#") and (columns[0] == ID or not any(cells[1:])):
            yield number, separator.join(cells).rstrip(separator)
        elif any(cells[len(columns) :]):
            raise InputError(name, number, f"more cells than the header's {len(columns)} columns")
        else:
            position += 1
            row = [str(position)] + ["_"] * (_WIDTH - 1)
            for column, cell in zip(columns, cells, strict=False):
                row[column] = cell or "_"
            yield number, row


def _word_and_tag(line: str) -> tuple[str, str]:
    line = line.rstrip(_BLANK)
    word, separator, tag = line.rpartition("\t" if "\t" in line else " ")
    return (word.strip(" "), tag.strip()) if separator else (line, "_")


def _slashed(line: str) -> list[tuple[str, str]]:
    parts = [token.rpartition("/") for token in re.split("[ \t]+", line.strip(_BLANK))]
    return [(word, tag or "_") if word else (slash + tag, "_") for word, slash, tag in parts]


def _two_column_words(line: str, read_tag: TagReader) -> list[tuple[str, str]] | None:
    word, tag = _word_and_tag(line)
    if line.startswith("#") and (" " in word or "\t" in word or read_tag(tag) is None):
        return None
    return [(word, tag)]


def _slashed_words(line: str, read_tag: TagReader) -> list[tuple[str, str]] | None:
    words = _slashed(line)
    return None if line.startswith("#") and read_tag(words[0][1]) is None else words


def _plain_lines(lines: Numbered, name: str, read_tag: TagReader, slashed: bool) -> Iterator[Line]:
    position = 0
    for number, line in lines:
        if not line.strip(_BLANK):
            position = 0
            yield number, None
            continue
        words = (_slashed_words if slashed else _two_column_words)(line, read_tag)
        if words is None:
            yield number, line
            continue
        if len(words) > MAX_SENTENCE_LENGTH:
            raise too_long(name, number)
        for word, tag in words:
            if "\t" in word:
                raise InputError(name, number, "expected two columns, a word and its tag")
            position += 1
            row: Row = [str(position), word or "_"] + ["_"] * (_WIDTH - 2)
            known = read_tag(tag)
            row[UPOS] = tag if known is None else TAGS[known]
            row[XPOS] = "_" if row[UPOS] == tag else tag
            yield number, row
        if slashed:
            position = 0
            yield number, None


def _with_metadata(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Add the two comments that UD requires and that plain layouts have no place for."""
    for number, sentence in enumerate(sentences, 1):
        text = " ".join(row[FORM] for row in sentence.words)
        for key, value in (("text", text), ("sent_id", number)):
            if sentence.words and sentence.comment(key) is None:
                sentence.lines.insert(0, f"# {key} = {value}")
        yield sentence


def read_sentences(
    lines: Iterable[str], name: str, read_tag: TagReader = tag_id
) -> Iterator[Sentence]:
    """Yield the sentences of text in any known layout, which its first row decides."""
    numbered = enumerate(chain(lines, [""]), 1)
    seen: list[tuple[int, str]] = []
    number, first = 0, ""
    for number, line in numbered:
        seen.append((number, line))
        if line.strip(_BLANK) and not _is_comment(line):
            first = line
            break
    else:
        # Every line starts with `#`: all are comments, unless the first word is one.
        first = next((line for _, line in seen if _slashed_words(line, read_tag) and line), "")
    everything = chain(seen, numbered)

    if header := _header(first):
        separator, names = header
        if unknown := [column for column in names if column not in _HEADER_NAMES]:
            cause = f"unknown column {unknown[0]!r}; the columns are {', '.join(COLUMNS)}"
            raise InputError(name, number, cause)
        rows = _table_lines(chain(seen[:-1], numbered), name, separator, names)
        sentences = group_sentences(rows, name)
        return sentences if "ID" in names else _with_metadata(sentences)
    filled = first.rstrip(_BLANK).count("\t") + 1
    if (
        filled > UPOS
        or (first.count("\t") >= _WIDTH - 1 and first[0].isdigit())
        or not first.strip()
    ):
        width = min(first.count("\t") + 1, _WIDTH)
        return group_sentences(_conll_lines(everything, name, width), name)
    tokens = first.split()
    slashed = filled == 1 and 2 * sum("/" in token[1:] for token in tokens) > len(tokens)
    if slashed or filled == 2 or (len(tokens) == 2 and read_tag(tokens[1]) is not None):
        rows = _plain_lines(everything, name, read_tag, slashed)
        return _with_metadata(group_sentences(rows, name))
    if tokens[0] == "1" and len(tokens) > UPOS:
        raise InputError(name, number, "the columns must be separated by tabs")
    raise InputError(
        name,
        number,
        "found no tags; expected CoNLL-U, CoNLL-X, a table with a header row, "
        "a word and its tag on each line, or word/TAG",
    )
