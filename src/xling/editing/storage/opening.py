"""From a source, a treebank and its log to the sentences that the editor starts with."""

import gc
import hashlib
import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from xling.editing.errors import SaveError
from xling.editing.sentence import WorkingSentence
from xling.editing.storage.adoption import adopt_file, make_consistent
from xling.editing.storage.merging import merge, note_source
from xling.editing.storage.recovery import reapply
from xling.editing.storage.treebank_file import TreebankFile
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.parsers.neural.model import NeuralModel
from xling.tagging.missing_tags import TaggingAids
from xling.treebank.conll import Sentence
from xling.treebank.io.change_log import log_path
from xling.treebank.io.document import TextFile
from xling.treebank.io.encodings import read_lines
from xling.treebank.io.outputs import TREEBANK, check_output, is_same_file
from xling.treebank.io.streams import open_text
from xling.treebank.marks import FORMAT_KEY
from xling.treebank.origin import Origin, origin_of

_LOG = logging.getLogger("xling")
_SUFFIX = ".conllu"
# With this many sentences and none of them in the source, the wrong file was named.
_SURELY_ANOTHER_TEXT = 5


class Opened(NamedTuple):
    """`is_new` says that the sentences have something that the treebank's file lacks."""

    sentences: list[WorkingSentence]
    origin: Origin
    aids: TaggingAids
    is_new: bool


def treebank_for(source: StrPath) -> Path:
    """The treebank that is kept if none is named: the file itself, if its name ends in .conllu."""
    path = Path(source)
    if path.suffix.lower() == _SUFFIX or not path.name:
        return path
    return (path.with_suffix("") if path.suffix == ".gz" else path).with_suffix(_SUFFIX)


@contextmanager
def collecting_warnings(warnings: list[str]) -> Iterator[None]:
    """What this thread would log as a warning goes into the list."""
    thread = threading.get_ident()

    def passes(record: logging.LogRecord) -> bool:
        is_ours = record.thread == thread and record.levelno >= logging.WARNING
        if is_ours and record.getMessage() not in warnings:
            warnings.append(record.getMessage())
        return not is_ours

    _LOG.addFilter(passes)
    try:
        yield
    finally:
        _LOG.removeFilter(passes)


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Reading makes a list for each word and no cycles, and the collector would scan them often."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _opening_comments(path: Path) -> Sentence:
    """Nothing, if the file is missing or is no text in Unicode."""
    with suppress(InputError):
        if _has_content(path):
            comments = takewhile(lambda line: line.startswith("#"), read_lines(path))
            return Sentence(list(comments))
    return Sentence()


def is_editors(path: Path) -> bool:
    """Whether the editor wrote this file."""
    return _opening_comments(path).comment(FORMAT_KEY) is not None


def choose_files(first: StrPath, treebank: StrPath | None) -> tuple[Path | None, Path]:
    """The source, if there is one apart from the treebank, and the treebank. Nothing is written."""
    source, path = Path(first), Path(treebank or treebank_for(first))
    is_in_place = os.path.realpath(source) == os.path.realpath(path) or is_same_file(source, path)
    if not source.is_file() and not (is_in_place and log_path(path).exists()):
        raise XlingError(f"{source}: {'not a file' if source.exists() else 'no such file'}")
    if path.suffix == ".gz" or (path.exists() and not path.is_file()):
        raise XlingError(f"{path} cannot be the treebank; name a plain file, such as story.conllu")
    if treebank is None and not is_in_place and is_editors(source):
        path, is_in_place = source, True
    if not is_editors(path):
        check_output(path, TREEBANK)
    if is_in_place and treebank is not None and not is_editors(path):
        raise XlingError(f"{source} is the source, and is never written; name another treebank")
    if path.exists() and not os.access(path, os.W_OK):
        raise SaveError(f"cannot save {path}: it is read-only")
    return None if is_in_place else Path(os.path.abspath(source)), Path(os.path.realpath(path))


