"""The half of `Editor` that only looks."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from conllu import TokenList

from xling.editing.changes.cells import checked_number
from xling.editing.errors import SentenceIndexError, StaleError
from xling.editing.progress import Progress, progress_of
from xling.editing.recordings import find_recording, recording_name, recording_of
from xling.editing.search import (
    EXAMPLES,
    Hits,
    Inconsistency,
    Place,
    Query,
    WordType,
    find,
    find_inconsistencies,
    hit_at,
    occurrences,
    word_type_at,
)
from xling.editing.sentence import Status, WorkingSentence, is_predicted, word_rows
from xling.editing.session import Session
from xling.editing.views import (
    Choices,
    Context,
    SentenceView,
    choices_for,
    context_of,
    multiword_tokens,
    word_views,
)
from xling.errors import XlingError
from xling.jit import compiling
from xling.treebank.conll import UPOS, Sentence
from xling.treebank.io.conllu_adapter import to_token_list
from xling.treebank.marks import CHECKED, PREFIX
from xling.treebank.tagsets.ud import RELATIONS

_SENTENCES_LOOKED_AT = 500


def checked_word(sentence: WorkingSentence, word: int) -> int:
    """The number of one of the sentence's words."""
    return checked_number(word, "the word", 1, len(sentence.words))


