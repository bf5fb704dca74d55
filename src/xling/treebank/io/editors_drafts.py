"""The editor's treebank as other commands read it: without what xling only drafted."""

from collections.abc import Callable, Iterator
from itertools import chain, islice

from xling.treebank.conll import DEPREL, HEAD, UPOS, Sentence, remove_misc
from xling.treebank.corpus import PREDICTED_TAG
from xling.treebank.io.predictions import predicted_cells
from xling.treebank.marks import (
    CHECKED,
    FORMAT_KEY,
    PREDICTED,
    PREFIX,
    cells_in,
    is_mark,
    tree_checksum,
)

Clearing = Callable[[Sentence], None]
_ARC = {"head": HEAD, "deprel": DEPREL}


def _clear_free_cells(sentence: Sentence) -> None:
    """If another program has changed the draft, any cell may be the user's, and all stay."""
    if sentence.comment(f"{PREFIX}draft") != tree_checksum(sentence.words):
        return
    held = " ".join(sentence.comment(f"{PREFIX}{key}") or "" for key in ("pinned", "passed"))
    cells = set(cells_in(held, len(sentence.words)))
    for word, row in enumerate(sentence.words, 1):
        for name, column in _ARC.items():
            if not cells & {(word, name), (word, "all")}:
                row[column] = "_"
        if row[UPOS] == "X" and predicted_cells(row) == PREDICTED_TAG:
            row[UPOS] = "_"
            remove_misc(row, PREDICTED)


def clear_stand_in(sentence: Sentence) -> None:
    """Empty the flat tree and the X tags that a sentence has until it is drafted."""
    if sentence.comment(f"{PREFIX}needs_draft"):
        _clear_free_cells(sentence)


def clear_draft(sentence: Sentence) -> None:
    """Leave only the user's own arcs, and of the editor's comments only the status."""
    _clear_free_cells(sentence)
    sentence.lines = [
        line
        for line in sentence.lines
        if line == CHECKED or not (isinstance(line, str) and is_mark(line))
    ]


def clear_draft_and_status(sentence: Sentence) -> None:
    """For a sentence that gets a new tree, which nobody has checked."""
    clear_draft(sentence)
    sentence.lines = [line for line in sentence.lines if line != CHECKED]


def cleared(sentences: Iterator[Sentence], clear: Clearing) -> Iterator[Sentence]:
    """The sentences of any file; if it is the editor's treebank, each after `clear`."""
    first = list(islice(sentences, 1))
    is_editors = any(one.comment(FORMAT_KEY) for one in first)
    for sentence in chain(first, sentences):
        if is_editors:
            clear(sentence)
        yield sentence