def _usable(origin: Origin) -> Origin:
    """What the treebank remembers may have been moved since."""
    for name in ("model", "lexicon"):
        if (path := getattr(origin, name)) and not path.exists():
            _LOG.warning("the %s %s is no longer there; going on without it", name, path)
            origin = replace(origin, **{name: None})
    return origin


def _settings(stored: Origin, given: Origin) -> Origin:
    """The given options, and the remembered ones. Another format needs other options."""
    if given.source and stored.source and given.source.suffix != stored.source.suffix:
        stored = Origin(
            lexicon=stored.lexicon, model=stored.model, gloss_language=stored.gloss_language
        )
    if given.source:
        with open(given.source, "rb") as stream:
            given = replace(given, sha256=hashlib.file_digest(stream, "sha256").hexdigest())
    return given.over(_usable(stored))


def _read_source(origin: Origin, aids: TaggingAids) -> list[WorkingSentence]:
    assert origin.source
    with open_text(
        origin.source, origin.encoding, origin.tag_map, origin.fields, aids.split
    ) as file:
        sentences = adopt_file(file, aids)
    for sentence in sentences:
        note_source(sentence)
    return sentences


def _read_treebank(
    storage: TreebankFile, options: Origin, aids: TaggingAids
) -> list[WorkingSentence]:
    path = storage.path
    if not _has_content(path):
        return []
    if storage.unsaved.fit:
        with open_text(path) as file:
            return adopt_file(file, aids)
    file = TextFile(path, str(path), options.encoding, options.tag_map, options.fields)
    return adopt_file(file, aids)


def _with_newer_export(
    sentences: list[WorkingSentence], origin: Origin, stored: Origin, aids: TaggingAids
) -> list[WorkingSentence]:
    merged = merge(sentences, _read_source(origin, aids))
    if not merged.known and (
        not merged.added
        or (len(sentences) >= _SURELY_ANOTHER_TEXT and origin.source != stored.source)
    ):
        raise XlingError(
            f"{origin.source} has none of the treebank's sentences; name another treebank for it"
        )
    if merged.added or merged.flagged:
        _LOG.warning(
            "%s: %d sentences are new; %d were changed or removed, and are kept and flagged",
            origin.source,
            merged.added,
            merged.flagged,
        )
    return merged.sentences


def _recover(sentences: list[WorkingSentence], storage: TreebankFile) -> None:
    disputed = reapply(sentences, storage.unsaved.changes)
    _LOG.warning(
        "%s was changed by another program; the editor's last changes were added to it%s",
        storage.path,
        f", and {disputed} sentences that both had changed are flagged" if disputed else "",
    )


def open_treebank(storage: TreebankFile, given: Origin) -> Opened:
    """Read the treebank with its log, and add what is new in the source."""
    path, (changes, fit) = storage.path, storage.unsaved
    stored = origin_of(_opening_comments(path), path) if is_editors(path) else None
    origin = _settings(stored or Origin(), given)
    model = NeuralModel.load(origin.model) if origin.model else None
    aids = TaggingAids.of(
        model, origin.lexicon, origin.tag_map, origin.encoding, origin.gloss_language
    )
    # The options describe the source, which a file that is first edited in place still is.
    sentences = _read_treebank(storage, Origin() if stored or given.source else origin, aids)
    is_merged = given.source is not None and not (sentences and origin.reads_like(stored))
    if is_first := is_merged and not sentences:
        sentences = _read_source(origin, aids)
    if changes and not fit:
        _recover(sentences, storage)
    if is_merged and not is_first:
        sentences = _with_newer_export(sentences, origin, stored or Origin(), aids)
    if not sentences:
        raise XlingError(f"{given.source or path} has no sentences")
    make_consistent(sentences)
    is_new = is_merged or storage.has_log or (stored is not None and origin != stored)
    return Opened(sentences, origin, aids, is_new)
