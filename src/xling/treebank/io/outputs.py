"""The one guard on what a command may replace: a file of the kind that it writes, and no input."""

import os
import re
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.treebank.formats.registry import is_conllu
from xling.treebank.formats.source import Source
from xling.treebank.io.encodings import read_blocks
from xling.treebank.io.streams import STANDARD
from xling.treebank.marks import FORMAT_KEY


class FileKind(NamedTuple):
    """What messages call a kind of file, and whether a file that exists is one."""

    name: str
    recognise: Callable[[StrPath], bool]


def _as_source(path: StrPath) -> Source:
    # Latin-1 reads any bytes, and only ASCII tells the kinds apart.
    return Source(str(path), partial(read_blocks, path, "latin-1"), path=path)


def starting_with(name: str, pattern: str) -> FileKind:
    """The kind of text file whose start matches a pattern, in any case."""
    start = re.compile(pattern, re.IGNORECASE | re.DOTALL)
    return FileKind(name, lambda path: bool(start.match(_as_source(path).opening)))


def _is_model(path: StrPath) -> bool:
    with zipfile.ZipFile(path) as archive:
        return "__header__.npy" in archive.namelist()


TREEBANK = FileKind("CoNLL-U", lambda path: is_conllu(_as_source(path)))
MODEL = FileKind("a model", _is_model)
PAGE = starting_with("an HTML page", r"\s*<(!doctype )?html")
TAG_TABLE = starting_with("a table from `xling tags`", r"\W?tag\W+count\W+examples\W+universal")


def is_same_file(first: StrPath | None, second: StrPath) -> bool:
    """Whether both name one file that exists, by whatever links."""
    if first is None or STANDARD in (first, second):
        return False
    return os.path.exists(first) and os.path.exists(second) and os.path.samefile(first, second)


def _check_place(output: StrPath) -> None:
    if os.path.isdir(output) or not os.path.basename(output):
        raise XlingError(f"{output or '.'} is a folder; name a file")
    if blocking := [folder for folder in Path(output).parents if os.path.isfile(folder)]:
        raise XlingError(f"{output} cannot be written: {blocking[0]} is a file, not a folder")


def check_output(output: StrPath, kind: FileKind, inputs: Iterable[StrPath | None] = ()) -> None:
    """Refuse to replace one of the `inputs`, or a file of another kind. Call it before the work."""
    if kind is MODEL and output == STANDARD:
        raise XlingError("a model is written to a file, not to standard output")
    if output == STANDARD:
        return
    _check_place(output)
    if not os.path.isfile(output) or not os.path.getsize(output):
        return
    try:
        is_of_kind = kind.recognise(output)
    except (InputError, zipfile.BadZipFile):
        is_of_kind = False
    if not is_of_kind:
        raise XlingError(
            f"{output} exists and is not {kind.name}; choose another name, or remove it"
        )
    if any(is_same_file(path, output) for path in inputs):
        raise XlingError(f"{output} is also an input, and would be lost; choose another name")
    if kind is TREEBANK and f"# {FORMAT_KEY} =" in _as_source(output).opening:
        raise XlingError(f"{output} holds your work from `xling edit`; choose another name")
