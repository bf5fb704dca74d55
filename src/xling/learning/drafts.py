"""The mark by which a draft that nobody has changed is known again."""

from collections.abc import Iterable
from unicodedata import normalize
from zlib import crc32

from xling.treebank.conll import DEPS, Row, Sentence, comment_line

_KEY = "draft"
_MARK = f"# {_KEY} ="


def _checksum(lines: Iterable[str | Row]) -> str:
    text = "\n".join(line if isinstance(line, str) else "\t".join(line) for line in lines)
    return f"{crc32(normalize('NFC', text).encode(errors='replace')):08x}"


def _of_tree(sentence: Sentence) -> str:
    """Editors rewrite DEPS and MISC unasked, so those do not count."""
    return _checksum(row[:DEPS] for row in sentence.words)


def _mark(sentence: Sentence) -> str:
    comments, rows = sentence.comments_and_rows()
    own = [line for line in comments if not line.startswith((_MARK, "# global."))]
    return f"{_of_tree(sentence)}-{_checksum([*own, *rows])}"


def mark_as_draft(sentence: Sentence) -> None:
    """Add the comment, in place of an earlier one."""
    comments, rows = sentence.comments_and_rows()
    others = [line for line in comments if not line.startswith(_MARK)]
    sentence.lines = [*others, comment_line(_KEY, _mark(sentence)), *rows]


def has_draft_mark(sentence: Sentence) -> bool:
    """Whether the sentence was a draft, whatever has been done to it since."""
    return sentence.comment(_KEY) is not None


def is_unchanged_draft(sentence: Sentence) -> bool:
    """Whether the sentence has the mark, and its words, tags and tree are as they were marked."""
    mark = sentence.comment(_KEY)
    return mark is not None and mark.partition("-")[0] == _of_tree(sentence)


def is_untouched_draft(sentence: Sentence) -> bool:
    """Whether its glosses, comments and all else are too."""
    return sentence.comment(_KEY) == _mark(sentence)
