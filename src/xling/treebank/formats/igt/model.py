"""Interlinear text as every format gives it: sentences of words of morphs, with named fields."""

from collections.abc import Sequence
from typing import NamedTuple

# Fields' names and their text. For a word or a morph, the first is its form.
Values = tuple[tuple[str, str], ...]
_OWN = "xling:"


class Word(NamedTuple):
    """A word's own fields, and each of its morphs'."""

    values: Values
    morphs: tuple[Values, ...] = ()


class Phrase(NamedTuple):
    """A sentence's own fields, its words, and the line of each word.

    `anchors` has the file's id for the sentence, and then that for each word, if it has such.
    """

    line: int
    values: Values
    words: Sequence[Word]
    lines: Sequence[int]
    anchors: Sequence[str | None] = ()


def own(key: str) -> str:
    """The name of a field that is not the user's to choose, and is written under this key."""
    return _OWN + key


def own_key(name: str) -> str | None:
    """The key of a field that `own` named."""
    return name.removeprefix(_OWN) if name.startswith(_OWN) else None


SENT_ID, DOCUMENT, SPEAKER = own("sent_id"), own("newdoc id"), own("speaker_id")
