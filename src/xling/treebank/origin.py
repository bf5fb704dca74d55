"""The two comments that open the editor's treebank: its format, and where its text came from."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import Sentence
from xling.treebank.marks import FORMAT, FORMAT_KEY, PREFIX

ORIGIN_KEY = f"{PREFIX}origin"
HEADER_LINES = (f"# {FORMAT_KEY} =", f"# {ORIGIN_KEY} =")
_PATHS = ("source", "lexicon", "model")


@dataclass(frozen=True)
class Origin:
    """The source, its checksum when it was last read, and the options that it was read with."""

    source: Path | None = None
    sha256: str | None = None
    encoding: str | None = None
    tag_map: Mapping[str, str] | str | None = None
    fields: Mapping[str, str] | None = None
    lexicon: Path | None = None
    model: Path | None = None
    gloss_language: str | None = None

    def over(self, earlier: "Origin") -> "Origin":
        """These settings, and the earlier ones where these have none."""
        return replace(earlier, **{name: value for name, value in vars(self).items() if value})

    def reads_like(self, other: "Origin | None") -> bool:
        """Whether both give the same sentences, wherever their sources are."""
        names = ("sha256", "encoding", "tag_map", "fields")
        return other is not None and all(getattr(self, one) == getattr(other, one) for one in names)


def _relative(path: Path, folder: Path) -> str:
    """So that the files can move together, also to another system."""
    try:
        return PurePath(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def header_of(origin: Origin, treebank: Path) -> str:
    """The comments, each with its line end."""
    values = {
        name: _relative(value, treebank.parent) if name in _PATHS else value
        for name, value in vars(origin).items()
        if value
    }
    # In ASCII, since CoNLL-U wants composed accents and a file's name may have others.
    return f"# {FORMAT_KEY} = {FORMAT}\n# {ORIGIN_KEY} = {json.dumps(values)}\n"


def origin_of(first: Sentence, treebank: StrPath) -> Origin:
    """What the first sentence of the treebank says. Any other file has an empty origin."""
    if (number := first.comment(FORMAT_KEY)) not in (None, str(FORMAT)):
        cause = f"this treebank has format {number}, and needs a newer xling"
        raise InputError(treebank, 1, cause)
    folder = Path(os.path.realpath(treebank)).parent
    try:
        values = json.loads(first.comment(ORIGIN_KEY) or "{}")
        for name in values.keys() & _PATHS:
            values[name] = Path(os.path.normpath(folder / values[name]))
        return Origin(**values)
    except (AttributeError, TypeError, ValueError):
        raise InputError(treebank, 2, f"the comment {ORIGIN_KEY} is damaged; delete it") from None
