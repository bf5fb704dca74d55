"""What is said about a file while it is read: each thing once, however often it is read."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from xling.errors import InputError
from xling.treebank.io.encodings import first_lines

_LOG = logging.getLogger("xling")


class Messages:
    """One file's messages. Faults of one kind are counted, and reported together."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._held: list[tuple[int, InputError]] | None = None
        self._lines: dict[tuple[str, str], list[int]] = {}
        self._reported: set[tuple[str, str]] = set()

    def say(self, message: InputError, level: int = logging.WARNING) -> None:
        """Log the message, unless that has been done."""
        if (text := str(message)) in self._said:
            return
        self._said.add(text)
        if self._held is None:
            _LOG.log(level, message)
        else:
            self._held.append((level, message))

    def note(self, name: str, line: int, cause: str) -> None:
        """Count a fault for the next `report`."""
        if (name, cause) not in self._reported:
            self._lines.setdefault((name, cause), []).append(line)

    def report(self) -> None:
        """Warn of each kind of fault that was noted."""
        for (name, cause), lines in self._lines.items():
            places = f" ({len(lines)} times: {first_lines(sorted(set(lines)))})"
            self.say(InputError(name, min(lines), cause + places * (len(lines) > 1)))
        self._reported.update(self._lines)
        self._lines.clear()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep the messages until the end of the block, so that a graver one can come first."""
        held = self._held = []
        try:
            yield
        finally:
            self._held = None
            for level, message in held:
                _LOG.log(level, message)
