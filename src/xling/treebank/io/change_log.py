"""The log beside the editor's treebank, with the changes that the file does not have yet.

A line is a checksum and a JSON record: either a change, or the SHA-256 of a version of the file
that has all the changes above that line. The editor logs a version before it puts it in place, so
whichever version a crash leaves, the log says which changes follow it.
"""

import hashlib
import json
import logging
import os
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.origin import HEADER_LINES

_LOG = logging.getLogger("xling")
LOG_FORMAT = 1


class Splice(NamedTuple):
    """The sentences `before`, from `start` on, give way to `after`. Each is CoNLL-U text."""

    start: int
    before: tuple[str, ...]
    after: tuple[str, ...]

    @property
    def span(self) -> slice:
        """Where the sentences `before` are."""
        return slice(self.start, self.start + len(self.before))


class Change(NamedTuple):
    """One step of the user's, which is saved, undone and redone as a whole."""

    description: str
    splices: tuple[Splice, ...]

    def inverted(self) -> "Change":
        """The change that undoes this one."""
        splices = (Splice(start, after, before) for start, before, after in self.splices[::-1])
        return Change(self.description, tuple(splices))


class Unsaved(NamedTuple):
    """The changes that a file lacks. They do not `fit` it if another program has changed it."""

    changes: list[Change]
    fit: bool


def log_path(treebank: StrPath) -> Path:
    """Where a treebank's log is."""
    return Path(f"{os.path.realpath(treebank)}.xling-log")


def version_of(content: bytes) -> str:
    """The name by which the log knows a version of the file."""
    return hashlib.sha256(content).hexdigest()


def _line(record: dict[str, object]) -> bytes:
    body = json.dumps(record, ensure_ascii=False).encode()
    return b"%08x %s\n" % (crc32(body), body)


def version_line(version: str) -> bytes:
    """The record of a version of the file."""
    return _line({"format": LOG_FORMAT, "file": version})


def change_line(change: Change) -> bytes:
    """The record of a change."""
    return _line({"change": change.description, "splices": change.splices})


def _is_whole(line: bytes) -> bool:
    return line.endswith(b"\n") and line[:9] == b"%08x " % crc32(line[9:-1])


def whole_lines(path: Path) -> list[bytes]:
    """The log, without a last line that a crash cut short: that change never returned."""
    try:
        lines = path.read_bytes().splitlines(keepends=True)
    except FileNotFoundError:
        return []
    for number, line in enumerate(lines[:-1], 1):
        if not _is_whole(line):
            cause = "the editor's log is damaged; to go on without its changes, move it away"
            raise InputError(path, number, cause)
    return lines if not lines or _is_whole(lines[-1]) else lines[:-1]


def _change_of(record: dict[str, Any]) -> Change:
    splices = (Splice(start, tuple(old), tuple(new)) for start, old, new in record["splices"])
    return Change(record["change"], tuple(splices))


def unsaved_changes(treebank: StrPath, content: bytes) -> Unsaved:
    """What the log holds beyond this content of the treebank."""
    path = log_path(treebank)
    records = [json.loads(line[9:]) for line in whole_lines(path)]
    if any(record.get("format", LOG_FORMAT) != LOG_FORMAT for record in records):
        raise InputError(path, 1, "this log needs a newer xling")
    version = version_of(content)
    places = [place for place, record in enumerate(records) if record.get("file") == version]
    later = records[max(places, default=0) :]
    return Unsaved([_change_of(one) for one in later if "change" in one], bool(places))


def with_logged_changes(treebank: StrPath) -> bytes | None:
    """The treebank as its editor has it, or had it when it was killed; None if the file is so."""
    if not os.path.exists(log_path(treebank)):
        return None
    content = Path(treebank).read_bytes()
    changes, fit = unsaved_changes(treebank, content)
    if changes and not fit:
        _LOG.warning(
            "%s lacks the editor's last changes, since another program changed it; "
            "`xling edit` will add them",
            treebank,
        )
    if not (changes and fit):
        return None
    *header, body = content.decode().split("\n", len(HEADER_LINES))
    sentences = [f"{text}\n\n" for text in body.split("\n\n")[:-1]]
    for change in changes:
        for splice in change.splices:
            sentences[splice.span] = splice.after
    return "\n".join([*header, "".join(sentences)]).encode()