class TreebankView:
    """Sentences count from 0 and words from 1. Any thread may call any method."""

    def __init__(self, session: Session) -> None:
        self._session, self._lock, self._is_open = session, threading.RLock(), True
        self.path, self.source = session.storage.path, session.origin.source

    @contextmanager
    def _held(self) -> Iterator[Session]:
        with self._lock:
            if not self._is_open:
                raise XlingError(f"the editor of {self.path} is closed")
            with self._session.learning.right_of_way.foreground(), compiling(allowed=False):
                yield self._session

    def _index(self, index: int) -> int:
        try:
            return checked_number(index, "the sentence", -len(self), len(self) - 1) % len(self)
        except XlingError:
            cause = f"there is no sentence {index!r}; they count from 0 to {len(self) - 1}"
            raise SentenceIndexError(cause) from None

    def __len__(self) -> int:
        return len(self._session.entries)

    @property
    def revision(self) -> int:
        """A number that rises with each change, and when a draft that was seen is replaced."""
        return self._session.revision

    @contextmanager
    def at_revision(self, revision: int) -> Iterator[None]:
        """Keep other threads out for the block; raise `StaleError` if the revision has passed."""
        with self._held():
            if revision != self.revision:
                raise StaleError("the treebank has changed since this was shown; look again")
            yield

    @property
    def learning(self) -> int:
        """How many checked sentences are still to be learnt."""
        return self._session.learning.backlog

    @property
    def has_tags(self) -> bool:
        """Whether most words have a tag that is no guess, going by the first sentences."""
        entries = self._session.entries[:_SENTENCES_LOOKED_AT]
        words = [row for entry in entries for row in word_rows(entry.text) if row[UPOS] != "PUNCT"]
        return 2 * sum(is_predicted(row, UPOS) for row in words) <= len(words)

    def take_warnings(self) -> list[str]:
        """The warnings since the last call."""
        with self._lock:
            storage = self._session.storage
            warnings, storage.warnings = storage.warnings, []
            if failure := self._session.learning.take_failure():
                warnings.append(f"learning failed, but your work is saved: {failure!r}")
            return warnings

    def sentence(self, index: int) -> TokenList:
        """The sentence, drafted around its corrections by the newest model."""
        with self._held() as session:
            session.redraft(index := self._index(index))
            working = session.working(index)
        working.comments += [CHECKED] if working.checked else []
        working.comments += [f"# {PREFIX}flag = {working.flag}"] if working.flag else []
        return to_token_list(working.plain())

    def treebank_sentence(self, index: int) -> Sentence:
        """The sentence as it was last drafted, in rows of text and without the editor's marks."""
        with self._held() as session:
            session.complete_drafts([index := self._index(index)])
            return session.working(index).plain()

    def view(self, index: int, redraft: bool = False) -> SentenceView:
        """The sentence with its pins and probabilities. Its arcs move only with `redraft`."""
        with self._held() as session:
            index = self._index(index)
            if redraft or session.entries[index].needs_draft:
                session.redraft(index)
            sentence = session.working(index)
            return SentenceView(
                **vars(context_of(sentence, index)),
                flag=sentence.flag or None,
                words=word_views(sentence, session.draft_of(index), session.learning.drafter),
                tokens=multiword_tokens(sentence),
                recording=recording_of(sentence, self._folders()),
                revision=self.revision,
            )

    def choices(self, index: int, word: int, count: int = 5) -> Choices:
        """The best heads, relations and tags for a word, as if it were not pinned."""
        with self._held() as session:
            session.complete_drafts([index := self._index(index)])
            word = checked_word(sentence := session.working(index), word)
            return choices_for(sentence, word, session.learning.drafter, count)

    def context(self, index: int) -> Context:
        """The sentence's words and translation, for which nothing is drafted."""
        with self._held() as session:
            return context_of(session.working(index := self._index(index)), index)

    def statuses(self) -> list[tuple[Status, str | None]]:
        """Each sentence's status and flag."""
        with self._held() as session:
            return [(entry.status, entry.flag or None) for entry in session.entries]

    def first_unchecked(self, after: int = -1) -> int | None:
        """The next sentence to check, going round at the end. Skipped ones come last."""
        with self._held() as session:
            entries, skipped = session.entries, None
            for step in range(1, len(entries) + 1):
                index = (after + step) % len(entries)
                if entries[index].status in ("draft", "given"):
                    return index
                if entries[index].status == "skipped" and skipped is None:
                    skipped = index
            return skipped

    def relations(self) -> list[str]:
        """UD's relations, and the subtypes that the treebank has."""
        with self._held() as session:
            return sorted(
                set(RELATIONS).union(*(e.subtypes for e in session.entries if e.subtypes))
            )

    def progress(self) -> Progress:
        """The sentences checked, and the words in them that needed no correction."""
        with self._held() as session:
            return progress_of(session.entries)

    def _folders(self) -> list[Path]:
        return [path.parent for path in (self.source, self.path) if path]

    def recordings(self) -> set[Path]:
        """The files that sentences name as their recordings, and that are there."""
        with self._held() as session:
            names = {recording_name(entry.text) for entry in session.entries}
        return {path for name in names if name and (path := find_recording(name, self._folders()))}

    def _find_in_drafts(self, query: Query) -> list[Place]:
        """Sentences that may have a hit are drafted first, if they have only a stand-in."""
        entries = self._session.entries
        self._session.complete_drafts({index for index, _, _ in find(entries, query.of_words)})
        return list(find(entries, query))

    def _hits(self, places: list[Place], start: int, limit: int) -> Hits:
        shown = places[start : start + limit]
        self._session.complete_drafts({index for index, _, _ in shown})
        return Hits(len(places), [hit_at(place, self._session.entries) for place in shown])

    def search(self, query: Query, start: int = 0, limit: int = 100) -> Hits:
        """The words that match, in the order of the text."""
        with self._held() as session:
            if query == query.of_words:
                return self._hits(list(find(session.entries, query)), start, limit)
            return self._hits(self._find_in_drafts(query), start, limit)

    def word_types(self, start: int = 0, limit: int = 100, letters: str = "") -> list[WordType]:
        """Word types by frequency; with `letters`, those that have them in their form or gloss."""
        with self._held() as session:
            chosen = occurrences(session.entries, letters)[start : start + limit]
            examples = (place for places in chosen for place in places[:EXAMPLES])
            untagged = {i for i, rows, word in examples if is_predicted(rows[word - 1], UPOS)}
            session.complete_drafts(untagged)
            drafted = {index: word_rows(session.entries[index].text) for index in untagged}
            chosen = [[(i, drafted.get(i, rows), word) for i, rows, word in own] for own in chosen]
            type_tags = session.type_tags
            return [word_type_at(places, session.entries, type_tags) for places in chosen]

    def inconsistencies(self, limit: int = 100) -> list[Inconsistency]:
        """Pairs of words that checked sentences analyse in different ways."""
        with self._held() as session:
            return find_inconsistencies(session.entries, limit)
