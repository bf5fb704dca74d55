"""Points at which work in the background stops for work that somebody waits for.

Priorities cannot do that: threads share Python's lock, and only Linux ranks them in a portable way.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# After a pause the background goes on for so long, so that no stream of requests starves it.
_TURN_SECONDS = 0.005
# Long enough for the few requests of one keystroke.
_LONGEST_PAUSE_SECONDS = 0.1


class RightOfWay:
    """Between one thread in the `background`, and one at a time in the `foreground`."""

    def __init__(self) -> None:
        self._request: threading.Event | None = None
        self._turn_ends = 0.0

    @contextmanager
    def foreground(self) -> Iterator[None]:
        """During the block, the background waits at its next `give_way`."""
        if self._request:
            yield
            return
        self._request = request = threading.Event()
        try:
            yield
        finally:
            self._request = None
            request.set()

    @contextmanager
    def background(self) -> Iterator[None]:
        """During the block, this thread gives way."""
        token = _YIELDED_TO.set(self)
        try:
            yield
        finally:
            _YIELDED_TO.reset(token)

    def pause(self) -> None:
        """Wait while there are requests, unless it is the background's turn."""
        if self._request is None or (now := time.perf_counter()) < self._turn_ends:
            return
        deadline = now + _LONGEST_PAUSE_SECONDS
        while (request := self._request) and (left := deadline - time.perf_counter()) > 0:
            request.wait(left)
        self._turn_ends = time.perf_counter() + _TURN_SECONDS


_YIELDED_TO: ContextVar[RightOfWay | None] = ContextVar("yielded to", default=None)


def give_way() -> None:
    """Pause, if this thread is in the background. It must hold no lock that a request may need."""
    if right_of_way := _YIELDED_TO.get():
        right_of_way.pause()
