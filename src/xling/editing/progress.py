"""How much is checked, and how much of it the drafts had right."""

from collections.abc import Sequence
from dataclasses import dataclass

from xling.editing.session import Entry


@dataclass(frozen=True)
class Checked:
    """A checked sentence, and how many of its words the user did not correct."""

    index: int
    date: str
    words: int
    unchanged: int


@dataclass(frozen=True)
class Progress:
    """`history` is in the order of checking."""

    sentences: int
    checked: int
    words: int
    checked_words: int
    unchanged_words: int
    skipped: int
    flagged: int
    history: list[Checked]


def progress_of(entries: Sequence[Entry]) -> Progress:
    """The counts for these sentences."""
    order = sorted(
        (e.checked.number, i, e.checked.date) for i, e in enumerate(entries) if e.checked
    )
    history = [
        Checked(index, date, entries[index].words, entries[index].unchanged_words)
        for _, index, date in order
    ]
    return Progress(
        sentences=len(entries),
        checked=len(history),
        words=sum(entry.words for entry in entries),
        checked_words=sum(one.words for one in history),
        unchanged_words=sum(one.unchanged for one in history),
        skipped=sum(entry.status == "skipped" for entry in entries),
        flagged=sum(bool(entry.flag) for entry in entries),
        history=history,
    )
