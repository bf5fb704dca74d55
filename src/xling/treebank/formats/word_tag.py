"""Words and tags with no other columns: a pair on each line, `word/TAG` or `word_TAG`."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Literal

from xling.errors import InputError
from xling.treebank.conll import Line, Sentence, group_sentences, new_row, too_long
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.features.scripts import lacks_spaces
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import BLANK, Source, TagLookup
from xling.treebank.formats.tables.delimited import unquote
from xling.treebank.tagsets.ud import TAGS

# `slashed` has a sentence on each line; the others end one with a blank line.
Plain = Literal["pairs", "slashed", "slashed words"]
Words = list[tuple[str, str]]
_JOINERS = "/_"
_LONE_WORD = re.compile(r"[^\s,;]+|\S")
_NUMBERED_LINE = re.compile(r"\(?\d+[.)]?\t\S+(?: \S+){2,}\s*")
_FEWEST_LINES = 4


def pair_words(line: str, lookup: TagLookup) -> Words | None:
    """The line's word and tag, or None if it is a comment."""
    line = line.rstrip(BLANK)
    word, separator, tag = line.rpartition("\t" if "\t" in line else " ")
    word, tag = (word.strip(" "), tag.strip()) if separator else (line, "_")
    if line.startswith("#"):
        known, tabbed = lookup(tag) is not None, separator == "\t"
        if word == "#":
            is_word = (known or tag.isupper() or tag == "#") if tabbed else known and tag.isupper()
        else:
            is_word = len(word.split()) == 1 and (tabbed or known or tag.isupper())
        if not is_word:
            return None
    return [(unquote(word) if separator == "\t" else word, unquote(tag))]


def _word_and_tag(token: str, joiner: str, lookup: TagLookup) -> tuple[str, str]:
    word, _, tag = token.rpartition(joiner)
    is_number = tag[:1].isdigit() and word[-1:].isdigit()
    if not word or ((is_number or word.endswith(":/")) and lookup(tag) is None):
        return token, "_"
    return word, tag or "_"


def slashed_words(line: str, lookup: TagLookup, joiner: str = "/") -> Words | None:
    """The line's words and tags, or None if it is a comment. An untagged `1/2` is a word."""
    tokens = re.split("[ \t]+", line.strip(BLANK))
    words = [_word_and_tag(token, joiner, lookup) for token in tokens]
    if line.startswith("#") and lookup(words[0][1]) is None:
        tagged = [tag != "_" for _, tag in words]
        if not tagged[0] or 2 * sum(tagged) <= len(words) or words[0][1].islower():
            return None
    # Among tags in capitals, the end of `and/or` is no tag.
    if 2 * sum(tag.isupper() for _, tag in words) > len(words):
        for index, (_, tag) in enumerate(words):
            if tag.islower() and lookup(tag) is None:
                words[index] = (tokens[index], "_")
    return words


def plain_lines(
    lines: Iterable[tuple[int, str]], name: str, lookup: TagLookup, layout: Plain, joiner: str = "/"
) -> Iterator[Line]:
    """CoNLL rows, with each tag in UPOS."""
    position = 0
    for number, line in lines:
        if not line.strip(BLANK):
            position = 0
            yield number, None
            continue
        words = (
            pair_words(line, lookup) if layout == "pairs" else slashed_words(line, lookup, joiner)
        )
        if words is None:
            yield number, line
            continue
        if layout == "pairs" and _NUMBERED_LINE.fullmatch(line) and lookup(words[0][1]) is None:
            cause = "expected a word and its tag; if these are numbered sentences, drop the numbers"
            raise InputError(name, number, cause)
        if len(words) > MAX_SENTENCE_LENGTH:
            raise too_long(name, number)
        for word, tag in words:
            if "\t" in word:
                raise InputError(name, number, "expected two columns, a word and its tag")
            position += 1
            yield number, new_row(position, word, tag)
        if layout == "slashed":
            position = 0
            yield number, None


def _rows(source: Source) -> list[str]:
    """If every line starts with `#`, those that read as words are words."""
    return [line for _, line in source.rows] or [
        line
        for _, line in source.head
        if line.startswith("#")
        and (pair_words(line, source.lookup) or slashed_words(line, source.lookup))
    ]


def _is_pair(row: str, lookup: TagLookup) -> bool:
    if tabs := row.rstrip(BLANK).count("\t"):
        return tabs == 1
    *word, tag = row.split() or [""]
    return len(word) == 1 or (len(word) > 1 and tag.isupper() and lookup(word[-1]) is None)


def _layout(source: Source) -> tuple[Plain, str] | None:
    rows = _rows(source)
    tokens = [token for row in rows for token in row.split()]
    if not tokens or root_name(source):
        return None
    tags = {
        joiner: [_word_and_tag(token, joiner, source.lookup)[1] for token in tokens]
        for joiner in _JOINERS
    }
    joiner = min(_JOINERS, key=lambda one: tags[one].count("_"))
    tagged = sum(tag != "_" for tag in tags[joiner])
    known = sum(source.lookup(tag) is not None for tag in tags[joiner])
    is_partly_tagged = any(tag in TAGS and tag != "X" for tag in tags[joiner])
    if 2 * tagged > len(tokens) or 3 * known >= len(tokens) or is_partly_tagged:
        filled = [bool(line.strip(BLANK)) for _, line in source.head]
        blocks = sum(now and not before for before, now in pairwise([False, *filled]))
        in_blocks = 1 < blocks < sum(filled) and len(tokens) == len(rows)
        return "slashed words" if in_blocks else "slashed", joiner
    pairs = sum(_is_pair(row, source.lookup) for row in rows)
    if rows[0].rstrip(BLANK).count("\t") == 1 or 2 * pairs > len(rows):
        return "pairs", ""
    return ("pairs", "") if _is_a_word_a_line(rows, source.lookup) else None


def _has_tag(row: str, lookup: TagLookup) -> bool:
    tag = (row.split() or [""])[-1]
    looks_like_one = len(row.split()) == 2 and tag.isupper() and len(tag) > 1
    return _is_pair(row, lookup) and (lookup(tag) is not None or looks_like_one)


def _is_a_word_a_line(rows: list[str], lookup: TagLookup) -> bool:
    """Whether nearly all lines have one word, with a tag or without."""
    single = sum(bool(_LONE_WORD.fullmatch(row.strip())) or _has_tag(row, lookup) for row in rows)
    return len(rows) >= _FEWEST_LINES and 10 * single >= 9 * len(rows) and not lacks_spaces(rows)


def is_surely_meant(source: Source) -> bool:
    """Whether it is recognised by more than having two words a line, as running text may too."""
    if (layout := _layout(source)) is None:
        return False
    rows = _rows(source)
    mostly_tagged = 2 * sum(_has_tag(row, source.lookup) for row in rows) > len(rows)
    return layout[0] != "pairs" or mostly_tagged or _is_a_word_a_line(rows, source.lookup)


def recognise(source: Source) -> bool:
    """Most tokens end in a tag, or most lines are a word and a tag."""
    return _layout(source) is not None


def read(source: Source) -> Iterator[Sentence]:
    """The sentences."""
    layout, joiner = _layout(source) or ("pairs", "")
    lines = plain_lines(source.lines(), source.name, source.lookup, layout, joiner)
    return group_sentences(lines, source.name)
