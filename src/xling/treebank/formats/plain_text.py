"""Words and tags with no other columns: a pair on each line, or `word/TAG`."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Literal

from xling.errors import InputError
from xling.treebank.conll import COLUMNS, UPOS, XPOS, Line, Row, too_long
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.formats.spreadsheet import unquote
from xling.treebank.tags import TAGS

BLANK = " \t\u00a0"
TagLookup = Callable[[str], int | None]
# `slashed` has a sentence on each line; the others end one with a blank line.
Plain = Literal["pairs", "slashed", "slashed words"]
Words = list[tuple[str, str]]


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


def slashed_words(line: str, lookup: TagLookup) -> Words | None:
    """The line's words and tags, or None if it is a comment."""
    parts = [token.rpartition("/") for token in re.split("[ \t]+", line.strip(BLANK))]
    words = [(word, tag or "_") if word else (slash + tag, "_") for word, slash, tag in parts]
    if line.startswith("#") and lookup(words[0][1]) is None:
        tagged = [tag != "_" for _, tag in words]
        if not tagged[0] or 2 * sum(tagged) <= len(words) or words[0][1].islower():
            return None
    return words


def plain_lines(
    lines: Iterable[tuple[int, str]], name: str, lookup: TagLookup, layout: Plain
) -> Iterator[Line]:
    """CoNLL rows. A known tag goes into UPOS in its usual spelling, and any other into XPOS."""
    position = 0
    for number, line in lines:
        if not line.strip(BLANK):
            position = 0
            yield number, None
            continue
        words = (pair_words if layout == "pairs" else slashed_words)(line, lookup)
        if words is None:
            yield number, line
            continue
        if len(words) > MAX_SENTENCE_LENGTH:
            raise too_long(name, number)
        for word, tag in words:
            if "\t" in word:
                raise InputError(name, number, "expected two columns, a word and its tag")
            position += 1
            row: Row = [str(position), word or "_"] + ["_"] * (len(COLUMNS) - 2)
            row[UPOS] = "_" if (known := lookup(tag)) is None else TAGS[known]
            row[XPOS] = "_" if row[UPOS] == tag else tag
            yield number, row
        if layout == "slashed":
            position = 0
            yield number, None
