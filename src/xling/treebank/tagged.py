"""Tagged text as users hand it in. It is read once into arrays, and again to be written back."""

import logging
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import DEPS, FEATS, UPOS, XPOS, Row, Sentence
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.formats.layouts import read_sentences
from xling.treebank.lines import read_lines
from xling.treebank.prague_tags import prague_tag
from xling.treebank.tag_map import PRAGUE, TagMap, read_tag_map
from xling.treebank.tags import X, tag_id
from xling.treebank.word_columns import WordColumns

_LOG = logging.getLogger("xling")
# More unknown tags than both of these are taken for another tagset.
_FEW_WORDS, _FEW_SHARE = 2, 0.2
_MISSING = "_"
_LISTED = 25


class TagsetError(InputError):
    """The text is well formed, but its tags are absent or not universal."""


class TagReader:
    """Turns tags into ids, and keeps count of those that it does not know."""

    def __init__(self, tag_map: TagMap | None = None) -> None:
        self._prague = tag_map == PRAGUE
        mapping = pairs if isinstance(pairs := read_tag_map(tag_map), Mapping) else {}
        # The map and the text may spell an accent in different ways.
        mapping = {normalize("NFC", name): tag for name, tag in mapping.items()}
        self.lookup = cache(
            lambda name: tag_id(mapping.get(normalize("NFC", name.strip())) or name)
        )
        self._unknown: Counter[str] = Counter()
        self._first_line: int | None = None

    def read(self, row: Row, line: int | None = None) -> int:
        """A word's tag: UPOS, or XPOS where that is empty, or else X."""
        name = row[XPOS] if row[UPOS] == _MISSING else row[UPOS]
        tag = prague_tag(row[UPOS], row[XPOS], row[FEATS]) if self._prague else self.lookup(name)
        if tag is None:
            self._unknown[name.strip() or _MISSING] += 1
            self._first_line = self._first_line or line
        return X if tag is None else tag

    def check(self, name: str, words: int) -> None:
        """Warn of a few unknown tags, and refuse many."""
        if not (count := self._unknown.total()):
            return
        tags = [tag for tag, _ in self._unknown.most_common() if tag != _MISSING]
        listed = " ".join(tags[:_LISTED]) + " …" * (len(tags) > _LISTED)
        if count < words and count <= max(_FEW_WORDS, _FEW_SHARE * words):
            cause = f"{count} of {words} words have an unknown or missing tag, and count as X"
            _LOG.warning(InputError(name, self._first_line, cause + f": {listed}" * bool(tags)))
            return
        if 2 * self._unknown[_MISSING] > count:
            share = "no tags at all" if count == words else f"no tag on {count} of {words} words"
            cause = f"found {share}; xling needs a universal tag on each word (the UPOS column)"
        else:
            cause = (
                f"{count} of {words} words have tags of another tagset: {listed}\n"
                "Map them to universal tags with --tag-map FILE, or as in --tag-map NN=NOUN,VB=VERB"
            )
        raise TagsetError(name, self._first_line, cause)


class TaggedText(NamedTuple):
    """A file's words, and whether any of them has DEPS."""

    corpus: Corpus
    has_deps: bool


def read_tagged(
    sentences: Iterable[Sentence], name: str, tag_map: TagMap | None, lexical: bool
) -> TaggedText:
    """Tags, words and features; lemmas and spellings if `lexical`. Trees are not looked at."""
    reader, has_deps = TagReader(tag_map), False
    tags, lengths, words = array("B"), array("q"), WordColumns(lexical)
    for sentence in sentences:
        if rows := sentence.words:
            lengths.append(len(rows))
            tags.extend(map(reader.read, rows, sentence.line_numbers))
            has_deps = has_deps or any(row[DEPS] != "_" for row in rows)
            words.add(rows)
    reader.check(name, len(tags))
    return TaggedText(Corpus(offsets_of(lengths), np.asarray(tags), **words.arrays()), has_deps)


@dataclass(frozen=True)
class TextFile:
    """A file in any layout that `read_sentences` knows. Messages call it `name`."""

    path: StrPath
    name: str
    encoding: str | None = None
    tag_map: TagMap | None = None

    def sentences(self) -> Iterator[Sentence]:
        """Read the file from its start."""
        lines = read_lines(self.path, self.encoding, self.name)
        return read_sentences(lines, self.name, TagReader(self.tag_map).lookup)

    def read(self, *, lexical: bool = False) -> TaggedText:
        """The file as arrays."""
        return read_tagged(self.sentences(), self.name, self.tag_map, lexical)
