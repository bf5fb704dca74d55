"""The open treebank: its sentences as text, and the one way in which they change."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from xling.editing.background import BackgroundLearning, WordKey
from xling.editing.drafting import apply_draft, constraints_of, without_guesses
from xling.editing.errors import SaveError
from xling.editing.sentence import BY_TYPE, TRANSLATION, Checking, Status, WorkingSentence
from xling.editing.storage.opening import Opened
from xling.editing.storage.treebank_file import TreebankFile
from xling.jit import compiling
from xling.learning.live.drafter import Draft
from xling.learning.live.learner import LiveLearner
from xling.learning.live.rows import word_type
from xling.treebank.conll import DEPREL, UPOS
from xling.treebank.io.change_log import Change
from xling.treebank.origin import header_of

_SENTENCES_IN_A_BATCH = 500
# A few seconds' worth. The rest of a long text keeps its stand-ins until it is looked at.
_MOST_WORDS_DRAFTED_AT_CLOSING = 10_000
# For fewer words at once, the wait for the compiler would be longer than all that it saves.
_COMPILED_FROM_WORDS = 20_000


class Entry(NamedTuple):
    """A sentence as CoNLL-U, and what is asked of all sentences too often to read it each time."""

    text: str
    id: str
    words: int
    status: Status
    flag: str
    needs_draft: bool
    checked: Checking | None
    unchanged_words: int
    type_tags: tuple[tuple[WordKey, str], ...]
    subtypes: frozenset[str]

    @classmethod
    def of(cls, sentence: WorkingSentence, text: str | None = None) -> "Entry":
        """The sentence as it is now. `text` is what it serializes to, if that is at hand."""
        by_type = [sentence.words[word - 1] for word, how in sentence.corrected if how == BY_TYPE]
        corrected = {
            word
            for word, how in sentence.corrected
            if how != BY_TYPE and not TRANSLATION.match(how)
        }
        labels = (row[DEPREL] for row in sentence.words) if sentence.pins else ()
        return cls(
            text or sentence.serialize(),
            sentence.id,
            len(sentence.words),
            sentence.status,
            sentence.flag,
            sentence.needs_draft,
            sentence.checked,
            len(sentence.words) - len(corrected),
            tuple((word_type(row), row[UPOS]) for row in by_type),
            frozenset(label for label in labels if ":" in label),
        )


def _order_of_checking(entry: Entry) -> int:
    return entry.checked.number if entry.checked else 0


class Session:
    """A change is logged before it takes effect. A new draft is no change, and is not logged."""

    def __init__(self, storage: TreebankFile, opened: Opened) -> None:
        self.storage, self.origin = storage, opened.origin
        self.entries = list(map(Entry.of, opened.sentences))
        self.revision = 0
        self.done: list[Change] = []
        self.undone: list[Change] = []
        # What undo or redo has put back stays as it was, however the model moves on.
        self._restored: set[str] = set()
        self.last_checking = max(map(_order_of_checking, self.entries))
        self._type_tags = Counter(pair for entry in self.entries for pair in entry.type_tags)
        text = [list(map(without_guesses, sentence.words)) for sentence in opened.sentences]
        with compiling(allowed=sum(map(len, text)) >= _COMPILED_FROM_WORDS):
            learner = LiveLearner(text, opened.aids)
        # A file that another program wrote is left alone until the first change. It must then be
        # written, since the log refers to sentences by their place in it.
        self._file_is_foreign = opened.is_new or not storage.holds(self._content())
        self._has_new_drafts = False
        self._latest_draft: dict[str, Draft] = {}
        if opened.is_new:
            self._write()
        checked = sorted((e for e in self.entries if e.checked), key=_order_of_checking)
        texts = {entry.id: entry.text for entry in checked}
        self.learning = BackgroundLearning(learner, storage.model_cache, texts, self.type_tags)

    @property
    def type_tags(self) -> dict[WordKey, str]:
        """The tags that the user has given to whole word types. Of two, the commoner counts."""
        return {key: tag for (key, tag), count in self._type_tags.most_common()[::-1] if count}

    def working(self, index: int) -> WorkingSentence:
        """A copy of the sentence, to read or to change."""
        return WorkingSentence.from_text(self.entries[index].text)

    def texts(self, span: slice) -> tuple[str, ...]:
        """These sentences as CoNLL-U."""
        return tuple(entry.text for entry in self.entries[span])

    def _content(self) -> bytes:
        texts = (entry.text for entry in self.entries)
        return "".join([header_of(self.origin, self.storage.path), *texts]).encode()

    def _write(self) -> None:
        self.storage.write(self._content())
        self._file_is_foreign = self._has_new_drafts = False

    def _apply(self, change: Change) -> None:
        """Save the change and make it, or raise `SaveError` and leave all as it was."""
        added = [
            [Entry.of(WorkingSentence.from_text(text), text) for text in splice.after]
            for splice in change.splices
        ]
        if self._file_is_foreign or self.storage.is_missing_a_file:
            self._write()
        self.storage.log(change)
        removed = []
        for splice, entries in zip(change.splices, added, strict=True):
            removed += self.entries[splice.span]
            self.entries[splice.span] = entries
        self.revision += 1
        self._teach(removed, [entry for entries in added for entry in entries])
        if self.storage.log_is_long:
            # The change is safe in the log.
            with suppress(SaveError):
                self._write()

    def do(self, change: Change) -> None:
        """Apply a change of the user's, as one that can be undone."""
        self._apply(change)
        self.done.append(change)
        self.undone.clear()
        self._restored.difference_update(text for one in change.splices for text in one.before)

    def revert(self, stack: list[Change], other: list[Change]) -> Change | None:
        """Invert the last change of one stack, and put that on the other: undo, or redo."""
        if not stack:
            return None
        inverse = stack[-1].inverted()
        # The sentences may have been drafted again since.
        splices = (one._replace(before=self.texts(one.span)) for one in inverse.splices)
        change = inverse._replace(splices=tuple(splices))
        self._apply(change)
        stack.pop()
        other.append(change)
        self._restored.update(text for splice in change.splices for text in splice.after)
        return change

    def _teach(self, removed: list[Entry], added: list[Entry]) -> None:
        checked: dict[str, str | None] = {entry.id: None for entry in removed if entry.checked}
        checked |= {entry.id: entry.text for entry in added if entry.checked}
        self.last_checking = max([self.last_checking, *map(_order_of_checking, added)])
        old, new = ([pair for e in own for pair in e.type_tags] for own in (removed, added))
        if old != new:
            self._type_tags.update(new)
            self._type_tags.subtract(old)
        self.learning.update(checked, self.type_tags if old != new else None)

    def draft(self, sentence: WorkingSentence) -> None:
        """Fill the sentence's free cells by the newest model."""
        constraints = constraints_of(sentence)
        draft = self.learning.drafter.draft(constraints)
        apply_draft(sentence, constraints, draft)
        self._latest_draft = {sentence.serialize(): draft}

    def draft_of(self, index: int) -> Draft:
        """The parser's probabilities for a stored sentence, which stays as it is."""
        draft = self._latest_draft.get(self.entries[index].text)
        return draft or self.learning.drafter.draft(constraints_of(self.working(index)))

    def _keep_draft(self, index: int, sentence: WorkingSentence) -> bool:
        entry = Entry.of(sentence)
        is_new = entry != self.entries[index]
        self.entries[index] = entry
        self._has_new_drafts |= is_new
        return is_new

    def redraft(self, index: int) -> None:
        """Draft a stored sentence again. Whoever saw its last draft has a stale revision then."""
        entry = self.entries[index]
        if entry.needs_draft or not (entry.checked or entry.text in self._restored):
            self.draft(sentence := self.working(index))
            self.revision += self._keep_draft(index, sentence) and not entry.needs_draft

    def _draft_all(self, indices: Sequence[int]) -> None:
        words = sum(self.entries[index].words for index in indices)
        for start in range(0, len(indices), _SENTENCES_IN_A_BATCH):
            batch = indices[start : start + _SENTENCES_IN_A_BATCH]
            sentences = list(map(self.working, batch))
            constraints = list(map(constraints_of, sentences))
            with compiling(allowed=words >= _COMPILED_FROM_WORDS):
                drafts = self.learning.drafter.draft_all(constraints)
            for index, sentence, given, draft in zip(
                batch, sentences, constraints, drafts, strict=True
            ):
                apply_draft(sentence, given, draft)
                self._keep_draft(index, sentence)

    def complete_drafts(self, indices: Iterable[int] | None = None) -> None:
        """Draft those of the sentences that have only a stand-in."""
        indices = range(len(self.entries)) if indices is None else indices
        self._draft_all([index for index in indices if self.entries[index].needs_draft])

    def save(self) -> None:
        """Write the file, if it lacks anything."""
        is_behind = self._file_is_foreign or self._has_new_drafts or self.storage.has_log
        if is_behind or self.storage.is_missing_a_file:
            self._write()

    def _outdated_drafts(self) -> list[int]:
        """The first sentences that have a stand-in, and then drafts from before the learning."""
        indices, words = [], 0
        for index, entry in sorted(enumerate(self.entries), key=lambda one: not one[1].needs_draft):
            is_open = entry.status == "draft" and entry.text not in self._restored
            if entry.needs_draft or (is_open and self.learning.has_learnt):
                words += entry.words
                if words > _MOST_WORDS_DRAFTED_AT_CLOSING:
                    break
                indices.append(index)
        return indices

    def close(self) -> None:
        """Finish learning, and leave everything in the file."""
        try:
            self.learning.wait()
            if not self._file_is_foreign:
                self._draft_all(self._outdated_drafts())
                self.save()
            self.learning.save()
        finally:
            self.storage.close()
