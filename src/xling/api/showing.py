"""A file's trees on one page."""

import logging
import re
from collections.abc import Iterator
from pathlib import PurePath

import numpy as np

from xling.api.choosing import Choice
from xling.api.parsing import annotate
from xling.api.streams import STANDARD, open_output, open_text
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.parser import NeuralParser
from xling.treebank.conll import DEPREL, HEAD, MISC, Sentence
from xling.treebank.reader import read_heads
from xling.treebank.tag_map import TagMap
from xling.treebank.tagged import TagsetError, TextFile
from xling.treebank.tags import RELATIONS
from xling.treebank.writer import CONFIDENCE
from xling.viewer.tree_page import DrawnTree, tree_page

_LOG = logging.getLogger("xling")
_STATED = re.compile(rf"(?:^|\|){CONFIDENCE}([01](?:\.[0-9]+)?)(?:\||$)")


def _as_written(sentence: Sentence, name: str) -> DrawnTree:
    stated = (_STATED.search(row[MISC]) for row in sentence.words)
    chances = [float(match[1]) if match else None for match in stated]
    labels = [row[DEPREL] for row in sentence.words]
    return DrawnTree(sentence, read_heads(sentence, name), labels, chances)


def _parsed(file: TextFile, sentences: list[Sentence]) -> Iterator[DrawnTree]:
    text = file.read().corpus
    heads, labels, chances = annotate(text, Choice(), confidence=True)
    for sentence, span in zip(sentences, text.spans(), strict=True):
        names = [RELATIONS[label] for label in labels[span]]
        yield DrawnTree(sentence, heads[span].tolist(), names, chances[span].tolist())


def _judged(file: TextFile, trees: list[DrawnTree]) -> list[DrawnTree]:
    try:
        text = file.read().corpus
    except TagsetError:
        _LOG.warning("%s has no universal tags, so its arcs cannot be judged", file.name)
        return trees
    heads = np.concatenate([tree.heads for tree in trees])
    chances = NeuralParser(text).annotate(text, heads, confidence=True).confidence
    stated = np.array([chance for tree in trees for chance in tree.confidence], float)
    chances = np.where(np.isnan(stated), chances, stated)
    return [
        tree._replace(confidence=chances[span].tolist())
        for tree, span in zip(trees, text.spans(), strict=True)
    ]


def show(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    threshold: float = 0.5,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
) -> None:
    """Draw the trees as one HTML page, marking arcs whose confidence is under `threshold`.

    The built-in parser supplies what the file lacks: the confidence, or the trees as well.
    """
    if not 0 <= threshold <= 1:
        raise XlingError(f"the threshold is a share from 0 to 1, not {threshold}")
    with open_text(path, encoding, tag_map) as file, open_output(output) as stream:
        sentences = [sentence for sentence in file.sentences() if sentence.words]
        if all(row[HEAD] == "_" for sentence in sentences for row in sentence.words):
            trees = list(_parsed(file, sentences))
        else:
            trees = [_as_written(sentence, file.name) for sentence in sentences]
            if any(chance is None for tree in trees for chance in tree.confidence):
                trees = _judged(file, trees)
        for part in tree_page(PurePath(file.name).name, trees, threshold):
            stream.write(part.encode(errors="replace"))
