"""Learning from checked sentences on a thread of its own, and the model's cache."""

import os
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from xling.editing.sentence import word_rows
from xling.jit import compiling
from xling.learning.live.drafter import Drafter
from xling.learning.live.learner import LiveLearner
from xling.pausing import RightOfWay

# A word's folded form and its gloss.
WordKey = tuple[str, str]
# More sentences than this at once are learnt together, in bounded time.
_MOST_ONE_BY_ONE = 20
# After a crash, at most this many sentences are learnt again.
_SENTENCES_BETWEEN_CACHING = 50
# Until learning next pauses, a draft gets three quarters of a shared core.
_NICENESS = 5


def _yield_to_the_user() -> None:
    """Only on Linux is the niceness a thread's own."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)


class BackgroundLearning:
    """Keeps the learner in step with the `checked` sentences, by id, and the tags of word types.

    The thread runs only while there is something to learn, and pauses for the `right_of_way`.
    """

    def __init__(
        self,
        learner: LiveLearner,
        cache: Path,
        checked: Mapping[str, str],
        type_tags: Mapping[WordKey, str],
    ) -> None:
        self._learner, self._cache = learner, cache
        self._checked, self._type_tags = dict(checked), dict(type_tags)
        self._changed, self.right_of_way = threading.Condition(), RightOfWay()
        self._waiting: dict[str, None] = {}
        self._is_running = False
        self._failure: Exception | None = None
        self._uncached = 0
        # Whether the model is another than when the editor opened.
        self.has_learnt = False
        is_restored = bool(checked or type_tags) and learner.restore(cache)
        self._must_catch_up = is_restored or bool(checked)
        self._must_fix_tags = is_restored or bool(type_tags)
        with self._changed:
            self._start()

    @property
    def drafter(self) -> Drafter:
        """The newest model."""
        return self._learner.drafter

    @property
    def backlog(self) -> int:
        """How many sentences are still to be learnt, counting the one in hand."""
        return len(self._waiting) + self._is_running

    def update(
        self, checked: Mapping[str, str | None], type_tags: Mapping[WordKey, str] | None
    ) -> None:
        """Learn these sentences, and forget those that are None. Take any new tags of types."""
        with self._changed:
            for name, text in checked.items():
                self._waiting[name] = None
                if text is None:
                    self._checked.pop(name, None)
                else:
                    self._checked[name] = text
            if type_tags is not None:
                self._type_tags, self._must_fix_tags = dict(type_tags), True
            self._start()

    def _has_work(self) -> bool:
        return bool(self._waiting) or self._must_catch_up or self._must_fix_tags

    def _start(self) -> None:
        if self._has_work() and not self._is_running:
            self._is_running = True
            threading.Thread(target=self._run, name="xling-learning", daemon=True).start()

    def _next_task(self) -> Callable[[], None] | None:
        learner = self._learner
        if self._must_fix_tags:
            self._must_fix_tags = False
            return partial(learner.fix_tags, self._type_tags)
        if self._must_catch_up or len(self._waiting) > _MOST_ONE_BY_ONE:
            self._must_catch_up, self._waiting, texts = False, {}, dict(self._checked)
            return lambda: learner.catch_up({name: word_rows(own) for name, own in texts.items()})
        if self._waiting:
            del self._waiting[name := next(iter(self._waiting))]
            if name in self._checked:
                return partial(learner.learn, name, word_rows(self._checked[name]))
            return partial(learner.forget, name)
        return self.save if self._uncached >= _SENTENCES_BETWEEN_CACHING else None

    def _run(self) -> None:
        _yield_to_the_user()
        while True:
            with self._changed:
                if (task := self._next_task()) is None:
                    self._is_running = False
                    self._changed.notify_all()
                    return
            before = self.drafter
            try:
                # Compiling would hold Python's lock for seconds, with no pause.
                with self.right_of_way.background(), compiling(allowed=False):
                    task()
            except Exception as error:
                # The user's work does not depend on learning, so it goes on.
                self._failure = error
            if self.drafter is not before:
                self._uncached += 1
                self.has_learnt = True

    def wait(self) -> None:
        """Return once everything is learnt."""
        with self._changed:
            self._changed.wait_for(lambda: not self._is_running)

    def take_failure(self) -> Exception | None:
        """What went wrong on the thread since the last call."""
        failure, self._failure = self._failure, None
        return failure

    def save(self) -> None:
        """Write the cache, if it is behind. Only when nothing is being learnt."""
        if self._uncached:
            self._uncached = 0
            # It can be rebuilt, so a full disk is no error here.
            with suppress(OSError):
                self._learner.save(self._cache)
