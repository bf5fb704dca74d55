"""What a format is handed: a user's file, and the settings to read it with."""

import logging
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from gzip import BadGzipFile
from itertools import chain
from typing import Any, Protocol, TypeVar

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import Sentence
from xling.treebank.formats.messages import Messages
from xling.treebank.io.encodings import REPLACEMENT, open_bytes, split_lines
from xling.treebank.tagsets.ud import tag_id

BLANK = " \t\u00a0"
Numbered = tuple[int, str]
TagLookup = Callable[[str], int | None]
# From the lines of running text, and its name in messages, to its sentences.
Split = Callable[[Iterable[str], str], Iterator[Sentence]]
_T = TypeVar("_T")
_LOOK_AHEAD = 200


def is_comment(line: str) -> bool:
    """Whether the line starts with `#`, perhaps inside a spreadsheet's quotes."""
    return line.lstrip(' "').startswith("#")


@dataclass
class Source:
    """`blocks` gives the text from its start on each call. `fields` is the user's `--fields`."""

    name: str
    blocks: Callable[[], Iterable[str]]
    lookup: TagLookup = tag_id
    fields: Mapping[str, str] = field(default_factory=dict)
    path: StrPath | None = None
    split: Split | None = None
    _memory: dict[str, Any] = field(default_factory=dict)
    messages: Messages = field(default_factory=Messages)

    def lines(self) -> Iterator[Numbered]:
        """The lines with their numbers, and an empty one after the last."""
        return enumerate(chain(split_lines(self.blocks()), [""]), 1)

    def read_bytes(self, most: int) -> bytes:
        """The file's first bytes, unpacked if it is gzipped."""
        if self.path is None:
            return b""
        try:
            with ExitStack() as stack:
                stream, content = open_bytes(self.path, stack), bytearray()
                while piece := stream.read(min(most - len(content), 1 << 24)):
                    content += piece
                return bytes(content)
        except (EOFError, zlib.error, BadGzipFile) as error:
            raise self.error(1, f"the gzip data is damaged: {error}") from None

    @cached_property
    def opening(self) -> str:
        """The first piece of the text."""
        return next(iter(self.blocks()), "").lstrip("\ufeff")

    @cached_property
    def head(self) -> list[Numbered]:
        """The first lines, enough to tell the format by."""
        head, rows = [], 0
        for number, line in self.lines():
            head.append((number, line))
            rows += bool(line.strip(BLANK)) and not is_comment(line)
            if rows == _LOOK_AHEAD:
                break
        return head

    @cached_property
    def rows(self) -> list[Numbered]:
        """The lines of `head` that are neither empty nor comments."""
        return [(n, line) for n, line in self.head if line.strip(BLANK) and not is_comment(line)]

    def remember(self, key: str, compute: Callable[[], _T]) -> _T:
        """What `compute` gave when it was first asked for, since a file is read several times."""
        if key not in self._memory:
            self._memory[key] = compute()
        return self._memory[key]

    def say(self, message: str, line: int | None = None, level: int = logging.WARNING) -> None:
        """Log a message about the file, once."""
        self.messages.say(self.error(line, message), level)

    def note(self, cause: str, line: int) -> None:
        """Count a fault that may recur. One warning will name its first few lines."""
        self.messages.note(self.name, line, cause)

    def note_strays(self) -> None:
        """Count the lines in which stray bytes were marked."""
        marked = (number for number, line in self.lines() if REPLACEMENT in line)
        for number in self.remember("strays", lambda: list(marked)):
            self.note(f"a stray byte is marked with {REPLACEMENT}", number)

    def error(self, line: int | None, cause: str) -> InputError:
        """The error for a fault at this line."""
        return InputError(self.name, line, cause)


class Format(Protocol):
    """A module that reads one format."""

    def recognise(self, source: Source) -> bool:
        """Whether the file's first lines are in this format."""

    def read(self, source: Source) -> Iterator[Sentence]:
        """The sentences in the ten columns, with each tag as the user wrote it."""
