"""Trees for a file, for `conllu` objects, or for lists of tags."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import TYPE_CHECKING, NamedTuple, TypedDict, Unpack

import numpy as np

from xling.api.choosing import Choice, choose, network_for
from xling.api.keywords import checks_keywords
from xling.api.progress import progress_bar
from xling.api.streams import STANDARD, open_output, open_text
from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import Annotation
from xling.parsers.protocol import parse_in_threads
from xling.treebank.corpus import Corpus
from xling.treebank.formats.roles import Fields
from xling.treebank.styles import convert
from xling.treebank.tag_map import TagMap
from xling.treebank.tagged import read_tagged
from xling.treebank.tags import RELATIONS
from xling.treebank.writer import with_trees, write_parsed

if TYPE_CHECKING:
    from conllu import TokenList


class ParserOptions(TypedDict, total=False):
    """Which parser to use. With none of these, it is the built-in one."""

    method: str | None  # `udp`, `weighted-interpolation`, …
    sources: StrPath | None  # a folder from `train`, for the papers' methods
    model: StrPath | None  # one parser, from `train` or `project`
    rules: StrPath | None  # head rules for `udp`


class Tree(NamedTuple):
    """By word: its head (from 1; 0 is the root), its relation, and the chance the head is right."""

    heads: list[int]
    relations: list[str]
    confidence: list[float]


def _in_prague_style(heads: Array, stanford: Annotation) -> Annotation:
    """Labels stay on their words, but `root` changes places with the new root's label."""
    labels = stanford.labels.copy()
    old, new = (np.flatnonzero(tree == 0) for tree in (stanford.heads, heads))
    labels[old], labels[new] = stanford.labels[new], stanford.labels[old]
    return Annotation(heads, labels, stanford.confidence)


def annotate(text: Corpus, choice: Choice, confidence: bool, threads: int = 1) -> Annotation:
    """Parse as chosen. The network labels every parser's trees, and judges their arcs."""
    if threads < 1:
        raise XlingError("threads must be at least 1")
    if not len(text):
        return Annotation(np.empty(0, np.int32), np.empty(0, np.uint8), np.empty(0, np.float32))
    if choice.lexical and not len(text.forms):
        raise XlingError("this parser reads words too; give it a file or `conllu` objects")
    network = network_for(text, choice)
    heads = stanford = None
    if choice.build:
        heads = stanford = parse_in_threads(choice.build(text), text, threads)
        if choice.prague_style:
            stanford = convert(text, heads, "P", "S")
    with progress_bar(text.words, "words") as advance:
        result = network.annotate(
            text, stanford, confidence=confidence, threads=threads, progress=advance
        )
    return _in_prague_style(heads, result) if choice.prague_style and heads is not None else result


@checks_keywords
def parse_file(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    confidence: bool = False,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> None:
    """Parse a tagged file and write CoNLL-U. `output` may be the same file, or `-`.

    HEAD and DEPREL are filled in. `confidence` adds `Confidence=` to MISC.
    """
    choice = choose(**options)
    with open_text(path, encoding, tag_map, fields) as file, open_output(output) as stream:
        text = file.read(lexical=choice.lexical)
        heads, labels, chances = annotate(text.corpus, choice, confidence, threads)
        write_parsed(file, text, stream, heads, labels, chances if confidence else None)


def _trees(text: Corpus, choice: Choice, threads: int) -> list[Tree]:
    heads, labels, chances = annotate(text, choice, True, threads)
    assert chances is not None
    return [
        Tree(heads[span].tolist(), [RELATIONS[i] for i in labels[span]], chances[span].tolist())
        for span in text.spans()
    ]


@checks_keywords
def parse_tags(
    sentences: Iterable[Sequence[str]], *, threads: int = 1, **options: Unpack[ParserOptions]
) -> list[Tree]:
    """One tree for each list of universal tags.

    Pass all the text that you have in one call: the parser learns the language's habits from it.
    """
    return _trees(Corpus.from_tags(list(sentences)), choose(**options), threads)


@checks_keywords
def parse_conllu(
    sentences: Iterable["TokenList"],
    *,
    confidence: bool = False,
    tag_map: TagMap | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> list["TokenList"]:
    """Copies of the `conllu` library's sentences, with the trees that `parse_file` would give."""
    from xling.treebank.token_lists import copy_back, to_sentences

    choice, copies = choose(**options), deepcopy(list(sentences))
    text = read_tagged(to_sentences(copies), "<sentences>", tag_map, choice.lexical)
    heads, labels, chances = annotate(text.corpus, choice, confidence, threads)
    stated = chances if confidence else None
    copy_back(
        with_trees(lambda: to_sentences(copies), heads, labels, stated, text.has_deps), copies
    )
    return copies
