"""A text, its corrections, and the parser that learns from them."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from datetime import date
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Self, Unpack

from xling.editing.changes import corrections, segmentation
from xling.editing.changes.cells import Cells, checked_cells, checked_form, checked_text
from xling.editing.changes.trees import connect_enhanced_graph, is_root_label
from xling.editing.errors import SaveError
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
from xling.editing.viewing import TreebankView, checked_word
from xling.editing.views import Outcome
from xling.errors import XlingError
from xling.files import StrPath
from xling.treebank.conll import DEPREL, FORM, HEAD, UPOS, squeeze
from xling.treebank.formats.igt.fields import Fields, read_fields
from xling.treebank.io.change_log import Change, Splice
from xling.treebank.origin import Origin
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

# After so long without a change the file is written, so that a backup of it alone is current.
_IDLE_SECONDS = 20.0
# Changes a sentence in place, and returns any sentence that it splits off.
Edit = Callable[[WorkingSentence], WorkingSentence | None]
Edited = tuple[int, WorkingSentence]


def _analyses(sentence: WorkingSentence) -> list[tuple[str, ...]]:
    return [(row[HEAD], row[DEPREL], row[UPOS]) for row in sentence.words]


class Editor(TreebankView):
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
        self._idle_timer: threading.Timer | None = None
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
            storage = TreebankFile(path)
            on_failure.callback(storage.close)
            super().__init__(Session(storage, open_treebank(storage, given)), warnings)
            on_failure.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Finish learning, write the treebank, and let other editors have it."""
        with self._lock:
            if self._is_open:
                self._is_open = False
                self._stop_idle_timer()
                self._session.close()

    def save(self) -> None:
        """Bring the file itself up to date, with a draft for every sentence however many."""
        with self._held() as session:
            session.complete_drafts()
            session.save()

    def wait(self) -> None:
        """Return once every checked sentence is learnt."""
        self._session.learning.wait()
        if failure := self._session.learning.take_failure():
            raise failure

    def _save_when_idle(self) -> None:
        # The log has everything, and the next change or the closing reports a failure.
        with self._lock, suppress(SaveError):
            if self._is_open:
                self._session.save()

    def _stop_idle_timer(self) -> None:
        if self._idle_timer:
            self._idle_timer.cancel()

    def _after(self, change: Change, moved: Sequence[int] = ()) -> Outcome:
        self._stop_idle_timer()
        self._idle_timer = threading.Timer(_IDLE_SECONDS, self._save_when_idle)
        self._idle_timer.daemon = True
        self._idle_timer.start()
        first = min((splice.start for splice in change.splices), default=0)
        count = sum(len(splice.after) for splice in change.splices)
        return Outcome(change.description, first, count, list(moved), self.revision)

    def undo(self) -> Outcome | None:
        """Take back the last change since the treebank was opened, if there is one."""
        with self._held() as session:
            change = session.revert(session.done, session.undone)
            return self._after(change) if change else None

    def redo(self) -> Outcome | None:
        """Make the change again that was last undone, if nothing has been changed since."""
        with self._held() as session:
            change = session.revert(session.undone, session.done)
            return self._after(change) if change else None

    @property
    def can_undo(self) -> bool:
        """Whether there is a change to undo."""
        return bool(self._session.done)

    @property
    def can_redo(self) -> bool:
        """Whether there is a change to redo."""
        return bool(self._session.undone)

    def _edit(self, index: int, description: str, edit: Edit, replaces: int = 1) -> Outcome:
        """Change the sentence as it was last seen, and draft what the change left free."""
        with self._held() as session:
            index = self._index(index)
            if session.entries[index].needs_draft:
                session.redraft(index)
            sentence = session.working(index)
            sentences = [sentence, *filter(None, [edit(sentence)])]
            edited = _analyses(sentence)
            for one in sentences:
                if one.needs_draft:
                    session.draft(one)
                connect_enhanced_graph(one)
            pairs = enumerate(zip(edited, _analyses(sentence), strict=True), 1)
            before = session.texts(slice(index, index + replaces))
            splice = Splice(index, before, tuple(one.serialize() for one in sentences))
            session.do(change := Change(description, (splice,)))
            return self._after(change, [word for word, (old, new) in pairs if old != new])

    def _edit_many(self, description: str, sentences: Iterable[Edited]) -> Outcome:
        """One change to sentences whose trees stay. Each is drafted when it is next needed."""
        with self._held() as session:
            splices = (
                Splice(index, (session.entries[index].text,), (sentence.serialize(),))
                for index, sentence in sentences
            )
            session.do(change := Change(description, tuple(splices)))
            return self._after(change)

    def _with_words_edited(
        self, places: list[Place], edit: Callable[[WorkingSentence, int], None]
    ) -> Iterator[Edited]:
        for index, own in groupby(places, key=lambda place: place[0]):
            sentence = self._session.working(index)
            for _, _, word in own:
                edit(sentence, word)
            yield index, sentence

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
            query = Query(form=form, checked=False)
            places = [
                (index, rows, word)
                for index, rows, word in find(session.entries, query)
                if folded(rows[word - 1][FORM]) == form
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

    def change_all(self, query: Query, **cells: Unpack[Cells]) -> Outcome:
        """Set cells in every word that matches, as one change. Checked sentences stay checked."""
        with self._held():
            places, values = self._to_change(query, cells)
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
