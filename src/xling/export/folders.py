"""An export may go into a folder only if that holds nothing but earlier exports."""

from collections.abc import Callable
from pathlib import Path

from xling.errors import InputError

# File managers leave these behind.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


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
