"""The fast path for ordinary CoNLL-U: a sentence as one flat list of cells, read by slices.

Column `c` is `cells[c::WIDTH]`. Any sentence that is not plainly valid is left to the general
path, and a test holds the two equal.
"""

import re
from collections.abc import Callable, Sequence

from xling.treebank.conll import COLUMNS, DEPREL, FEATS, FORM, HEAD, ID, MISC, UPOS, WORD_IDS

WIDTH = len(COLUMNS)
_COMMENTS = re.compile(r"(?:#[^\t\n]*\n)*")
_NAME = re.compile(r"^# sent_id = ([^\s/]+)$", re.MULTILINE)
_TEXT = re.compile(r"#\s*text\s*=")
# Each row but the first keeps the line break before it, which proves the rows' widths.
_IDS = [WORD_IDS[0], *(f"\n{word}" for word in WORD_IDS[1:])]


def split_cells(text: str) -> tuple[str, list[str]] | None:
    """The comments and the cells of a sentence that has only words, in ten filled columns."""
    start = _COMMENTS.match(text).end()  # type: ignore[union-attr]
    body = text[start:].replace("\n", "\t\n")
    cells = body.split("\t")
    words, rest = divmod(len(cells), WIDTH)
    if rest or cells[ID::WIDTH] != _IDS[:words] or body.count("\n") != words - 1:
        return None
    return None if "\t\t" in body or not cells[-1] else (text[:start], cells)


def join_cells(comments: str, cells: list[str]) -> str:
    """The sentence's text again, with its closing blank line."""
    return comments + "\t".join(cells).replace("\t\n", "\n") + "\n\n"


def sentence_name(comments: str) -> str | None:
    """The `sent_id`, if there is exactly one and it is valid."""
    name = _NAME.search(comments)
    return name[1] if name and comments.count("sent_id") == 1 else None


def needs_no_repair(
    comments: str, cells: list[str], are_valid: Callable[[Sequence[str], Sequence[str]], bool]
) -> bool:
    """Whether a named sentence without DEPS is valid. `are_valid` judges its tags and features."""
    forms, misc, heads = cells[FORM::WIDTH], cells[MISC::WIDTH], cells[HEAD::WIDTH]
    spaced = [f if "SpaceAfter=No" in m else f + " " for f, m in zip(forms, misc, strict=True)]
    unfilled = ["_"] * len(forms)
    joined = "".join(cells).replace("\n", "")
    return (
        f"\n# text = {''.join(spaced).rstrip()}\n" in f"\n{comments}"
        and len(_TEXT.findall(comments)) == 1
        and comments.count("newdoc") <= 1
        and joined.split() == [joined]
        and ("".join(heads).isdecimal() or heads == cells[DEPREL::WIDTH] == unfilled)
        and are_valid(cells[UPOS::WIDTH], cells[FEATS::WIDTH])
    )
