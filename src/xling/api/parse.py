"""Trees for a file, for `conllu` objects, or for lists of tags."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, TypedDict, Unpack

import numpy as np

from xling.api.constraints import (
    KeptArc,
    as_written,
    constraints_of,
    finished_words,
    trees_of_arcs,
    warn_of_odd_roots,
)
from xling.api.keywords import checks_keywords
from xling.api.messages import log_earlier_predictions
from xling.api.parser_choice import Choice, choose, network_for
from xling.api.progress import progress_bar
from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import Annotation, Constraints
from xling.parsers.protocol import parse_in_threads
from xling.tagging.missing_tags import Completed, TaggingAids, complete, complete_tags
from xling.tagging.uncertainty import with_tag_uncertainty
from xling.treebank.conll import HEAD, Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import Readable, SentenceList, TextFile
from xling.treebank.io.editors_drafts import clear_draft, clear_draft_and_status
from xling.treebank.io.outputs import TREEBANK, check_output, is_same_file
from xling.treebank.io.streams import STANDARD, open_output, open_text
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.reader import NO_HEAD
from xling.treebank.styles import convert
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map
from xling.treebank.tagsets.ud import RELATIONS
from xling.treebank.writer import with_trees, write_sentences

if TYPE_CHECKING:
    from conllu import TokenList

_LOG = logging.getLogger("xling")


class ParserOptions(TypedDict, total=False):
    """Which parser to use. With none of these, it is the built-in one."""

    method: str | None  # `udp`, `weighted-interpolation`, …
    sources: StrPath | None  # a folder from `train`, for the papers' methods
    model: StrPath | None  # one parser, from `learn`, `train` or `project`
    rules: StrPath | None  # head rules for `udp`


class Tree(NamedTuple):
    """By word: its head (from 1; 0 is the root), its relation, and the head's probability."""

    heads: list[int]
    relations: list[str]
    confidence: list[float]


def _in_prague_style(heads: Array, stanford: Annotation) -> Annotation:
    """Labels stay on their words, but `root` changes places with the new root's label."""
    labels = stanford.labels.copy()
    old, new = (np.flatnonzero(tree == 0) for tree in (stanford.heads, heads))
    labels[old], labels[new] = stanford.labels[new], stanford.labels[old]
    return Annotation(heads, labels, stanford.confidence)


def relations_of(choice: Choice) -> tuple[str, ...]:
    """The names that the labels of `annotate` index."""
    return choice.network.relations if choice.network else RELATIONS


def annotate(
    text: Corpus,
    choice: Choice,
    confidence: bool,
    threads: int = 1,
    *,
    tag_probabilities: Array | None = None,
    constraints: Constraints | None = None,
) -> Annotation:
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
            text,
            stanford,
            confidence=confidence,
            threads=threads,
            progress=advance,
            constraints=constraints,
            tag_probabilities=tag_probabilities,
        )
    if result.confidence is not None and tag_probabilities is not None:
        probabilities = with_tag_uncertainty(
            result.confidence, text, result.heads, tag_probabilities
        )
        is_given = False if constraints is None else constraints.heads >= 0
        result = result._replace(confidence=np.where(is_given, result.confidence, probabilities))
    return _in_prague_style(heads, result) if choice.prague_style and heads is not None else result


def _choose(keep: bool, options: ParserOptions) -> Choice:
    if isinstance(keep, list | tuple) and keep:
        raise XlingError("`keep` is True or False here; only `parse_tags` takes lists of heads")
    choice = choose(**options)
    if keep and choice.build:
        raise XlingError("--keep needs the built-in parser, or a model from `xling learn`")
    return choice


def drafts_of(text: Completed, drafts: Annotation, names: Sequence[str]) -> Iterator[Sentence]:
    """The sentences with their predicted tags and these trees, and any confidence in MISC."""
    heads, labels, confidence = drafts
    return with_trees(text.sentences, heads, labels, confidence, text.has_deps, names)


