"""Treebanks in a tar archive, such as the official release of Universal Dependencies."""

import shutil
import tarfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from gzip import BadGzipFile
from pathlib import Path, PurePosixPath

from xling.errors import InputError
from xling.files import StrPath, atomic_write

_SUFFIXES = (".tgz", ".tar.gz", ".tar")


@contextmanager
def _opened(path: StrPath) -> Iterator[tarfile.TarFile]:
    try:
        with tarfile.open(path) as archive:
            yield archive
    except (tarfile.TarError, EOFError, zlib.error, BadGzipFile) as error:
        cause = str(error).splitlines()[0].rstrip(":")
        raise InputError(path, None, f"not a folder or a whole tar archive ({cause})") from None


@cache
def _top_folder(path: Path) -> str:
    with _opened(path) as archive:
        names = (PurePosixPath(member.name).parts for member in archive)
        # macOS puts a file of attributes, `._name`, before each entry.
        return next((parts[0] for parts in names if parts and not parts[0].startswith("._")), "")


def find_archive(file: str, places: list[Path]) -> Path | None:
    """The archive that has the file's top folder: one of the places, or named so in one of them."""
    top = PurePosixPath(file).parts[0]
    for place in places:
        if place.is_file() and _top_folder(place) == top:
            return place
        for suffix in _SUFFIXES:
            if (place / f"{top}{suffix}").is_file():
                return place / f"{top}{suffix}"
    return None


def unpack(path: StrPath, destinations: Mapping[str, str]) -> None:
    """Copy the named members to their destinations, in one pass. Nothing else is written."""
    missing = dict(destinations)
    with _opened(path) as archive:
        for member in archive:
            name = str(PurePosixPath(member.name))
            if name in missing and (content := archive.extractfile(member)):
                with atomic_write(missing.pop(name)) as stream:
                    shutil.copyfileobj(content, stream)
            if not missing:
                return
    raise InputError(path, None, f"the archive lacks {next(iter(missing))}")
