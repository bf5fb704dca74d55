"""Tagged text as users hand it in. It is read once into arrays, and again to be written back."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np

from xling.archive import Array
from xling.files import StrPath
from xling.treebank.conll import DEPS, Sentence
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.gloss_features import Conventions
from xling.treebank.features.glosses import (
    add_gloss_features,
    is_glossed,
    with_gloss_features,
    word_glosses,
)
from xling.treebank.formats.igt.fields import Fields, read_fields
from xling.treebank.formats.registry import is_conllu, read_source
from xling.treebank.formats.source import Source, Split
from xling.treebank.io.editors_drafts import Clearing, clear_stand_in, cleared
from xling.treebank.io.encodings import WITH_STRAYS, read_blocks
from xling.treebank.io.plausibility import Plausibility
from xling.treebank.io.repair_cells import CellRepairer
from xling.treebank.io.repair_comments import CommentRepairer, name_hash, with_stray_comments
from xling.treebank.io.word_columns import WordColumns
from xling.treebank.tagsets.tag_map import TagMap
from xling.treebank.tagsets.tag_reader import MayLack, TagReader, TagsetError

__all__ = ["TagReader", "TaggedText", "TagsetError", "TextFile", "read_tagged"]


class TaggedText(NamedTuple):
    """A file's words, and whether any has DEPS."""

    corpus: Corpus
    has_deps: bool


class _Arrays:
    """Gathers a text's columns, a sentence at a time."""

    def __init__(self, reader: TagReader, lexical: bool) -> None:
        self.reader, self.words = reader, WordColumns(lexical)
        self.tags, self.lengths, self.names = array("B"), array("q"), array("q")
        self.has_deps = False
        self.plausibility = Plausibility(reader.lookup)

    def add(self, sentence: Sentence) -> None:
        if name := sentence.comment("sent_id"):
            self.names.append(name_hash(name))
        if not (rows := sentence.words):
            return
        self.lengths.append(len(rows))
        self.tags.extend(self.reader.read_all(rows, sentence.line_numbers))
        self.has_deps = self.has_deps or {row[DEPS] for row in rows} != {"_"}
        self.words.add(sentence)
        self.plausibility.add(sentence)

    def finish(self, name: str, may_lack: MayLack, *, fills_feats: bool) -> TaggedText:
        columns = self.words.columns()
        glossed = is_glossed(columns["glosses"])
        tags, missing = self.reader.settle(np.asarray(self.tags), name, may_lack, glossed)
        corpus = Corpus(offsets_of(self.lengths), tags, untagged=missing, **columns)
        return TaggedText(with_gloss_features(corpus, fills_feats), self.has_deps)


def read_tagged(
    sentences: Iterable[Sentence], name: str, tag_map: TagMap | None, lexical: bool
) -> TaggedText:
    """Tags, words and features; lemmas and spellings if `lexical`. Trees are not looked at."""
    return SentenceList(lambda: iter(sentences), name, tag_map).read(lexical=lexical)


class Readable(Protocol):
    """Sentences that can be read more than once, as those of a `TextFile` can."""

    @property
    def name(self) -> str: ...

    @property
    def tags(self) -> TagReader: ...

    def as_written(self) -> Iterator[Sentence]: ...

    def sentences(self) -> Iterator[Sentence]: ...

    def read(self, *, lexical: bool = False, may_lack: MayLack = "none") -> TaggedText: ...


@dataclass(frozen=True)
class SentenceList:
    """A program's sentences. `make` gives fresh copies on each call, and no cell is repaired."""

    make: Callable[[], Iterator[Sentence]]
    name: str
    tag_map: TagMap | None = None

    @cached_property
    def tags(self) -> TagReader:
        """What the sentences' tags mean."""
        return TagReader(self.tag_map)

    def sentences(self) -> Iterator[Sentence]:
        """The sentences."""
        return self.make()

    as_written = sentences

    def read(self, *, lexical: bool = False, may_lack: MayLack = "none") -> TaggedText:
        """The sentences as arrays."""
        arrays = _Arrays(self.tags, lexical)
        for sentence in self.make():
            arrays.add(sentence)
        arrays.plausibility.check(self.name, arrays.lengths)
        return arrays.finish(self.name, may_lack, fills_feats=False)


@dataclass(frozen=True)
class TextFile:
    """A file in any of the known formats. Messages call it `name`."""

    path: StrPath
    name: str
    encoding: str | None = None
    tag_map: TagMap | None = None
    fields: Fields | None = None
    split: Split | None = None
    # What is taken out of each sentence, if the file is the editor's treebank.
    clear: Clearing | None = clear_stand_in

    @cached_property
    def tags(self) -> TagReader:
        """What the file's tags mean."""
        return TagReader(self.tag_map)

    @cached_property
    def source(self) -> Source:
        """The file as the formats see it."""
        blocks = partial(read_blocks, self.path, self.encoding, self.name)
        fields = read_fields(self.fields)
        return Source(self.name, blocks, self.tags.lookup, fields, self.path, self.split)

    def as_written(self) -> Iterator[Sentence]:
        """Read the file from its start, with the user's own tags and nothing added."""
        if self.encoding == WITH_STRAYS:
            self.source.note_strays()
        sentences = read_source(self.source)
        return cleared(sentences, self.clear) if self.clear else sentences

    def _names(self) -> Array:
        names = (sentence.comment("sent_id") for sentence in self.as_written())
        return np.fromiter((name_hash(name) for name in names if name), np.int64)

    def _conventions(self) -> Conventions:
        return Conventions.of(gloss for one in self.as_written() for gloss in word_glosses(one))

    def sentences(self) -> Iterator[Sentence]:
        """Read the file from its start, as valid CoNLL-U but for the trees."""
        cells = CellRepairer(self.tags.tag_of, set(self.tags.settled))
        comments = CommentRepairer(self.source.remember("names", self._names))
        derives_features = not is_conllu(self.source)
        for sentence in with_stray_comments(self.as_written()):
            if sentence.words:
                cells.repair(sentence)
                comments.repair(sentence)
                if derives_features:
                    conventions = self.source.remember("conventions", self._conventions)
                    add_gloss_features(sentence, conventions)
            yield sentence

    def read(self, *, lexical: bool = False, may_lack: MayLack = "none") -> TaggedText:
        """The file as arrays."""
        arrays = _Arrays(self.tags, lexical)
        # What is implausible is said before the rest.
        with self.source.messages.held():
            for sentence in self.as_written():
                arrays.add(sentence)
            arrays.plausibility.check(self.name, arrays.lengths)
        self.source.remember("names", lambda: np.asarray(arrays.names))
        text = arrays.finish(self.name, may_lack, fills_feats=not is_conllu(self.source))
        self.source.remember("conventions", lambda: Conventions.of(text.corpus.glosses.values))
        return text
