"""What the editor writes into a treebank besides the annotation. docs/editor.md has the format."""

import re
from collections.abc import Iterable
from unicodedata import normalize
from zlib import crc32

from xling.treebank.conll import DEPS, FEATS, FORM, UPOS, Row, Sentence, remove_misc

FORMAT = 1
# Every comment of the editor's own starts with this, but for the status.
PREFIX = "xling_"
# The first sentence of the editor's treebank has this comment, with the format's number.
FORMAT_KEY = f"{PREFIX}format"
CHECKED = "# status = checked"
# The MISC attribute that lists a word's predicted columns, as in `Predicted=UPOS,FEATS`.
PREDICTED = "Predicted"
MISC_MARKS = (PREDICTED, "Confidence")
_CELL = re.compile(r"([0-9]{1,4}):([a-z_]+)")


def checksum(parts: Iterable[str]) -> str:
    """Eight digits by which some text is known again."""
    return f"{crc32(normalize('NFC', chr(9).join(parts)).encode()):08x}"


def tree_checksum(words: Iterable[Row]) -> str:
    """Of all that a draft fills in, by which an untouched one is known."""
    return checksum([f"{row[FORM]} {row[UPOS]} {' '.join(row[FEATS:DEPS])}" for row in words])


def cells_in(mark: str, length: int) -> list[tuple[int, str]]:
    """The words and columns that a mark lists, as in `3:head`, within a sentence of this length."""
    cells = ((int(word), column) for word, column in _CELL.findall(mark))
    return [cell for cell in cells if 0 < cell[0] <= length]


def is_checked(sentence: Sentence) -> bool:
    """Whether the user has confirmed the sentence."""
    return sentence.comment("status") == "checked"


def is_mark(comment: str) -> bool:
    """Whether the comment is the editor's. A status other than `checked` is the user's."""
    key, _, value = comment[1:].partition("=")
    return key.strip().startswith(PREFIX) or (key.strip(), value.strip()) == ("status", "checked")


def has_marks(sentence: Sentence) -> bool:
    """Whether the editor wrote the sentence. One such makes the file the editor's treebank."""
    return any(isinstance(line, str) and is_mark(line) for line in sentence.lines)


def remove_marks(sentence: Sentence) -> None:
    """Take out the editor's comments, the mark of a draft from `suggest`, and `MISC_MARKS`."""
    sentence.lines = [
        line
        for line in sentence.lines
        if not (isinstance(line, str) and (is_mark(line) or line.startswith("# draft =")))
    ]
    for row in sentence.words:
        for name in MISC_MARKS:
            remove_misc(row, name)
