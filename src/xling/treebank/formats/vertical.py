"""A word on each line with its tag and lemma: corpus managers' vertical files, and TreeTagger's."""

import re
from collections import Counter
from collections.abc import Iterator
from html import unescape
from itertools import pairwise

from xling.treebank.conll import (
    LEMMA,
    UPOS,
    Line,
    Row,
    Sentence,
    add_misc,
    comment_line,
    group_sentences,
    new_row,
)
from xling.treebank.formats.igt.field_values import (
    TAGGED_SHARE,
    are_glosses,
    is_uncapitalised,
    label_share,
    resemble,
    tag_share,
)
from xling.treebank.formats.source import BLANK, Source, is_comment
from xling.treebank.formats.tables.delimited import unquote
from xling.treebank.formats.tables.header import refuse_tags_in_a_row

_MARKUP = re.compile(r"\s*<([/?!]?)([A-Za-z][\w:.-]*)([^<>\t]*)>\s*")
_ATTRIBUTE = re.compile(r"""(?<![\w:.-])([\w:.-]+)\s*=\s*(["'])(.*?)\2""")
_SENTENCES = ("s", "sentence", "sent")
_UNITS = {"doc": "newdoc", "text": "newdoc", "p": "newpar"}
_GLUE, _LEMMA = "g", "Lemma"
# TreeTagger marks the end of a sentence by its tag alone.
_FINAL_TAGS = ("SENT", "FS", "$.")
# A number, or a word that has its tag with it.
_NO_WORD = re.compile(r"\d+|.+[/_].+")
_NEARLY_ALL, _MOSTLY = 0.9, 0.6


def _token_lines(source: Source) -> list[str]:
    return [line.rstrip(BLANK) for _, line in source.rows if not _MARKUP.fullmatch(line)]


def _are_columns(rows: list[list[str]], source: Source) -> bool:
    """Whether the rows are a word and its gloss, or a word, its tag and one thing more."""
    words, *others = zip(*rows, strict=True)
    if are_glosses(words) or 2 * sum(bool(_NO_WORD.fullmatch(one)) for one in words) > len(words):
        return False
    tagged = sum(tag_share(column, source.lookup) > _MOSTLY for column in others)
    if len(others) > 1 or tagged:
        return len(others) == 2 and tagged == 1
    # Printed examples of two words have labels too, but never in their first line.
    lines = [line for _, line in source.head if not is_comment(line)]
    firsts = [line for above, line in pairwise(["", *lines]) if not above.strip()]
    return are_glosses(others[0]) and label_share(" ".join(firsts).split()) > 0


def spaces_between_columns(source: Source) -> str | None:
    """The pattern of the spaces that part nearly every line into columns, if no tabs do."""
    lines = _token_lines(source)
    for spaces in () if any("\t" in line for line in lines) else ("  +", " +"):
        rows = [re.split(spaces, line.strip()) for line in lines]
        width = _width(rows)
        even = [cells for cells in rows if len(cells) == width]
        if width > 1 and len(even) >= _NEARLY_ALL * len(rows) > 1 and _are_columns(even, source):
            return spaces
    return None


def _token_rows(source: Source) -> list[list[str]]:
    separator = spaces_between_columns(source) or "\t"
    return [re.split(separator, line.lstrip(" ")) for line in _token_lines(source)]


def _has_markup(source: Source) -> bool:
    return any(_MARKUP.fullmatch(line) for _, line in source.rows)


