"""Giving each sentence the two comments that editors need: its own `sent_id`, and a true `text`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from unicodedata import normalize

import numpy as np

from xling.archive import Array
from xling.treebank.conll import (
    FORM,
    Row,
    Sentence,
    add_misc,
    comment_line,
    remove_misc,
)
from xling.treebank.tokens import lacks_space_after, spelt_out, tokens_of

_KEY = re.compile(r"#\s*(sent_id|text|newdoc id)\s*=\s*(.*)", re.DOTALL)
_BREAK = re.compile(r"#\s*(newdoc|newpar)(?:\s+id\s*=.*)?\s*", re.DOTALL)
_VALID_NAME = re.compile(r"[^\s/]+(?:/[^\s/]*)?")


def name_hash(name: str) -> int:
    """What is remembered of a sentence's name, since a file may have very many."""
    return hash(normalize("NFC", name))


def with_stray_comments(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Comments that stand alone join the next sentence, or at the end of the file the last."""
    held: Sentence | None = None
    stray: list[str | Row] = []
    for sentence in sentences:
        if not sentence.words:
            stray += sentence.lines
            continue
        if held:
            yield held
        sentence.lines[:0], stray = stray, []
        held = sentence
    if held:
        held.lines += stray
        yield held
    elif stray:
        yield Sentence(stray)


def _fit_spaces(tokens: list[Row], text: str) -> bool:
    """Set `SpaceAfter` as the text has it, if the text consists of these tokens."""
    rest, spaces = normalize("NFC", text), []
    for row in tokens:
        if not rest.startswith(form := normalize("NFC", row[FORM])):
            return False
        spaces.append(rest[len(form) : len(form) + 1].isspace())
        rest = rest[len(form) :].lstrip()
    if rest:
        return False
    for row, has_space in zip(tokens[:-1], spaces, strict=False):
        if has_space == lacks_space_after(row):
            remove_misc(row, "SpaceAfter")
            if not has_space:
                add_misc(row, "SpaceAfter", "No")
    return True


def _repair_breaks(comments: list[str]) -> None:
    """A sentence may start one document and one paragraph: the last that has an id."""
    breaks = [(i, match[1]) for i, line in enumerate(comments) if (match := _BREAK.fullmatch(line))]
    kept = {unit: i for i, unit in sorted(breaks, key=lambda one: "=" in comments[one[0]])}
    for index, unit in breaks:
        if index != kept[unit]:
            comments[index] = "# orig_" + comments[index].lstrip("# \t")


class CommentRepairer:
    """Repairs a file's sentences in order. `names` has the `name_hash` of each name in the file."""

    def __init__(self, names: Array) -> None:
        self._names = names
        # Names that cannot repeat need not be remembered as they go by.
        self._may_repeat = len(np.unique(names)) < len(names)
        self._taken: set[int] = set()
        self._repeats: Counter[str] = Counter()
        self._count = 0
        self._document = ""

    @cached_property
    def _users_names(self) -> set[int]:
        return set(self._names.tolist())

    def _new_name(self, given: str) -> str:
        if given and self._document and name_hash(given) in self._taken:
            given = f"{self._document}-{given}"
        name = stem = re.sub(r"[\s/]+", "_", given) or str(self._count)
        while name_hash(name) in self._taken or name_hash(name) in self._users_names:
            self._repeats[stem] += 1
            name = f"{stem}-{self._repeats[stem] + 1}"
        return name

    def _repair_name(self, comments: list[str], index: int | None, given: str) -> None:
        name = given.strip()
        if not _VALID_NAME.fullmatch(name) or name_hash(name) in self._taken:
            name = self._new_name(name)
        if self._may_repeat or name != given:
            self._taken.add(name_hash(name))
        if index is None:
            breaks = [line for line in comments[:2] if line.startswith(("# new", "# global."))]
            comments.insert(len(breaks), comment_line("sent_id", name))
        elif name != given:
            comments[index] = comment_line("sent_id", name)
            if given.strip() not in ("", name):
                comments.append(comment_line("orig_sent_id", given))

    def repair(self, sentence: Sentence) -> None:
        """Comments go first. A name or text that UD would refuse stays, under another key."""
        self._count += 1
        comments, rows = sentence.comments_and_rows()
        tokens = rows
        if len(rows) > len(sentence.words):
            tokens = [token for token, _ in tokens_of(sentence)]
        _repair_breaks(comments)
        places: dict[str, int] = {}
        values: dict[str, str] = {}
        for index, line in enumerate(comments):
            if match := _KEY.match(line):
                key = match[1]
                if key in places:
                    comments[places[key]] = comment_line(f"orig_{key}", values[key])
                places[key], values[key] = index, match[2]
        self._document = values.get("newdoc id", self._document)
        _repair_text(comments, places.get("text"), values.get("text", ""), tokens)
        self._repair_name(comments, places.get("sent_id"), values.get("sent_id", ""))
        sentence.lines = [*comments, *rows]


def _repair_text(comments: list[str], index: int | None, given: str, tokens: list[Row]) -> None:
    text = spelt_out(tokens)
    if index is None:
        comments.append(f"# text = {text}")
    elif given == text or _fit_spaces(tokens, given):
        comments[index] = comments[index].rstrip()
    else:
        comments[index] = f"# text = {text}"
        if given.strip():
            comments.append(comment_line("orig_text", given))
