"""Recognising the layout that tagged text comes in, and reading CoNLL-U and CoNLL-X."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from xling.errors import InputError
from xling.treebank.conll import COLUMNS, FORM, ID, UPOS, Line, Sentence, group_sentences
from xling.treebank.formats.plain_text import (
    BLANK,
    Plain,
    TagLookup,
    pair_words,
    plain_lines,
    slashed_words,
)
from xling.treebank.formats.spreadsheet import has_ids, read_header, table_lines, unquote
from xling.treebank.tags import tag_id

Numbered = tuple[int, str]
_WIDTH = len(COLUMNS)
_LOOK_AHEAD = 200


def _is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith("#")


def _conll_lines(lines: Iterable[Numbered], name: str, width: int, export: bool) -> Iterator[Line]:
    """`width` is that of the first row, so that a file may leave out the last columns."""
    for number, line in lines:
        cells = line.split("\t")
        if len(cells) == _WIDTH and cells[ID].isdigit() and "" not in cells and not export:
            yield number, cells
        elif not line.strip(BLANK):
            yield number, None
        elif _is_comment(line):
            yield number, unquote(line.rstrip("\t").lstrip(" "))
        elif any(cell.strip() for cell in cells[_WIDTH:]) or len(cells) < width:
            cause = f"expected {width} tab-separated columns, found {len(cells)}"
            raise InputError(name, number, cause)
        else:
            cells[ID] = cells[ID].strip()
            filled = [(unquote(cell) if export else cell) or "_" for cell in cells[:_WIDTH]]
            yield number, filled + ["_"] * (_WIDTH - len(cells))


def _is_export(lines: Sequence[str]) -> bool:
    """A spreadsheet pads blank lines and comments to the table's width."""
    padding = "\t" * (_WIDTH - 1)
    return any(line == padding or (_is_comment(line) and line.endswith(padding)) for line in lines)


def _plain_layout(lines: Sequence[str], rows: Sequence[str]) -> Plain | None:
    split = [row.split() for row in rows]
    tokens = [token for row in split for token in row]
    if 2 * sum("/" in token[1:] for token in tokens) > len(tokens):
        filled = "".join("w" if line.strip(BLANK) else " " for line in lines).split()
        in_blocks = len(filled) > 1 and any(a.strip() and b.strip() for a, b in pairwise(lines))
        return "slashed words" if in_blocks and len(tokens) == len(rows) else "slashed"
    tabs = [row.rstrip(BLANK).count("\t") for row in rows]
    paired = sum(
        count == 1 or (count == 0 and len(row) > 1 and (len(row) == 2 or row[-1].isupper()))
        for count, row in zip(tabs, split, strict=True)
    )
    return "pairs" if tabs[0] == 1 or 2 * paired > len(rows) else None


def _with_metadata(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Add the two comments that UD requires and that plain layouts have no place for."""
    for number, sentence in enumerate(sentences, 1):
        text = " ".join(row[FORM] for row in sentence.words)
        for key, value in (("text", text), ("sent_id", number)):
            if sentence.words and sentence.comment(key) is None:
                sentence.lines.insert(0, f"# {key} = {value}")
        yield sentence


def _read_table(
    start: Sequence[Numbered], rest: Iterator[Numbered], name: str
) -> Iterator[Sentence] | None:
    """A table, if its header has only comments, empty rows, a title or `sep=` above it."""
    titles = 0
    for index, (number, line) in enumerate(start):
        if header := read_header(line):
            comments = [above for above in start[:index] if _is_comment(above[1])]
            rows = table_lines(chain(comments, start[index + 1 :], rest), name, header, number)
            sentences = group_sentences(rows, name)
            return sentences if has_ids(header) else _with_metadata(sentences)
        text = line.strip(BLANK + ',;"')
        titles += bool(text) and not _is_comment(line)
        if titles > 2 or ("\t" in text and not _is_comment(line)):
            break
    return None


def read_sentences(
    lines: Iterable[str], name: str, lookup: TagLookup = tag_id
) -> Iterator[Sentence]:
    """Yield the sentences of text in any known layout, which its first rows decide."""
    numbered = enumerate(chain(lines, [""]), 1)
    start: list[Numbered] = []
    rows: list[Numbered] = []
    for entry in numbered:
        start.append(entry)
        if entry[1].strip(BLANK) and not _is_comment(entry[1]):
            rows.append(entry)
            if len(rows) == _LOOK_AHEAD:
                break
    if table := _read_table(start, numbered, name):
        return table
    # If every line starts with `#`, those that read as words are words.
    rows = rows or [
        (number, line)
        for number, line in start
        if line.startswith("#") and (pair_words(line, lookup) or slashed_words(line, lookup))
    ]
    (number, first), texts = rows[0] if rows else (0, ""), [line for _, line in start]
    everything = chain(start, numbered)

    filled = first.rstrip(BLANK).count("\t") + 1
    if not rows or filled > UPOS or (first.count("\t") >= _WIDTH - 1 and first[0].isdigit()):
        width = min(first.count("\t") + 1, _WIDTH)
        return group_sentences(_conll_lines(everything, name, width, _is_export(texts)), name)
    if layout := _plain_layout(texts, [line for _, line in rows]):
        return _with_metadata(group_sentences(plain_lines(everything, name, lookup, layout), name))
    if first.split()[:1] == ["1"] and len(first.split()) > UPOS:
        raise InputError(name, number, "the columns must be separated by tabs")
    raise InputError(
        name,
        number,
        "found no tags; expected CoNLL-U, CoNLL-X, word/TAG, a word and its tag on each line, "
        "or a table under a header row that names the columns `word` and `tag`",
    )
