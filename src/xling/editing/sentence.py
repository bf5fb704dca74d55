"""A sentence while it is being changed: its rows, and the editor's marks as values."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple
from unicodedata import normalize

from xling.treebank.conll import (
    DEPREL,
    DEPS,
    FEATS,
    HEAD,
    ID,
    MISC,
    UPOS,
    Row,
    Sentence,
    add_misc,
    misc_value,
    remove_misc,
)
from xling.treebank.marks import (
    CHECKED,
    PREDICTED,
    PREFIX,
    cells_in,
    checksum,
    is_mark,
    tree_checksum,
)

Status = Literal["draft", "given", "skipped", "checked"]
# A word's number and one of its columns, such as `(3, "head")`.
Cell = tuple[int, str]
ARC = ("head", "deprel")
# In place of a column: the word's tag was set for its whole word type.
BY_TYPE = "type"
# In place of a column of the first word: the comment whose translation the user has set.
TRANSLATION = re.compile("text_[a-z]{2,3}|translation|ft[a-z]")
# Among a sentence's sources: it starts with the rest of the source of the sentence before.
CONTINUED = "+"
# In place of the checksum of the cells, once that has failed.
_EDITED = "edited"
_CHECKING = re.compile(r"(\S+) ([0-9]{1,9})")
_PREDICTABLE = {UPOS: "UPOS", FEATS: "FEATS"}


class Checking(NamedTuple):
    """When a sentence was checked, and as which in the order of checking."""

    date: str
    number: int


def key_of(comment: str) -> str:
    """What stands before the `=`, or the whole comment."""
    return comment[1:].partition("=")[0].strip()


def is_predicted(row: Row, column: int) -> bool:
    """Whether the word's UPOS, or its FEATS, is xling's guess."""
    marked = PREDICTED in row[MISC] and misc_value(row[MISC], PREDICTED)
    return bool(marked and _PREDICTABLE[column] in marked)


def set_predicted(row: Row, column: int, predicted: bool) -> None:
    """Mark the cell as a guess, or as none."""
    if is_predicted(row, column) == predicted:
        return
    names = [
        name
        for other, name in _PREDICTABLE.items()
        if (predicted if other == column else is_predicted(row, other))
    ]
    remove_misc(row, PREDICTED)
    if names:
        add_misc(row, PREDICTED, ",".join(names))


def _own_guesses(row: Row) -> None:
    for column in _PREDICTABLE:
        set_predicted(row, column, False)


def _has_stand_in_tag(row: Row) -> bool:
    return row[UPOS] == "X" and is_predicted(row, UPOS)


def word_rows(text: str) -> list[Row]:
    """The words of a sentence that the editor wrote."""
    rows = (line.split("\t") for line in text[:-2].split("\n") if line[0] != "#")
    return [row for row in rows if row[ID].isdigit()]


def _spelt(cells: Iterable[Cell]) -> str:
    return " ".join(f"{word}:{column}" for word, column in cells)


@dataclass(slots=True)
class WorkingSentence:
    """`comments` are the user's own. `rows` has the words, multiword tokens and empty nodes."""

    comments: list[str]
    rows: list[Row]
    words: list[Row]
    # The heads and labels that the parser must keep, the oldest first.
    pins: list[Cell] = field(default_factory=list)
    # Words that keep their head, label and tag unless a pin needs them to move.
    passed: set[int] = field(default_factory=set)
    corrected: list[Cell] = field(default_factory=list)
    checked: Checking | None = None
    # The free cells hold a stand-in, or a draft from before the words or tags changed.
    needs_draft: bool = False
    skipped: bool = False
    flag: str = ""
    # The sentences of the source that it was made from; see `merging`.
    sources: list[str] = field(default_factory=list)
    # Another program has changed more than the tree, so any cell or comment may be the user's work.
    edited_elsewhere: bool = False
    has_enhanced_graph: bool = False

    @classmethod
    def from_text(cls, text: str) -> "WorkingSentence":
        """Read what `serialize` wrote."""
        lines = text[:-2].split("\n")
        comments = [line for line in lines if line[0] == "#"]
        rows = [line.split("\t") for line in lines[len(comments) :]]
        return cls.from_lines(comments, rows, from_file=False)

    @classmethod
    def from_lines(
        cls, comments: list[str], rows: list[Row], *, from_file: bool = True
    ) -> "WorkingSentence":
        """Take a sentence over. Its tree is pinned, but for what is marked as a draft."""
        words = [row for row in rows if row[ID].isdigit()]
        sentence = cls([], rows, words)
        sentence.has_enhanced_graph = any(row[DEPS] != "_" or "." in row[ID] for row in rows)
        marks = {}
        for line in comments:
            if (PREFIX in line or "checked" in line) and is_mark(line):
                marks[key_of(line).removeprefix(PREFIX)] = line.partition("=")[2].strip()
            else:
                sentence.comments.append(line)
        sentence._read_marks(marks)
        sentence.edited_elsewhere = marks.get("cells") == _EDITED
        if from_file and sentence.sources:
            sentence.edited_elsewhere = marks.get("cells") != sentence._cells_checksum()
        return sentence

    def _read_marks(self, marks: dict[str, str]) -> None:
        length = len(self.words)
        if marks:
            self.pins = [
                cell for cell in cells_in(marks.get("pinned", ""), length) if cell[1] in ARC
            ]
            self.passed = {word for word, _ in cells_in(marks.get("passed", ""), length)}
            self.corrected = cells_in(marks.get("corrected", ""), length)
            self.needs_draft, self.skipped = "needs_draft" in marks, "skipped" in marks
            self.flag, self.sources = marks.get("flag", ""), marks.get("source", "").split()
        if "status" in marks:
            when = _CHECKING.fullmatch(marks.get("checked", ""))
            self.checked = Checking(when[1], int(when[2])) if when else Checking("?", 0)
            # The status may have been added by hand, to a draft.
            self.needs_draft = False
            for row in self.words:
                _own_guesses(row)
        elif "draft" in marks:
            if marks["draft"] == tree_checksum(self.words):
                return
            # Another program has changed the draft, and any cell may be the user's work.
            touched = {
                word: row
                for word, row in enumerate(self.words, 1)
                if not (self.needs_draft and _has_stand_in_tag(row))
            }
            if self._has_stand_in_tree():
                for row in touched.values():
                    _own_guesses(row)
                return
            self.passed = set(touched)
        filled = [
            (word, name)
            for word, row in enumerate(self.words, 1)
            for name, column in (("head", HEAD), ("deprel", DEPREL))
            if row[column] != "_"
        ]
        if ordered := dict.fromkeys(self.pins):
            known = set(filled)
            filled = [c for c in filled if c not in ordered] + [c for c in ordered if c in known]
        self.pins = filled

    def stand_in_arcs(self) -> list[Row]:
        """Each word's head and label, if all that is free hangs on the root."""
        attached, labelled = (set(self.held_words(column)) for column in ARC)
        numbered = list(enumerate(self.words, 1))
        roots = [word for word, row in numbered if word in attached and row[HEAD] == "0"]
        free = (word for word, _ in numbered if word not in attached and word not in labelled)
        root = roots[0] if roots else next(free, 0)
        return [
            [
                row[HEAD] if word in attached else "0" if word == root else str(root),
                row[DEPREL] if word in labelled else "root" if word == root else "dep",
            ]
            for word, row in numbered
        ]

    def _has_stand_in_tree(self) -> bool:
        arcs = [row[HEAD:DEPS] for row in self.words]
        has_free_cells = not (self.is_all_pinned or self.passed)
        return self.needs_draft and has_free_cells and arcs == self.stand_in_arcs()

    def _cells_checksum(self) -> str:
        """Of all that a newer export could replace."""
        cells = ("\t".join([*row[:HEAD], row[MISC]]) for row in self.rows)
        return checksum([*self.comments, *cells])

    def _marks(self) -> dict[str, str]:
        has_guesses = (PREDICTED in row[MISC] for row in self.words)
        is_draft = not self.is_all_pinned or any(has_guesses)
        pins = self.pins if is_draft else [cell for cell in self.pins if cell in self.corrected]
        cells = _EDITED if self.edited_elsewhere else self._cells_checksum() if self.sources else ""
        return {
            "checked": f"{self.checked.date} {self.checked.number}" if self.checked else "",
            "draft": tree_checksum(self.words) if is_draft else "",
            "needs_draft": "yes" if self.needs_draft else "",
            "pinned": "" if self.checked else _spelt(pins),
            "passed": _spelt((word, "all") for word in sorted(self.passed)),
            "corrected": _spelt(self.corrected),
            "skipped": "yes" if self.skipped else "",
            "flag": self.flag,
            "source": " ".join(self.sources),
            "cells": cells,
        }

    def serialize(self) -> str:
        """The sentence as CoNLL-U, with its marks and its closing blank line."""
        marks = [f"# {PREFIX}{key} = {value}" for key, value in self._marks().items() if value]
        status = [CHECKED] if self.checked else []
        lines = [*self.comments, *status, *marks, *map("\t".join, self.rows), "\n"]
        return normalize("NFC", "\n".join(lines))

    def plain(self) -> Sentence:
        """The same rows as the rest of xling takes them, without marks."""
        return Sentence([*self.comments, *self.rows], self.words)

    def comment(self, key: str) -> str | None:
        """The value of the user's comment `# key = value`."""
        return Sentence(list(self.comments)).comment(key)

    def set_comment(self, key: str, value: str) -> None:
        """Give the comment this value, in its place."""
        keys = list(map(key_of, self.comments))
        place = keys.index(key) if key in keys else len(keys)
        self.comments[place : place + 1] = [f"# {key} = {value}".rstrip()]

    @property
    def id(self) -> str:
        """Its `sent_id`, which no other sentence of the treebank has."""
        return self.comment("sent_id") or ""

    @property
    def translation_key(self) -> str:
        """The comment with the translation: the English one, or else the first."""
        keys = list(filter(TRANSLATION.fullmatch, map(key_of, self.comments)))
        return keys[0] if keys and "text_en" not in keys else "text_en"

    @property
    def is_all_pinned(self) -> bool:
        """Whether the parser has no head and no label to choose."""
        return len(self.pins) == len(ARC) * len(self.words)

    @property
    def status(self) -> Status:
        """A tree is `given` if it is all pinned, and not by corrections alone."""
        if self.checked:
            return "checked"
        if self.skipped:
            return "skipped"
        is_given = self.is_all_pinned and not set(self.corrected).issuperset(self.pins)
        return "given" if is_given else "draft"

    def take_unused_id(self, taken: set[str]) -> None:
        """Add a number to the id if that is among the `taken`, which it then joins."""
        if (stem := self.id) in taken:
            names = (f"{stem}-{number}" for number in count(2))
            self.set_comment("sent_id", next(name for name in names if name not in taken))
        taken.add(self.id)

    def add_flag(self, note: str) -> None:
        """Flag the sentence, after any note that it has."""
        if note not in self.flag:
            self.flag = f"{self.flag}; {note}" if self.flag else note

    def held_words(self, column: str) -> list[int]:
        """Those whose `head`, or `deprel`, the parser must keep, the first to give way first."""
        pinned = [word for word, name in self.pins if name == column]
        return [*sorted(self.passed.difference(pinned), reverse=True), *pinned]

    def unpass(self, word: int) -> None:
        """Let the word move. With a pinned arc it was held for its tag, which may be the user's."""
        if word in self.passed and all((word, column) in self.pins for column in ARC):
            # The words may be waiting for new numbers.
            _own_guesses(next(row for row in self.words if row[ID] == str(word)))
        self.passed.discard(word)

    def pin(self, word: int, column: str) -> None:
        """Make the cell the newest pin."""
        self.pins = [*(cell for cell in self.pins if cell != (word, column)), (word, column)]

    def release(self, word: int, columns: Iterable[str] = ARC) -> None:
        """Leave the word's head and label to the parser, which makes the sentence a draft again."""
        self.unpass(word)
        self.pins = [cell for cell in self.pins if cell[0] != word or cell[1] not in columns]
        self.checked, self.needs_draft = None, True

    def note_correction(self, word: int, column: str) -> None:
        """Remember that the user set the cell, for the progress and against newer exports."""
        outdated = {column, BY_TYPE} if column == "upos" else {column}
        kept = (cell for cell in self.corrected if cell[0] != word or cell[1] not in outdated)
        self.corrected = [*kept, (word, column)]
