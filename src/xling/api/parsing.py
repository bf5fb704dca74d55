"""Trees for a file, for `conllu` objects, or for lists of tags."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, TypedDict, Unpack

import numpy as np

from xling.api.choosing import Choice, choose, network_for
from xling.api.progress import progress_bar
from xling.api.streams import STANDARD, open_output, open_text
from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import Annotation
from xling.parsers.protocol import parse_in_threads
from xling.treebank.conll import COLUMNS
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.styles import convert
from xling.treebank.tag_map import TagMap
from xling.treebank.tagged import TagReader
from xling.treebank.tags import RELATIONS
from xling.treebank.words import word_id
from xling.treebank.writer import write_trees

if TYPE_CHECKING:
    from conllu import Token, TokenList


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


def parse_file(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    confidence: bool = False,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> None:
    """Parse a tagged file and write CoNLL-U. `output` may be the same file, or `-`.

    HEAD and DEPREL are filled in. `confidence` adds `Confidence=` to MISC.
    """
    choice = choose(**options)
    with open_text(path, encoding, tag_map) as file, open_output(output) as stream:
        text, has_deps = file.read(lexical=choice.lexical)
        heads, labels, chances = annotate(text, choice, confidence, threads)
        write_trees(
            file.sentences, stream, heads, labels, chances if confidence else None, has_deps
        )


def _trees(text: Corpus, choice: Choice, threads: int) -> list[Tree]:
    heads, labels, chances = annotate(text, choice, True, threads)
    return [
        Tree(heads[span].tolist(), [RELATIONS[i] for i in labels[span]], chances[span].tolist())
        for span in text.spans()
    ]


def parse_tags(
    sentences: Iterable[Sequence[str]], *, threads: int = 1, **options: Unpack[ParserOptions]
) -> list[Tree]:
    """One tree for each list of universal tags.

    Pass all the text that you have in one call: the parser learns the language's habits from it.
    """
    return _trees(Corpus.from_tags(list(sentences)), choose(**options), threads)


def _corpus_of(sentences: list[list["Token"]], tag_map: TagMap | None) -> Corpus:
    reader, tokens = TagReader(tag_map), [token for words in sentences for token in words]
    rows = ([str(token.get(column.lower()) or "_") for column in COLUMNS] for token in tokens)
    tags = np.array([reader.read(row) for row in rows])
    reader.check("<sentences>", len(tokens))
    text = Corpus(offsets_of([len(words) for words in sentences]), tags)
    forms, lemmas = ([word_id(t.get(key) or "_") for t in tokens] for key in ("form", "lemma"))
    return replace(text, forms=np.array(forms), lemmas=np.array(lemmas))


def _has_arc(token: "Token") -> bool:
    deps = token.get("deps")
    arc = (token["deprel"], token["head"])
    return not deps or (
        isinstance(deps, list) and arc in ((name.split(":")[0], head) for name, head in deps)
    )


def parse_conllu(
    sentences: Iterable["TokenList"],
    *,
    confidence: bool = False,
    tag_map: TagMap | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> list["TokenList"]:
    """Copies of the `conllu` library's sentences, with `head` and `deprel` filled in.

    A sentence's `deps` are cleared if the new tree contradicts them.
    """
    choice, copies = choose(**options), deepcopy(list(sentences))
    if not all(isinstance(token, dict) for sentence in copies for token in sentence):
        raise XlingError("expected a list of sentences, as `conllu.parse` returns it")
    by_sentence = ([t for t in one if isinstance(t.get("id", 0), int)] for one in copies)
    words = [tokens for tokens in by_sentence if tokens]
    trees = _trees(_corpus_of(words, tag_map), choice, threads)
    for tokens, tree in zip(words, trees, strict=True):
        for token, head, relation, chance in zip(tokens, *tree, strict=True):
            token["head"], token["deprel"] = head, relation
            if confidence:
                token["misc"] = {**(token.get("misc") or {}), "Confidence": f"{chance:.3f}"}
        if not all(map(_has_arc, tokens)):
            for token in tokens:
                token["deps"] = None
    return copies
