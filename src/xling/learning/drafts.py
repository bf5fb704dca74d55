"""The mark by which a draft that nobody has changed is known again."""

from unicodedata import normalize
from zlib import crc32

from xling.treebank.conll import DEPS, Sentence, comment_line

_KEY = "draft"


def _checksum(sentence: Sentence) -> str:
    """Editors rewrite DEPS and MISC unasked, so those do not count."""
    cells = "\n".join("\t".join(row[:DEPS]) for row in sentence.words)
    return f"{crc32(normalize('NFC', cells).encode(errors='replace')):08x}"


def mark_as_draft(sentence: Sentence) -> None:
    """Add the comment, in place of an earlier one."""
    lines = [line for line in sentence.lines if line[: len(_KEY) + 4] != f"# {_KEY} ="]
    first_row = next(index for index, line in enumerate(lines) if not isinstance(line, str))
    lines.insert(first_row, comment_line(_KEY, _checksum(sentence)))
    sentence.lines = lines


def is_unchanged_draft(sentence: Sentence) -> bool:
    """Whether the sentence has the mark, and is as it was marked."""
    return sentence.comment(_KEY) == _checksum(sentence)
