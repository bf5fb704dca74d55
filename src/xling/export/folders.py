"""The folder of an export: what it may hold already, and what its files are called."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from xling.errors import InputError

# File managers leave these behind.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
_NOT_IN_FILE_NAMES = re.compile(r"[^\w.-]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))", re.I)


def check_folder(folder: Path, is_ours: Callable[[Path], bool]) -> None:
    """Refuse a folder that has other files."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(folder, None, "this export is a folder, and a file has its name")
    for path in sorted(folder.iterdir()):
        if path.name not in _LITTER and (path.is_symlink() or path.is_dir() or not is_ours(path)):
            cause = f"the folder has other files, such as {path.name}; choose a new or empty one"
            raise InputError(folder, None, cause)


def has_text(path: Path, text: str) -> bool:
    """Whether the file exists, and has this text in it."""
    return path.is_file() and text.encode() in path.read_bytes()


def file_names(wanted: Iterable[str]) -> Iterator[str]:
    """The names as far as Windows allows, and no two alike."""
    taken = set()
    for own in wanted:
        name = _NOT_IN_FILE_NAMES.sub("_", own)[:60]
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        yield name
