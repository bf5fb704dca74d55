"""Atomic writing, locks, and the folder for caches."""

import glob
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

StrPath = str | os.PathLike[str]
# What a process that is told to stop at once must remove first.
UNFINISHED: set[Path] = set()
# Seconds between attempts to replace a file that Windows says is in use.
_PAUSES = (0.01, 0.03, 0.1, 0.3, 1.0)


def cache_folder() -> Path:
    """Where downloads and compiled kernels are kept."""
    if chosen := os.environ.get("XLING_CACHE"):
        return Path(chosen).expanduser()
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "xling"


def _replace(partial: Path, final: Path) -> None:
    """Windows refuses while the file is open elsewhere, as it briefly is in a virus scanner."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            return os.replace(partial, final)
        time.sleep(pause)
    try:
        return os.replace(partial, final)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(final)) from None


def sync_folder(folder: Path) -> None:
    """Make the names in the folder survive a loss of power, where the system offers that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def remove_partial_files(path: Path) -> None:
    """Remove what a killed `atomic_write` left. No other process may be writing `path`."""
    for partial in path.parent.glob(f".{glob.escape(path.name[:64])}.{'?' * 8}.partial"):
        with suppress(OSError):
            partial.unlink()


@contextmanager
def atomic_write(path: StrPath, *, durable: bool = False) -> Iterator[BinaryIO]:
    """Open a stream whose bytes replace `path` only if the block ends without an error.

    If `durable`, they are on the disk by then.
    """
    if os.fspath(path).endswith(os.sep) or (os.path.exists(path) and not os.path.isfile(path)):
        # A device or a pipe must be written to, not replaced. A folder is refused here.
        with open(path, "wb") as stream:
            yield stream
        return
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:64]}.{os.urandom(4).hex()}.partial")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        partial.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    UNFINISHED.add(partial)
    try:
        with open(partial, "wb") as stream:
            # Windows could neither replace a read-only file, nor remove a read-only copy.
            if final.exists() and sys.platform != "win32":
                shutil.copymode(final, partial)
            yield stream
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        _replace(partial, final)
        if durable:
            sync_folder(final.parent)
    finally:
        partial.unlink(missing_ok=True)
        UNFINISHED.discard(partial)


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_write(path) as stream:
        stream.write(text.encode())


@contextmanager
def atomic_folder(path: StrPath) -> Iterator[Path]:
    """Yield an empty folder that replaces `path` only if the block ends without an error."""
    final = Path(path)
    partial = final.with_name(f".{final.name}.partial")
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    try:
        yield partial
        shutil.rmtree(final, ignore_errors=True)
        partial.rename(final)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


if sys.platform == "win32":
    import msvcrt

    def _lock(stream: BinaryIO, wait: bool) -> None:
        while True:
            try:
                return msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
            except PermissionError:
                if not wait:
                    raise BlockingIOError(f"{stream.name} is locked") from None
                time.sleep(0.05)

else:

    def _lock(stream: BinaryIO, wait: bool) -> None:
        with suppress(ImportError):
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))


def _is_at(stream: BinaryIO, path: Path) -> bool:
    return path.exists() and os.path.samestat(os.fstat(stream.fileno()), path.stat())


@contextmanager
def locked(path: Path, *, wait: bool = True, remove: bool = False) -> Iterator[None]:
    """Hold a lock, also against this process, that the system releases if the process dies.

    Without `wait`, a lock that is taken raises `BlockingIOError`. With `remove`, its file goes.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    while True:
        with open(path, "ab") as stream:
            _lock(stream, wait)
            # The last holder may have removed the file after it was opened here.
            if not _is_at(stream, path):
                continue
            try:
                yield
            finally:
                if remove:
                    # Windows removes only a file that nobody has open, which is as safe.
                    if sys.platform == "win32":
                        stream.close()
                    with suppress(OSError):
                        path.unlink()
            return
