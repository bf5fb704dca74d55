"""A text, its corrections, and the parser that learns from them."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from datetime import date
from functools import partial
from pathlib import Path
from typing import Unpack

from xling.editing.changes import corrections, segmentation
from xling.editing.changes.cells import Cells, checked_cells, checked_form, checked_text
from xling.editing.changes.trees import is_root_label
from xling.editing.changing import ChangingTreebank
from xling.editing.search import Hits, Place, Query, find, folded
from xling.editing.sentence import Checking, WorkingSentence
from xling.editing.session import Session
from xling.editing.storage.opening import (
    choose_files,
    collecting_warnings,
    open_treebank,
    without_garbage_collection,
)
from xling.editing.storage.treebank_file import TreebankFile
from xling.editing.viewing import checked_word
from xling.editing.views import Outcome
from xling.errors import XlingError
from xling.files import StrPath
from xling.treebank.conll import FORM, squeeze
from xling.treebank.formats.igt.fields import Fields, read_fields
from xling.treebank.origin import Origin
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map


class Editor(ChangingTreebank):
    """Drafts the sentences of `source`, and keeps the corrected ones in `treebank`.

    With one file, that is the treebank if its name ends in .conllu. The options are those of
    `parse_file`, and are remembered. A change that returns is saved; one that raises changed
    nothing.
    """

    def __init__(
        self,
        source: StrPath,
        treebank: StrPath | None = None,
        *,
        model: StrPath | None = None,
        lexicon: StrPath | None = None,
        gloss_language: str | None = None,
        encoding: str | None = None,
        tag_map: TagMap | None = None,
        fields: Fields | None = None,
    ) -> None:
        warnings: list[str] = []
        with collecting_warnings(warnings), without_garbage_collection(), ExitStack() as on_failure:
            source_path, path = choose_files(source, treebank)
            given = Origin(
                source=source_path,
                encoding=encoding,
                tag_map=read_tag_map(tag_map),  # type: ignore[arg-type]
                fields=read_fields(fields),
                lexicon=Path(os.path.abspath(lexicon)) if lexicon else None,
                model=Path(os.path.abspath(model)) if model else None,
                gloss_language=gloss_language,
            )
            storage = TreebankFile(path, warnings)
            on_failure.callback(storage.close)
            super().__init__(Session(storage, open_treebank(storage, given)))
            on_failure.pop_all()

    def correct(
        self, index: int, word: int, *, passed: Iterable[int] = (), **cells: Unpack[Cells]
    ) -> Outcome:
        """Set and pin cells of a word, and draft the rest again.

        The words that the user has `passed` stay as they are, unless the tree needs them to move.
        """

        def edit(sentence: WorkingSentence) -> None:
            held = {checked_word(sentence, own) for own in passed}
            sentence.passed |= set() if sentence.checked else held
            values = checked_cells(cells, len(sentence.words))
            corrections.correct_word(sentence, checked_word(sentence, word), values)

        return self._edit(index, f"correct word {word}", edit)

    def release(self, index: int, word: int | None = None) -> Outcome:
        """Hand a word's head and relation back to the parser; or the whole tree, even a file's."""

        def edit(sentence: WorkingSentence) -> None:
            everything = range(1, len(sentence.words) + 1)
            for own in everything if word is None else [checked_word(sentence, word)]:
                sentence.release(own)

        return self._edit(index, "draft again", edit)

    def _checking(self, later: int = 0) -> Checking:
        return Checking(date.today().isoformat(), self._session.last_checking + 1 + later)

    def confirm(self, index: int) -> Outcome:
        """Check the sentence as it was last drafted. It is learnt in the background."""
        return self._edit(index, "confirm", lambda one: corrections.check(one, self._checking()))

    def confirm_given(self) -> Outcome:
        """Check every sentence whose whole tree came with the file."""
        with self._held() as session:
            given = [i for i, entry in enumerate(session.entries) if entry.status == "given"]
            session.complete_drafts(given)
            sentences = list(map(session.working, given))
            for later, sentence in enumerate(sentences):
                corrections.check(sentence, self._checking(later))
            return self._edit_many("confirm the file's trees", zip(given, sentences, strict=True))

    def uncheck(self, index: int) -> Outcome:
        """Take back the check. The tree stays, and the parser no longer learns from it."""
        return self._edit(index, "uncheck", lambda one: setattr(one, "checked", None))

    def skip(self, index: int, skipped: bool = True) -> Outcome:
        """Leave the sentence for later."""
        return self._edit(index, "skip", lambda one: setattr(one, "skipped", bool(skipped)))

    def flag(self, index: int, note: str | None = "") -> Outcome:
        """Flag the sentence, with a note. None takes the flag away."""
        line = squeeze(note) if isinstance(note, str) else note
        flag = "" if line is None else checked_text(line, "the note") or "flagged"
        return self._edit(index, "flag", lambda one: setattr(one, "flag", flag))

    def set_translation(self, index: int, translation: str) -> Outcome:
        """Give the sentence another translation."""
        line = checked_text(translation, "the translation")
        return self._edit(
            index, "translate", partial(corrections.set_translation, translation=line)
        )

    def tag_type(self, form: str, upos: str, gloss: str | None = None) -> Outcome:
        """Tag this form in all unchecked sentences; with `gloss`, only where it has that gloss."""
        form, tag = folded(checked_form(form)), checked_cells({"upos": upos}, 0)["upos"]
        with self._held() as session:
            # A typed space stands for any, such as the one that does not break.
            query = Query(form=form.replace(" ", "*"), checked=False)
            places = [
                (index, rows, word)
                for index, rows, word in find(session.entries, query)
                if folded(squeeze(rows[word - 1][FORM])) == form
                and gloss in (None, corrections.gloss_of(rows[word - 1]))
            ]
            edited = self._with_words_edited(places, partial(corrections.tag_as_type, upos=tag))
            return self._edit_many(f"tag “{form}” as {tag}", edited)

    def _to_change(self, query: Query, cells: Cells) -> tuple[list[Place], dict[str, str]]:
        if cells.get("head") is not None or is_root_label(cells.get("deprel") or ""):
            raise XlingError("a head, and so the root, is set one word at a time")
        values = checked_cells(cells, 0)
        places = [
            (index, rows, word)
            for index, rows, word in self._find_in_drafts(query)
            if corrections.would_change(rows[word - 1], values)
        ]
        return places, values

    def preview(self, query: Query, limit: int = 100, **cells: Unpack[Cells]) -> Hits:
        """The words that `change_all` would change. A root keeps its relation."""
        with self._held():
            return self._hits(self._to_change(query, cells)[0], 0, limit)

    def change_all(
        self, query: Query, *, without: Iterable[tuple[int, int]] = (), **cells: Unpack[Cells]
    ) -> Outcome:
        """Set cells in every word that matches, as one change. Checked sentences stay checked.

        `without` has the `index` and the `word` of each hit that is to stay as it is.
        """
        with self._held():
            places, values = self._to_change(query, cells)
            spared = set(map(tuple, without))
            places = [(i, rows, word) for i, rows, word in places if (i, word) not in spared]
            edited = self._with_words_edited(
                places, partial(corrections.correct_word, cells=values)
            )
            return self._edit_many(f"change {len(places)} words", edited)

    def split_word(
        self, index: int, word: int, forms: Sequence[str], multiword: bool = False
    ) -> Outcome:
        """Make several words of one. With `multiword`, they stay one token of the text."""
        parts = list(map(checked_form, forms.split() if isinstance(forms, str) else forms))

        def edit(sentence: WorkingSentence) -> None:
            segmentation.split_word(sentence, checked_word(sentence, word), parts, multiword)

        return self._edit(index, f"split word {word}", edit)

    def join_words(self, index: int, word: int) -> Outcome:
        """Make one word of this and the next."""

        def edit(sentence: WorkingSentence) -> None:
            segmentation.join_words(sentence, checked_word(sentence, word))

        return self._edit(index, f"join word {word} and the next", edit)

    def make_token(self, index: int, first: int, last: int, form: str | None = None) -> Outcome:
        """Write these words as one multiword token, by default with their forms run together."""
        spelling = None if form is None else checked_form(form)

        def edit(sentence: WorkingSentence) -> None:
            segmentation.make_token(
                sentence, checked_word(sentence, first), checked_word(sentence, last), spelling
            )

        return self._edit(index, "make a multiword token", edit)

    def remove_token(self, index: int, word: int) -> Outcome:
        """Remove the multiword token over this word. Its words stay."""

        def edit(sentence: WorkingSentence) -> None:
            segmentation.remove_token(sentence, checked_word(sentence, word))

        return self._edit(index, "remove a multiword token", edit)

    def split_sentence(self, index: int, word: int) -> Outcome:
        """Start a new sentence with this word."""

        def edit(sentence: WorkingSentence) -> WorkingSentence:
            taken = {entry.id for entry in self._session.entries}
            return segmentation.split_sentence(sentence, checked_word(sentence, word), taken)

        return self._edit(index, "split the sentence", edit)

    def join_sentences(self, index: int) -> Outcome:
        """Make one sentence of this and the next."""

        def edit(sentence: WorkingSentence) -> None:
            if (following := self._index(index) + 1) == len(self):
                raise XlingError("the last sentence has none after it to join")
            segmentation.join_sentences(sentence, self._session.working(following))

        return self._edit(index, "join two sentences", edit, replaces=2)
