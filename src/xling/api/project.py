"""A lexicalized parser for the target, from a user's own parallel text."""

import logging
import math

from xling.api.eval import paired_sentences
from xling.api.keywords import checks_keywords
from xling.api.parser_choice import Choice, network_for
from xling.api.train import read_trees
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.storage import Model
from xling.transfer import projection
from xling.transfer.alignment import align
from xling.transfer.pharaoh import read_pharaoh
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.streams import STANDARD, open_text
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

_LOG = logging.getLogger("xling")
# The seed stage makes several passes, so it takes a sample of a large text.
_SEED_SENTENCES = 10_000
_FEW_LINKS = 0.2


@checks_keywords
def project(
    english: StrPath,
    target: StrPath,
    output: StrPath,
    *,
    alignments: StrPath | None = None,
    english_trees: bool = False,
    rounds: int = projection.SEED_ROUNDS,
    seed: int = 1,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> None:
    """Train on two tagged files whose sentences are translations, and write the parser.

    The built-in parser parses the English, unless `english_trees` says to use the file's own.
    `alignments` is a file in Pharaoh format, English first; without it, the words are aligned.
    """
    if rounds < 1:
        raise XlingError("the seed stage needs at least one round")
    if output == STANDARD:
        raise XlingError("a parser is written to a file, not to standard output")
    tag_map = read_tag_map(tag_map)
    with (
        open_text(english, encoding, tag_map, fields) as first,
        open_text(target, encoding, tag_map, fields) as second,
    ):
        if not sum(1 for _ in paired_sentences(first, second)):
            raise InputError(second.name, 1, "there are no sentences to learn from")
        text = second.read(lexical=True).corpus
        source = (
            read_trees(first, lexical=True) if english_trees else first.read(lexical=True).corpus
        )
    links = align(source, text) if alignments is None else read_pharaoh(alignments, source, text)
    linked = (links > 0).mean()
    level = logging.WARNING if linked < _FEW_LINKS else logging.INFO
    _LOG.log(level, "%.0f%% of the target's words are linked to English ones", 100 * linked)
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
