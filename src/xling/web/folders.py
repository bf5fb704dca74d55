"""The files that the page may choose from: texts in or under the folder where xling was started."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from xling.editing.storage.opening import is_editors, treebank_for
from xling.errors import XlingError

_SUFFIXES = (
    ".conllu", ".conllup", ".conll", ".flextext", ".eaf", ".xml", ".txt", ".tbt", ".db", ".sfm",
    ".tex", ".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods", ".vrt", ".cg",
)  # fmt: skip


def _offered(root: Path, name: str) -> Path | None:
    """The folder or text of this name, unless it is hidden, or a link leads out of `root`."""
    with suppress(OSError, ValueError, RuntimeError):
        # Checked before resolving too, since Windows would contact the host of a network path.
        (root / name).relative_to(root)
        path = (root / name).resolve()
        is_hidden = any(part.startswith(".") for part in path.relative_to(root).parts)
        is_text = path.name.lower().removesuffix(".gz").endswith(_SUFFIXES) and path.is_file()
        if not is_hidden and (is_text or path.is_dir()):
            return path
    return None


def chosen_file(root: Path, name: str) -> Path:
    """The file that the page names."""
    path = _offered(root, name)
    if path is None or not path.is_file():
        raise XlingError(f"{name} is not among the files on offer")
    return path


def _entry(root: Path, path: Path) -> dict[str, Any]:
    return {
        "name": path.name,
        "path": str(path.relative_to(root)),
        "is_folder": path.is_dir(),
        "is_begun": path.is_file() and is_editors(treebank_for(path)),
    }


def listing(root: Path, name: str) -> dict[str, Any]:
    """The names in a folder, texts first."""
    folder = _offered(root, name)
    if folder is None or not folder.is_dir():
        raise XlingError(f"{name} is not among the folders on offer")
    paths = [path for path in folder.iterdir() if _offered(root, str(path))]
    paths.sort(key=lambda path: (path.is_dir(), path.name.casefold()))
    return {
        "name": str(folder),
        "parent": None if folder == root else str(folder.parent.relative_to(root)),
        "entries": [_entry(root, path) for path in paths],
    }
