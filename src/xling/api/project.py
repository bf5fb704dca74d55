"""A lexicalized parser for the target, from a user's own parallel text."""

import logging
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from xling.api.eval import paired_sentences
from xling.api.keywords import checks_keywords
from xling.api.parser_choice import Choice, network_for
from xling.api.progress import progress_bar
from xling.api.train import read_trees
from xling.archive import Array
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.storage import Model
from xling.tagging.missing_tags import complete, read_for_learning
from xling.transfer import projection
from xling.transfer.alignment import align
from xling.transfer.bitext import Side, common_lines, describe_skipped, pair_lines
from xling.transfer.pharaoh import read_pharaoh
from xling.transfer.plain_text import LineTagger, line_lengths
from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.outputs import MODEL, check_output
from xling.treebank.io.streams import STANDARD, open_text
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

_LOG = logging.getLogger("xling")
# The seed stage makes several passes, so it takes a sample of a large text.
_SEED_SENTENCES = 10_000
_FEW_LINKS = 0.2
_MANY_SKIPPED = 0.2


class _Input(NamedTuple):
    """One language's file. It is plain text if there is `tagged` text to learn from."""

    file: TextFile
    tagged: TextFile | None = None
    has_trees: bool = False

    def read(self) -> Corpus:
        return read_trees(self.file, lexical=True) if self.has_trees else _tagged_text(self.file)

    def side(self, seed: int) -> Side:
        if self.tagged is None:
            return Side.of(self.file.name, self.read())
        examples = read_for_learning(self.tagged)
        if not examples.tagged.any():
            raise InputError(self.tagged.name, 1, "there are no tagged words to learn from")
        tagger = LineTagger.train(self.tagged.sentences(), examples, seed)
        with progress_bar(len(line_lengths(self.file)), "lines") as advance:
            return tagger.read([self.file], advance)


def _tagged_text(file: TextFile) -> Corpus:
    return complete(file, lexical=True).corpus


def _refuse_plain_text(option: str, lines: Iterable[str], name: str) -> Iterator[Sentence]:
    cause = f"this is plain text; name tagged text of its language to learn from, with {option}"
    raise InputError(name, 1, cause)


def _open_input(
    open_file: Callable[[StrPath], TextFile], path: StrPath, tagged: StrPath | None, option: str
) -> _Input:
    if tagged is None:
        return _Input(replace(open_file(path), split=partial(_refuse_plain_text, option)))
    return _Input(open_file(path), open_file(tagged))


def _read_pairs(english: _Input, target: _Input, seed: int) -> tuple[Corpus, Corpus]:
    """Sentences that translate each other. Of two tagged files, none is skipped."""
    if english.tagged is None and target.tagged is None:
        if not sum(1 for _ in paired_sentences(english.file, target.file)):
            raise InputError(target.file.name, 1, "there are no sentences to learn from")
        return english.read(), target.read()
    if english.tagged and target.tagged:
        # Files of different lengths are refused now, and not after all their lines are tagged.
        names = english.file.name, target.file.name
        common_lines(names, line_lengths(english.file), line_lengths(target.file))
    source, text, skipped = pair_lines(english.side(seed), target.side(seed))
    share = 1 - len(text) / (len(text) + sum(skipped.values()))
    level = logging.WARNING if share > _MANY_SKIPPED else logging.INFO
    _LOG.log(level, "%s", describe_skipped(len(text), skipped))
    return source, text


def _links(source: Corpus, text: Corpus, alignments: StrPath | None) -> Array:
    links = align(source, text) if alignments is None else read_pharaoh(alignments, source, text)
    linked = (links > 0).mean()
    level = logging.WARNING if linked < _FEW_LINKS else logging.INFO
    _LOG.log(level, "%.0f%% of the target's words are linked to English ones", 100 * linked)
    return links


@checks_keywords
def project(
    english: StrPath,
    target: StrPath,
    output: StrPath,
    *,
    english_tagged: StrPath | None = None,
    target_tagged: StrPath | None = None,
    alignments: StrPath | None = None,
    english_trees: bool = False,
    rounds: int = projection.SEED_ROUNDS,
    seed: int = 1,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> None:
    """Train on two files whose sentences are translations, and write the parser.

    A file is tagged text; or else plain text with a sentence on each line, which is split and
    tagged by what is learnt from `english_tagged` or `target_tagged`.
    The built-in parser parses the English, unless `english_trees` says to use the file's own.
    `alignments` is a file in Pharaoh format, English first; without it, the words are aligned.
    """
    if rounds < 1:
        raise XlingError("the seed stage needs at least one round")
    if english_trees and english_tagged is not None:
        raise XlingError("plain text has no trees; leave out --english-trees or --english-tagged")
    if alignments is not None and (english_tagged, target_tagged) != (None, None):
        raise XlingError("--alignments counts another tool's words, so both files must be tagged")
    inputs = [english, target, english_tagged, target_tagged, alignments]
    if inputs.count(STANDARD) > 1:
        raise XlingError("only one of the files can come from standard input")
    check_output(output, MODEL, inputs)
    tag_map = read_tag_map(tag_map)
    with ExitStack() as stack:

        def open_file(path: StrPath) -> TextFile:
            return stack.enter_context(open_text(path, encoding, tag_map, fields))

        first = _open_input(open_file, english, english_tagged, "--english-tagged")
        second = _open_input(open_file, target, target_tagged, "--target-tagged")
        source, text = _read_pairs(first._replace(has_trees=english_trees), second, seed)
    links = _links(source, text, alignments)
    if not english_trees:
        source = source.with_heads(NeuralParser(source).parse(source))
    stages = projection.project(
        network_for(text, Choice()),
        text.select(range(0, len(text), math.ceil(len(text) / _SEED_SENTENCES))),
        projection.ParallelText(source, text, links),
        rounds=rounds,
        seed=seed,
    )
    provenance = {"sentences": len(text), "words": text.words, "rounds": rounds, "seed": seed}
    Model("projected", "S", stages.projected, ngram_counts(text), provenance).save(output)
    _LOG.info("wrote %s; use it with `xling parse --model`", output)
