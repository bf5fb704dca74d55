"""How `Editor` makes any change: saved, drafted around, and ready to be undone."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Self

from xling.editing.changes.corrections import space_before_break
from xling.editing.changes.trees import connect_enhanced_graph
from xling.editing.errors import SaveError
from xling.editing.search import Place
from xling.editing.sentence import WorkingSentence
from xling.editing.viewing import TreebankView
from xling.editing.views import Outcome
from xling.treebank.conll import DEPREL, HEAD, MISC, UPOS
from xling.treebank.io.change_log import Change, Splice

# After so long without a change the file is written, so that a backup of it alone is current.
_IDLE_SECONDS = 20.0
# Changes a sentence in place, and returns any sentence that it splits off.
Edit = Callable[[WorkingSentence], WorkingSentence | None]
Edited = tuple[int, WorkingSentence]


def _analyses(sentence: WorkingSentence) -> list[tuple[str, ...]]:
    return [(row[HEAD], row[DEPREL], row[UPOS]) for row in sentence.words]


class ChangingTreebank(TreebankView):
    """Saving, closing, undo and redo, whatever the changes are."""

    _idle_timer: threading.Timer | None = None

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

    def _fit_before(self, sentence: WorkingSentence, following: int) -> None:
        if following < len(self) and "SpaceAfter" in "".join(row[MISC] for row in sentence.rows):
            space_before_break(sentence, self._session.working(following))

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
            self._fit_before(sentences[-1], index + replaces)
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
            self._fit_before(sentence, index + 1)
            yield index, sentence
