"""Tagged text as users hand it in. It is read once into arrays, and again to be written back."""

import logging
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import DEPS, FORM, Sentence
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.formats.layouts import is_conllu, read_source
from xling.treebank.formats.roles import Fields, read_fields
from xling.treebank.formats.source import Source
from xling.treebank.glosses import add_gloss_features
from xling.treebank.lines import read_blocks
from xling.treebank.tag_map import TagMap
from xling.treebank.tag_reader import MISSING, TagReader, TagsetError
from xling.treebank.tags import X
from xling.treebank.valid_cells import CellMender
from xling.treebank.valid_comments import CommentMender, name_hash, with_stray_comments
from xling.treebank.word_columns import WordColumns

__all__ = ["TagReader", "TaggedText", "TagsetError", "TextFile", "read_tagged"]

_LOG = logging.getLogger("xling")
_FULL_STOPS = frozenset(".!?。।؟")
_SENTENCES_LOOKED_AT = 100
_UNLIKELY_MEAN_LENGTH = 100
_TOO_MANY_SINGLE_WORDS = 8


@dataclass(frozen=True)
class TaggedText:
    """A file's words, whether any has DEPS, and which had no tag. It unpacks as the first two."""

    corpus: Corpus
    has_deps: bool
    missing: Array = field(default_factory=lambda: np.empty(0, bool))

    def __getitem__(self, index: int) -> Any:
        return (self.corpus, self.has_deps)[index]


def _check_breaks(corpus: Corpus, inner_stops: int, name: str, line: int) -> None:
    if not len(corpus):
        _LOG.warning("%s has no sentences", name)
        return
    looked_at = min(len(corpus), _SENTENCES_LOOKED_AT)
    if inner_stops > looked_at or corpus.words > _UNLIKELY_MEAN_LENGTH * len(corpus):
        cause = (
            f"sentence breaks seem to be missing: the longest sentence has {corpus.longest} words; "
            "put an empty line after each sentence, or give a table a `sentence` column"
        )
        _LOG.warning(InputError(name, line, cause))
    elif corpus.words == len(corpus) >= _TOO_MANY_SINGLE_WORDS:
        cause = "every sentence has one word; a sentence may be ending at each line or empty row"
        _LOG.warning(InputError(name, line, cause))


def _read(sentences: Iterable[Sentence], name: str, reader: TagReader, lexical: bool) -> TaggedText:
    tags, lengths, words = array("B"), array("q"), WordColumns(lexical)
    has_deps, inner_stops, first_line = False, 0, 0
    for sentence in sentences:
        if not (rows := sentence.words):
            continue
        lengths.append(len(rows))
        tags.extend(reader.read_all(rows, sentence.line_numbers))
        has_deps = has_deps or {row[DEPS] for row in rows} != {"_"}
        add_gloss_features(sentence)
        words.add(rows)
        if len(lengths) <= _SENTENCES_LOOKED_AT:
            first_line = first_line or sentence.line_numbers[0]
            inner_stops += sum(row[FORM] in _FULL_STOPS for row in rows[:-2])
    reader.check(name, len(tags))
    ids = np.asarray(tags)
    missing = ids == MISSING
    ids[missing] = X
    corpus = Corpus(offsets_of(lengths), ids, **words.arrays())
    _check_breaks(corpus, inner_stops, name, first_line)
    return TaggedText(corpus, has_deps, missing)


def read_tagged(
    sentences: Iterable[Sentence], name: str, tag_map: TagMap | None, lexical: bool
) -> TaggedText:
    """Tags, words and features; lemmas and spellings if `lexical`. Trees are not looked at."""
    return _read(sentences, name, TagReader(tag_map), lexical)


@dataclass(frozen=True)
class TextFile:
    """A file in any of the known formats. Messages call it `name`."""

    path: StrPath
    name: str
    encoding: str | None = None
    tag_map: TagMap | None = None
    fields: Fields | None = None
    # The hashes of the sentences' names, once the file has been read to its end.
    _names: list[Array] = field(default_factory=list, init=False, repr=False, compare=False)

    @cached_property
    def tags(self) -> TagReader:
        """What the file's tags mean."""
        return TagReader(self.tag_map)

    @cached_property
    def _source(self) -> Source:
        blocks = partial(read_blocks, self.path, self.encoding, self.name)
        return Source(self.name, blocks, self.tags.lookup, read_fields(self.fields), self.path)

    def as_written(self) -> Iterator[Sentence]:
        """Read the file from its start, with the user's own tags and nothing added."""
        return read_source(self._source)

    def _noting_names(self) -> Iterator[Sentence]:
        names = array("q")
        for sentence in self.as_written():
            if name := sentence.comment("sent_id"):
                names.append(name_hash(name))
            yield sentence
        self._names[:] = [np.asarray(names)]

    def sentences(self) -> Iterator[Sentence]:
        """Read the file from its start, as valid CoNLL-U but for the trees."""
        if not self._names:
            for _ in self._noting_names():
                pass
        cells = CellMender(self.tags.tag_of, set(self.tags.settled))
        comments = CommentMender(self._names[0])
        derives_features = not is_conllu(self._source)
        for sentence in with_stray_comments(self.as_written()):
            if sentence.words:
                cells.mend(sentence)
                comments.mend(sentence)
                if derives_features:
                    add_gloss_features(sentence)
            yield sentence

    def read(self, *, lexical: bool = False) -> TaggedText:
        """The file as arrays."""
        return _read(self._noting_names(), self.name, self.tags, lexical)
