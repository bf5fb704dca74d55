"""Where text comes from and goes to: a path, or `-` for a standard stream."""

import gzip
import io
import os
import shutil
import sys
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, cast

from xling.errors import InputError
from xling.files import UNFINISHED, StrPath, atomic_write
from xling.treebank.formats.igt.fields import Fields, read_fields
from xling.treebank.formats.registry import is_conllu
from xling.treebank.formats.source import Split
from xling.treebank.io.change_log import with_logged_changes
from xling.treebank.io.document import TextFile
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

STANDARD = "-"


def paths_of(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    """One path or several, as a list."""
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


@contextmanager
def open_text(
    path: StrPath,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    split: Split | None = None,
) -> Iterator[TextFile]:
    """The file, ready to be read more than once. A pipe is copied to a temporary file.

    So is the editor's treebank, with the changes that are still in its log.
    """
    tag_map, fields = read_tag_map(tag_map), read_fields(fields)
    is_file = path != STANDARD and os.path.isfile(path)
    logged = with_logged_changes(path) if is_file else None
    if is_file and logged is None:
        yield TextFile(path, str(path), encoding, tag_map, fields, split)
        return
    with ExitStack() as stack:
        pipe: BinaryIO
        if logged is not None:
            pipe = io.BytesIO(logged)
        else:
            pipe = sys.stdin.buffer if path == STANDARD else stack.enter_context(open(path, "rb"))
        descriptor, name = tempfile.mkstemp(prefix="xling-")
        copy = Path(name)
        UNFINISHED.add(copy)
        stack.callback(UNFINISHED.discard, copy)
        stack.callback(copy.unlink, missing_ok=True)
        with open(descriptor, "wb") as stream:
            shutil.copyfileobj(pipe, stream)
        shown = "<stdin>" if path == STANDARD else str(path)
        yield TextFile(copy, shown, encoding, tag_map, fields, split)


def as_batch(file: TextFile) -> TextFile:
    """A batch is CoNLL-U in Unicode, whatever `--encoding` and `--fields` say of the text."""
    if file.encoding is None and not file.fields:
        return file
    plain = replace(file, encoding=None, fields=None)
    with suppress(InputError):
        if is_conllu(plain.source):
            # Reading to the end proves the encoding.
            deque(plain.source.blocks(), maxlen=0)
            return plain
    return file


@contextmanager
def open_output(path: StrPath) -> Iterator[BinaryIO]:
    """A stream that replaces the file only on success. A name in `.gz` is gzipped."""
    if path == STANDARD and not hasattr(sys.stdout, "buffer"):
        # A notebook's output takes only text.
        held = io.BytesIO()
        yield held
        sys.stdout.write(held.getvalue().decode())
        return
    if path == STANDARD:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with atomic_write(path) as stream:
        if os.fspath(path).endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield stream
