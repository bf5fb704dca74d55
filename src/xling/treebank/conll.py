"""Sentences in the ten CoNLL columns, kept as text so that they can be written back unchanged.

This is a fast path that also knows its line numbers. Tests hold it equal to the `conllu` library.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from xling.errors import InputError
from xling.treebank.corpus import MAX_SENTENCE_LENGTH

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
Row = list[str]
# A line's number and its content: a comment, ten cells, or None between sentences.
Line = tuple[int, str | Row | None]

WORD_IDS = [str(position + 1) for position in range(MAX_SENTENCE_LENGTH)]
_RANGE = re.compile(r"([1-9][0-9]{0,5})-([1-9][0-9]{0,5})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")


@dataclass(slots=True)
class Sentence:
    """`lines` holds every comment and row in order; `words` holds those rows that are words.

    `columns` is the header of a CoNLL-U Plus file. Its other cells follow the ten in each row.
    """

    lines: list[str | Row] = field(default_factory=list)
    words: list[Row] = field(default_factory=list)
    line_numbers: list[int] = field(default_factory=list)
    columns: tuple[str, ...] = ()

    def serialize(self) -> str:
        """The sentence as CoNLL-U, with its closing blank line."""
        comments, rows = self.comments_and_rows()
        if rows is self.words:
            return "\n".join([*comments, *map("\t".join, rows), "\n"])
        lines = [line if isinstance(line, str) else "\t".join(line) for line in self.lines]
        return "\n".join(lines) + "\n\n"

    def comments_and_rows(self) -> tuple[list[str], list[Row]]:
        """The two kinds of line. Where the words follow the comments, the rows are `words`."""
        others = len(self.lines) - len(self.words)
        comments = [line for line in self.lines[:others] if isinstance(line, str)]
        if len(comments) == others:
            return comments, self.words
        comments = [line for line in self.lines if isinstance(line, str)]
        return comments, [line for line in self.lines if not isinstance(line, str)]

    def other_rows(self) -> list[Row]:
        """The rows that are not words: multiword tokens and empty nodes."""
        rows = self.comments_and_rows()[1]
        return [] if rows is self.words else [row for row in rows if not row[ID].isdigit()]

    def empty_nodes(self) -> list[Row]:
        """The rows of the enhanced graph's empty nodes."""
        return [row for row in self.other_rows() if "." in row[ID]]

    def comment(self, key: str) -> str | None:
        """The value of the comment `# key = value`."""
        for line in self.lines:
            if isinstance(line, str):
                name, equals, value = line[1:].partition("=")
                if equals and name.strip() == key:
                    return value.strip()
        return None


def squeeze(text: str) -> str:
    """The text on one line, with single spaces."""
    return " ".join(text.split())


def new_row(position: int, form: str, tag: str = "_") -> Row:
    """A word's row, with the tag as the user wrote it."""
    return [str(position), form or "_", "_", tag or "_", "_", "_", "_", "_", "_", "_"]


def attribute_name(name: str) -> str:
    """A field's name, fit to stand before the `=` of a comment or of MISC."""
    return re.sub(r"[\s=|]+", "_", name.strip())


def comment_line(key: str, value: str) -> str:
    """The comment `# key = value`."""
    return f"# {key} = {squeeze(value)}"


def add_misc(row: Row, name: str, value: str) -> None:
    """Add an attribute to MISC. A bar in the value is written as UD escapes it."""
    attribute = name + "=" + value.replace("|", r"\p")
    row[MISC] = attribute if row[MISC] == "_" else f"{row[MISC]}|{attribute}"


def remove_misc(row: Row, name: str) -> None:
    """Take an attribute out of MISC."""
    kept = [part for part in row[MISC].split("|") if not part.startswith(f"{name}=")]
    row[MISC] = "|".join(kept) or "_"


def misc_value(misc: str, name: str) -> str | None:
    """The value of an attribute in a MISC cell."""
    _, found, rest = f"|{misc}".partition(f"|{name}=")
    return rest.partition("|")[0].replace(r"\p", "|") if found else None


def other_columns(columns: Iterable[str]) -> list[str]:
    """The names of the cells that follow the ten in a row of CoNLL-U Plus."""
    return [name for name in columns if name not in COLUMNS]


def too_long(name: str, line: int) -> InputError:
    """The error for a sentence past the length limit."""
    return InputError(
        name,
        line,
        f"this sentence has more than {MAX_SENTENCE_LENGTH} words, which is the limit; "
        "blank lines between sentences may be missing",
    )


def group_sentences(lines: Iterable[Line], name: str) -> Iterator[Sentence]:
    """Group lines into sentences and check their ids.

    Comments that no word follows come out as a sentence without words.
    """
    sentence = Sentence()
    range_end = range_line = empty_nodes = last_row = 0
    for number, line in lines:
        count = len(sentence.words)
        if line is None:
            if range_end > count:
                raise InputError(name, range_line, "this multiword token runs past the last word")
            if last_row and not count:
                raise InputError(name, last_row, "this sentence has no words")
            if sentence.lines:
                yield sentence
                sentence = Sentence()
            range_end = empty_nodes = last_row = 0
            continue
        sentence.lines.append(line)
        if isinstance(line, str):
            continue
        last_row = number
        if count < MAX_SENTENCE_LENGTH and line[ID] == WORD_IDS[count]:
            sentence.words.append(line)
            sentence.line_numbers.append(number)
            empty_nodes = 0
        elif count == MAX_SENTENCE_LENGTH:
            raise too_long(name, sentence.line_numbers[0])
        elif span := _RANGE.fullmatch(line[ID]):
            first, last = int(span[1]), int(span[2])
            if first != count + 1 or last < first or first <= range_end:
                cause = f"multiword token {line[ID]} is misplaced, reversed or overlaps another"
                raise InputError(name, number, f"{cause}; the next word has id {count + 1}")
            range_end, range_line = last, number
        elif _EMPTY_NODE.fullmatch(line[ID]):
            empty_nodes += 1
            if line[ID] != (expected := f"{count}.{empty_nodes}"):
                raise InputError(name, number, f"empty node has id {line[ID]}, expected {expected}")
        else:
            hint = "; a blank line may be missing before it" if line[ID] == "1" else ""
            raise InputError(name, number, f"word has id {line[ID]!r}, expected {count + 1}{hint}")
