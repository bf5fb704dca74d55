"""A file's trees on one page."""

import logging
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from xling.api.keywords import checks_keywords
from xling.api.parse import annotate, relations_of
from xling.api.parser_choice import Choice, choose
from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import NeuralParser
from xling.tagging.missing_tags import Completed, TaggingAids, complete
from xling.tagging.uncertainty import with_tag_uncertainty
from xling.treebank.conll import MISC, Sentence
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TagsetError, TextFile
from xling.treebank.io.outputs import PAGE, check_output
from xling.treebank.io.streams import STANDARD, open_output, open_text
from xling.treebank.partial_trees import PartialTrees, read_partial_trees
from xling.treebank.reader import NO_HEAD
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map
from xling.treebank.writer import CONFIDENCE
from xling.viewer.tree_page import DrawnTree, tree_page

_LOG = logging.getLogger("xling")
_STATED = re.compile(rf"(?:^|\|){CONFIDENCE}([01](?:\.[0-9]+)?)(?:\||$)")


def _stated_confidence(sentences: list[Sentence]) -> Array:
    stated = (_STATED.search(row[MISC]) for sentence in sentences for row in sentence.words)
    return np.array([float(match[1]) if match else np.nan for match in stated])


def _judge(text: Completed, choice: Choice, trees: PartialTrees, probabilities: Array) -> None:
    """Fill in the confidence that the whole trees lack."""
    whole = ~trees.unfinished & ~trees.cyclic
    words = trees.by_word(whole)
    if np.isnan(probabilities[words]).any():
        part, heads = text.corpus.select(np.flatnonzero(whole)), trees.heads[words]
        tags = None if text.tag_probabilities is None else text.tag_probabilities[words]
        parser = NeuralParser(text.corpus, choice.network)
        judged = parser.annotate(part, heads, confidence=True, tag_probabilities=tags).confidence
        assert judged is not None
        if tags is not None:
            judged = with_tag_uncertainty(judged, part, heads, tags)
        probabilities[words] = np.where(
            np.isnan(probabilities[words]), judged, probabilities[words]
        )


def _drawn_trees(file: TextFile, choice: Choice, aids: TaggingAids) -> Iterator[DrawnTree]:
    sentences = [sentence for sentence in file.sentences() if sentence.words]
    trees = read_partial_trees(sentences, file.name)
    drawn = trees.usable(whole=False)
    heads, labels = trees.heads.copy(), np.array(trees.relations, object)
    probabilities = _stated_confidence(sentences)
    spans = [slice(start, end) for start, end in pairwise(trees.offsets)]
    bare = np.array([(heads[span] == NO_HEAD).all() for span in spans], bool)
    try:
        text = complete(file, aids, lexical=choice.lexical)
    except TagsetError:
        if bare.all():
            raise
        _LOG.warning("%s has no universal tags, so its arcs cannot be judged", file.name)
    else:
        sentences = [sentence for sentence in text.sentences() if sentence.words]
        _judge(text, choice, trees, probabilities)
        if bare.any():
            parsed = annotate(
                text.corpus, choice, confidence=True, tag_probabilities=text.tag_probabilities
            )
            words = trees.by_word(bare)
            assert parsed.confidence is not None
            heads[words], probabilities[words] = parsed.heads[words], parsed.confidence[words]
            labels[words] = np.array(relations_of(choice), object)[parsed.labels[words]]
            if not bare.all():
                _LOG.info("parsed the %d of %d sentences that had no tree", bare.sum(), len(bare))
    for index in np.flatnonzero(drawn):
        span = spans[index]
        stated = [
            None if np.isnan(probability) else probability
            for probability in probabilities[span].tolist()
        ]
        yield DrawnTree(sentences[index], heads[span].tolist(), labels[span].tolist(), stated)


@checks_keywords
def show(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    threshold: float = 0.5,
    model: StrPath | None = None,
    lexicon: StrPath | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> None:
    """Draw the trees as one HTML page, marking arcs whose confidence is under `threshold`.

    The built-in parser, or `model`, supplies what the file lacks: confidence, trees and tags.
    A sentence with a cycle is skipped.
    """
    if not 0 <= threshold <= 1:
        raise XlingError(f"the threshold is a share from 0 to 1, not {threshold}")
    check_output(output, PAGE, [path])
    choice, tag_map = choose(model=model), read_tag_map(tag_map)
    aids = TaggingAids.of(choice.network, lexicon, tag_map, encoding, gloss_language)
    with (
        open_text(path, encoding, tag_map, fields, aids.split) as file,
        open_output(output) as stream,
    ):
        trees = list(_drawn_trees(file, choice, aids))
        for part in tree_page(PurePath(file.name).name, trees, threshold):
            stream.write(part.encode(errors="replace"))
