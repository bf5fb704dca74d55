"""Annotated treebanks into arrays. Whatever is not a tagged tree is refused with its line."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Literal

import numpy as np

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import DEPREL, FEATS, HEAD, UPOS, XPOS, Sentence
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.formats.registry import read_source
from xling.treebank.formats.source import Source
from xling.treebank.io.encodings import read_blocks
from xling.treebank.io.word_columns import WordColumns
from xling.treebank.tagsets.prague import prague_tag
from xling.treebank.tagsets.ud import TAGS, relation_id, tag_id

TagScheme = Literal["universal", "prague"]
# `trees` refuses a cycle, `skip-cycles` drops its sentence, `heads` lets it through, and `text`
# does not look at the trees at all.
Reading = Literal["trees", "skip-cycles", "heads", "text"]
NO_HEAD = -1


def word_on_cycle(heads: Sequence[int]) -> int | None:
    """The index of a word that is its own ancestor, if there is one."""
    visitor = [-1] + [0] * len(heads)
    for start in range(1, len(heads) + 1):
        node = start
        while not visitor[node]:
            visitor[node] = start
            node = max(heads[node - 1], 0)
        if visitor[node] == start:
            return node - 1
    return None


def read_heads(sentence: Sentence, name: str, partly: bool = False) -> list[int]:
    """A sentence's HEAD column, checked for range. If `partly`, an empty cell gives `NO_HEAD`."""
    heads = []
    for row, line in zip(sentence.words, sentence.line_numbers, strict=True):
        cell = row[HEAD].strip()
        if partly and cell == "_":
            heads.append(NO_HEAD)
            continue
        if not (cell.isascii() and cell.isdigit() and len(cell) < 10):
            raise InputError(name, line, f"HEAD is {cell!r}, but a tree needs a number here")
        if (head := int(cell)) > len(sentence.words):
            cause = f"head {head} is out of range: the sentence has {len(sentence.words)} words"
            raise InputError(name, line, cause)
        heads.append(head)
    return heads


def read_tree(sentence: Sentence, name: str, single_root: bool = False) -> list[int]:
    """A sentence's HEAD column, checked to be a tree."""
    heads = read_heads(sentence, name)
    if (word := word_on_cycle(heads)) is not None:
        cause = f"word {word + 1} is its own ancestor: the heads form a cycle"
        raise InputError(name, sentence.line_numbers[word], cause)
    if single_root and heads.count(0) > 1:
        second = heads.index(0, heads.index(0) + 1)
        cause = "a second root, where each tree must have one"
        raise InputError(name, sentence.line_numbers[second], cause)
    return heads


def read_treebank(
    paths: StrPath | Iterable[StrPath],
    *,
    tags: TagScheme = "universal",
    reading: Reading = "trees",
    single_root: bool = False,
    encoding: str | None = None,
) -> Corpus:
    """Read one or more CoNLL-U or CoNLL-X files, plain or gzipped, as one corpus."""
    files = [paths] if not isinstance(paths, Iterable) or isinstance(paths, str) else list(paths)
    return Corpus.concatenate(
        [_read_file(path, tags, reading, single_root, encoding) for path in files]
    )


def _read_file(
    path: StrPath, scheme: TagScheme, reading: Reading, single_root: bool, encoding: str | None
) -> Corpus:
    name = str(path)
    lengths, tags, heads, labels = (array("q") for _ in range(4))
    words = WordColumns(lexical=True)
    universal, prague, relation = cache(tag_id), cache(prague_tag), cache(relation_id)
    for sentence in read_source(Source(name, partial(read_blocks, path, encoding), path=path)):
        rows = sentence.words
        if not rows:
            continue
        if reading == "trees":
            heads.extend(read_tree(sentence, name, single_root))
        elif reading != "text":
            tree = read_heads(sentence, name)
            if reading == "skip-cycles" and word_on_cycle(tree) is not None:
                continue
            heads.extend(tree)
        if scheme == "prague":
            ids = [prague(row[UPOS], row[XPOS], row[FEATS]) for row in rows]
        else:
            ids = [universal(row[UPOS]) for row in rows]
        if None in ids:
            bad = ids.index(None)
            cause = f"unknown tag {rows[bad][UPOS]!r}; the tags are {', '.join(TAGS)}"
            raise InputError(name, sentence.line_numbers[bad], cause)
        lengths.append(len(rows))
        tags.extend(ids)  # type: ignore[arg-type]
        words.add(sentence)
        if reading != "text":
            labels.extend([relation(row[DEPREL]) for row in rows])
    if not lengths:
        raise InputError(name, 1, "the treebank is empty: it has no sentences")
    return Corpus(
        offsets_of(lengths), np.array(tags), np.array(heads), np.array(labels), **words.columns()
    )