def _drafted(
    file: Readable,
    choice: Choice,
    aids: TaggingAids,
    *,
    confidence: bool,
    keep: bool,
    retag: bool,
    threads: int,
) -> Iterator[Sentence]:
    """The sentences with their tags and trees."""
    names = relations_of(choice)
    trees = read_partial_trees(file.as_written(), file.name) if keep else None
    constraints = constraints_of(trees, names) if trees else None
    text = complete(file, aids, lexical=choice.lexical, retag=retag)
    log_earlier_predictions(file.name, text.predicted_earlier, "--retag")
    drafts = annotate(
        text.corpus,
        choice,
        confidence,
        threads,
        tag_probabilities=text.tag_probabilities,
        constraints=constraints,
    )
    if trees is None:
        return drafts_of(text, drafts, names)
    warn_of_odd_roots(trees, text.corpus, drafts.heads)
    labels, names = as_written(trees, drafts.labels, names)
    # A finished sentence is not written over, so its enhanced graph stays too.
    heads = np.where(finished_words(trees), NO_HEAD, drafts.heads)
    return drafts_of(text, Annotation(heads, labels, drafts.confidence), names)


def _warn_of_overwriting(file: TextFile, output: StrPath) -> None:
    rows = (row for sentence in file.as_written() for row in sentence.words)
    if any(row[HEAD].isdecimal() for row in rows):
        _LOG.warning("overwriting the trees in %s; --keep would keep its heads and labels", output)


@checks_keywords
def parse_file(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    confidence: bool = False,
    keep: bool = False,
    retag: bool = False,
    lexicon: StrPath | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> None:
    """Parse a file and write CoNLL-U. `output` may be `-`, or the same file if that is CoNLL-U.

    HEAD and DEPREL are filled in, and missing tags. `confidence` adds `Confidence=` to MISC.
    With `keep`, the heads and labels that the file has stay. `lexicon` helps to predict tags,
    and `retag` predicts anew those that are marked `Predicted=`.
    """
    if not (in_place := is_same_file(path, output)):
        check_output(output, TREEBANK, [lexicon])
    choice, tag_map = _choose(keep, options), read_tag_map(tag_map)
    aids = TaggingAids.of(choice.network, lexicon, tag_map, encoding, gloss_language)
    with (
        open_text(path, encoding, tag_map, fields, aids.split) as file,
        open_output(output) as stream,
    ):
        own = replace(file, clear=clear_draft if keep else clear_draft_and_status)
        parsed = _drafted(
            own, choice, aids, confidence=confidence, keep=keep, retag=retag, threads=threads
        )
        if in_place:
            # What is wrong with the input matters more than where its trees would go.
            check_output(output, TREEBANK)
        if in_place and not keep:
            _warn_of_overwriting(file, output)
        write_sentences(parsed, stream)


@checks_keywords
def parse_tags(
    sentences: Iterable[Sequence[str | None]],
    *,
    keep: Iterable[Sequence[KeptArc]] | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> list[Tree]:
    """One tree for each list of universal tags. A tag that is None is guessed from its neighbours.

    Pass all the text that you have in one call: the parser learns the word order from it.
    `keep` has a list for each sentence, and in it for each word None, a head, or (head, relation).
    """
    choice, (text, tag_probabilities) = _choose(keep is not None, options), complete_tags(sentences)
    names: Sequence[str] = relations_of(choice)
    trees = None if keep is None else trees_of_arcs(keep, text)
    constraints = constraints_of(trees, names) if trees else None
    heads, labels, probabilities = annotate(
        text, choice, True, threads, tag_probabilities=tag_probabilities, constraints=constraints
    )
    assert probabilities is not None
    if trees:
        warn_of_odd_roots(trees, text, heads)
        labels, names = as_written(trees, labels, names)
    return [
        Tree(heads[span].tolist(), [names[i] for i in labels[span]], probabilities[span].tolist())
        for span in text.spans()
    ]


@checks_keywords
def parse_conllu(
    sentences: Iterable["TokenList"],
    *,
    confidence: bool = False,
    keep: bool = False,
    retag: bool = False,
    lexicon: StrPath | None = None,
    gloss_language: str | None = None,
    tag_map: TagMap | None = None,
    threads: int = 1,
    **options: Unpack[ParserOptions],
) -> list["TokenList"]:
    """Copies of the `conllu` library's sentences, with the trees that `parse_file` would give."""
    from xling.treebank.io.conllu_adapter import copy_back, to_sentences

    choice, tag_map = _choose(keep, options), read_tag_map(tag_map)
    aids = TaggingAids.of(choice.network, lexicon, tag_map, gloss_language=gloss_language)
    originals = list(sentences)
    file = SentenceList(lambda: to_sentences(originals), "<sentences>", tag_map)
    parsed = _drafted(
        file, choice, aids, confidence=confidence, keep=keep, retag=retag, threads=threads
    )
    copies = deepcopy(originals)
    copy_back(parsed, copies)
    return copies
