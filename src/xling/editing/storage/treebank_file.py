"""The treebank on disk: its lock, its log, and the file that they guard."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from xling.editing.errors import LockedError, SaveError
from xling.errors import InputError
from xling.files import atomic_write, locked, remove_partial_files, sync_folder
from xling.treebank.io.change_log import (
    Change,
    change_line,
    log_path,
    unsaved_changes,
    version_line,
    version_of,
    whole_lines,
)

# The file is written once the log is this many times its size, which keeps the average cost of
# a change the same for any text.
_LOG_TO_FILE = 4
_SMALL_LOG = 4 << 20


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""


def _signature(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except FileNotFoundError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


class TreebankFile:
    """Holds the lock on `path` until `close`. `unsaved` is what an earlier run left in the log."""

    def __init__(self, path: Path, warnings: list[str]) -> None:
        self.path, self._log = path, log_path(path)
        self.warnings = warnings
        self.model_cache = Path(f"{path}.xling-model.npz")
        with ExitStack() as stack:
            self._lock(stack)
            for written in (path, self.model_cache):
                remove_partial_files(written)
            self._signature, content = _signature(path), _content(path)
            self._version, self._size = version_of(content), len(content)
            self.unsaved = unsaved_changes(path, content)
            self._log_size = sum(map(len, whole_lines(self._log)))
            self._held = stack.pop_all()

    def _lock(self, stack: ExitStack) -> None:
        with self._saving():
            try:
                stack.enter_context(
                    locked(Path(f"{self.path}.xling-lock"), wait=False, remove=True)
                )
            except BlockingIOError:
                raise LockedError(
                    f"{self.path} is open in another editor; close that one first"
                ) from None

    @contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except SaveError:
            raise
        except OSError as error:
            cause = error.strerror or error
            raise SaveError(f"cannot save {self.path}: {cause}. Earlier work is safe") from error

    @property
    def has_log(self) -> bool:
        """Whether there is a log that writing the file would clear."""
        return self._log_size > 0

    @property
    def log_is_long(self) -> bool:
        """Whether it is time to write the file."""
        return self._log_size > max(_SMALL_LOG, _LOG_TO_FILE * self._size)

    def holds(self, content: bytes) -> bool:
        """Whether this is what the file had when it was last read or written."""
        return version_of(content) == self._version

    def _refuse_if_changed(self, *, surely: bool) -> None:
        """Reading the file is left out while its size and times are the same, unless `surely`."""
        if self._has_anothers_log():
            raise SaveError(
                f"another editor is changing {self.path} too; close both, and open it again"
            )
        if (signature := _signature(self.path)) == self._signature and not surely:
            return
        if not signature:
            return
        if not self.holds(_content(self.path)):
            raise SaveError(
                f"another program has changed {self.path}, so it is left as it is. Open it again: "
                "your changes so far are safe in the log beside it, and will be added"
            )
        self._signature = signature

    def _has_anothers_log(self) -> bool:
        """A lock keeps nobody out once its file is deleted, or in a folder that is synced."""
        is_longer = self._log.exists() and self._log.stat().st_size > self._log_size
        return is_longer and sum(map(len, whole_lines(self._log))) > self._log_size

    def _has_whole_log(self) -> bool:
        return self._log.exists() and self._log.stat().st_size >= self._log_size

    @property
    def is_missing_a_file(self) -> bool:
        """Whether the treebank or its log is not there, or no longer, so that it needs writing."""
        return not self.path.exists() or (self.has_log and not self._has_whole_log())

    def _append(self, lines: bytes) -> None:
        """After a failure, or a crash, the log may end in part of a line. That is cut off."""
        if not self._log_size:
            lines = version_line(self._version) + lines
        with open(self._log, "ab", buffering=0) as log:
            try:
                log.truncate(self._log_size)
                rest = memoryview(lines)
                while rest:
                    rest = rest[log.write(rest) :]
                os.fsync(log.fileno())
            except BaseException:
                with suppress(OSError):
                    log.truncate(self._log_size)
                raise
        if not self._log_size:
            sync_folder(self._log.parent)
        self._log_size += len(lines)

    def log(self, change: Change) -> None:
        """Put the change on the disk, or raise `SaveError`."""
        with self._saving():
            self._refuse_if_changed(surely=False)
            self._append(change_line(change))

    def write(self, content: bytes) -> None:
        """Replace the file by one that has every logged change, and clear the log."""
        version, is_gone = version_of(content), self._signature and not self.path.exists()
        with self._saving():
            with atomic_write(self.path, durable=True) as stream:
                stream.write(content)
                stream.flush()
                self._refuse_if_changed(surely=True)
                if self._log_size and self._has_whole_log():
                    self._append(version_line(version))
            self._version, self._size, self._signature = (
                version,
                len(content),
                _signature(self.path),
            )
            if is_gone:
                self.warnings.append(
                    f"{self.path} was moved or deleted while open; the work goes on in a new file "
                    "there, and not in the one that was moved"
                )
            # If Windows will not let go of the log, its last line already says that it is spent.
            with suppress(OSError):
                self._log.unlink(missing_ok=True)
                self._log_size = 0

    def close(self) -> None:
        """Let another editor have the treebank."""
        with suppress(OSError, InputError):
            if not whole_lines(self._log):
                self._log.unlink()
        self._held.close()