def _width(rows: list[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 0


def _tag_column(rows: list[list[str]], source: Source) -> int | None:
    """That with most known tags; or else the second, unless it holds glosses."""
    width = _width(rows)
    columns = list(zip(*(cells for cells in rows if len(cells) == width), strict=True))[1:]
    shares = [tag_share(values, source.lookup) for values in columns]
    if max(shares) >= TAGGED_SHARE:
        return shares.index(max(shares)) + 1
    if width > 2:
        refuse_tags_in_a_row([(n, line.split("\t")) for n, line in source.rows], source)
    if not are_glosses(columns[0]):
        return 1
    return 2 if width > 2 and not resemble([cells[0] for cells in rows], columns[1]) else None


def recognise(source: Source) -> bool:
    """Three columns or more; or two, with markup, TreeTagger's end of a sentence, or glosses."""
    rows = _token_rows(source)
    if _width(rows) == 2:
        has_ends = any(cells[-1] == _FINAL_TAGS[0] for cells in rows)
        return _has_markup(source) or has_ends or _tag_column(rows, source) is None
    return _width(rows) > 2


def _comments(element: str, attributes: str) -> Iterator[str]:
    values = {name: unescape(value) for name, _, value in _ATTRIBUTE.findall(attributes)}
    if element in _SENTENCES and "id" in values:
        yield comment_line("sent_id", values.pop("id"))
    elif element in _UNITS:
        unit = _UNITS[element]
        yield comment_line(f"{unit} id", values.pop("id")) if "id" in values else f"# {unit}"
    for name, value in values.items():
        yield comment_line(f"{element}_{name}", value)


def _other_columns(sample: list[list[str]], tag_column: int | None) -> dict[int, str]:
    """What the other columns hold. A lemma looks like its word, and a gloss does not."""
    words, *columns = zip(*sample, strict=True)
    keys: dict[int, str] = {}
    for index, values in enumerate(columns, 1):
        if index == tag_column:
            continue
        # TreeTagger has marks such as `<unknown>` and `@card@` for a lemma.
        stated = ["" if value[:1] in "<@_" else value for value in values]
        if resemble(words, stated) or not any(stated):
            is_segmented = sum(
                v.count("-") > w.count("-") for w, v in zip(words, values, strict=True)
            )
            key = "MSeg" if 4 * is_segmented > len(words) else _LEMMA
        else:
            is_prose = 2 * sum(is_uncapitalised(value[:1]) for value in stated) > len(stated)
            key = "Gloss" if are_glosses(stated) or is_prose else ""
        keys[index] = key if key and key not in keys.values() else f"Column{index + 1}"
    return keys


def _row(position: int, cells: list[str], tag_column: int | None, keys: dict[int, str]) -> Row:
    row = new_row(position, cells[0], cells[tag_column] if tag_column else "_")
    for column, key in keys.items():
        if key == _LEMMA:
            row[LEMMA] = cells[column] or "_"
        elif cells[column]:
            add_misc(row, key, cells[column])
    return row


def _lines(source: Source) -> Iterator[Line]:
    sample = _token_rows(source)
    width = _width(sample)
    tag_column = _tag_column(sample, source)
    keys = _other_columns([cells for cells in sample if len(cells) == width], tag_column)
    is_escaped, in_sentence = _has_markup(source), False
    separator = re.compile(spaces_between_columns(source) or "\t")
    kind = "tab" if separator.pattern == "\t" else "space"
    position, last, number = 0, None, 0
    for number, line in source.lines():
        cells = [unquote(cell.strip(" ")) for cell in separator.split(line.strip(" "))]
        if markup := _MARKUP.fullmatch(line):
            mark, element = markup[1], markup[2].lower()
            if element in _SENTENCES or (element in _UNITS and not in_sentence):
                in_sentence = element in _SENTENCES and not mark
                if position:
                    yield number, None
                position = 0
            if element == _GLUE and last:
                add_misc(last, "SpaceAfter", "No")
                last = None
            elif not mark:
                yield from ((number, comment) for comment in _comments(element, markup[3]))
        elif not any(cells):
            if not in_sentence:
                position = 0
                yield number, None
        elif is_comment(line) and kind == "space":
            yield number, line.strip()
        elif is_comment(line) and not any(cells[1:]):
            yield number, cells[0].lstrip('"')
        elif len(cells) < width or any(cells[width:]):
            raise source.error(
                number, f"expected {width} {kind}-separated columns, found {len(cells)}"
            )
        else:
            position += 1
            if is_escaped:
                cells = [unescape(cell) if cell.endswith(";") else cell for cell in cells]
            yield number, (last := _row(position, cells[:width], tag_column, keys))
            if last[UPOS] in _FINAL_TAGS and not in_sentence:
                position = 0
                yield number, None
    yield number, None


def read(source: Source) -> Iterator[Sentence]:
    """The sentences. The first column holds the words, and the tags' is found by its content."""
    return group_sentences(_lines(source), source.name)
