"""Source parsers from a user's own treebanks."""

import logging
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Literal

import numpy as np

from xling.api.keywords import checks_keywords
from xling.api.parser_choice import CONCATENATION
from xling.api.progress import progress_bar
from xling.archive import Array
from xling.errors import InputError, XlingError, unknown_choice
from xling.files import StrPath
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.storage import Model, StorableParser
from xling.tagging.missing_tags import complete
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.outputs import MODEL, check_output
from xling.treebank.io.streams import STANDARD, open_text, paths_of
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.reader import read_tree
from xling.treebank.styles import STYLES, Style, convert
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

_LOG = logging.getLogger("xling")
_EPOCHS = {"first-order": 3, "arc-eager": 4}
_SUFFIXES = re.compile(
    r"(\.(conllu|conllx|conll|conllup|tsv|csv|txt|xlsx|ods))?(\.gz)?$", re.IGNORECASE
)


def read_trees(file: TextFile, *, lexical: bool = False) -> Corpus:
    """A user's file with its trees, which must be there."""
    text = complete(file, lexical=lexical).corpus
    heads = (head for sentence in file.as_written() for head in read_tree(sentence, file.name))
    return text.with_heads(np.fromiter(heads, np.int32))


def whole_trees(file: TextFile, text: Corpus) -> tuple[Corpus, Array]:
    """The sentences that have a whole tree, and for each word of the file whether it is in one."""
    trees = read_partial_trees(file.as_written(), file.name)
    usable = trees.usable()
    kept = trees.by_word(usable)
    return text.select(np.flatnonzero(usable)).with_heads(trees.heads[kept]), kept


def _by_name(paths: Iterable[StrPath]) -> dict[str, StrPath]:
    named: dict[str, StrPath] = {}
    for path in paths:
        name = "stdin" if path == STANDARD else _SUFFIXES.sub("", Path(path).name, 1) or "source"
        if name in named:
            raise XlingError(f"{named[name]} and {path} would both be called {name}; rename one")
        named[name] = path
    if not named:
        raise XlingError("name at least one treebank")
    return named


def _fit(treebank: Corpus, kind: str, epochs: int, lexicalized: bool, seed: int) -> StorableParser:
    one_root = int(np.count_nonzero(treebank.heads == 0)) == len(treebank)
    if kind == "arc-eager":
        return train_arc_eager(
            treebank, epochs=epochs, single_root=one_root, lexicalized=lexicalized, seed=seed
        )
    return train_first_order(treebank, epochs=epochs, single_root=one_root, lexicalized=lexicalized)


@checks_keywords
def train(
    treebanks: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    parser: Literal["first-order", "arc-eager"] = "first-order",
    style: Literal["P", "S", "PS"] = "S",
    input_style: Style = "S",
    lexicalized: bool = False,
    concatenate: bool = False,
    epochs: int | None = None,
    seed: int = 1,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> list[Path]:
    """Train a parser on each treebank, and return the files, `output/<name>.<style>.npz`.

    `concatenate` adds one parser trained on all of them, for the method `concatenation`.
    """
    if parser not in _EPOCHS:
        raise unknown_choice("parser", parser, _EPOCHS)
    if style not in ("P", "S", "PS"):
        raise unknown_choice("style", style, ("P", "S", "PS"))
    if (passes := _EPOCHS[parser] if epochs is None else epochs) < 1:
        raise XlingError("training needs at least one epoch")
    if output == STANDARD:
        raise XlingError("the parsers are written to a folder, not to standard output")
    corpora, tag_map = {}, read_tag_map(tag_map)
    for name, path in _by_name(paths_of(treebanks)).items():
        with open_text(path, encoding, tag_map, fields) as file:
            corpora[name], _ = whole_trees(file, complete(file, lexical=lexicalized).corpus)
        if not len(corpora[name]):
            raise InputError(file.name, 1, "the treebank is empty: it has no sentences")
    jobs = [(name, f"{name}.", corpus) for name, corpus in corpora.items()]
    if concatenate:
        jobs.append((CONCATENATION, f"{CONCATENATION}/", Corpus.concatenate([*corpora.values()])))

    for (_, prefix, _), own in product(jobs, style):
        check_output(Path(output, f"{prefix}{own}.npz"), MODEL)
    Path(output).mkdir(parents=True, exist_ok=True)
    written = []
    with progress_bar(len(jobs) * len(style), "parsers") as advance:
        for name, prefix, corpus in jobs:
            for own in (one for one in STYLES if one in style):
                styled = replace(corpus, heads=convert(corpus, corpus.heads, input_style, own))
                fitted = _fit(styled, parser, passes, lexicalized, seed)
                provenance = {"words": corpus.words, "epochs": passes, "seed": seed}
                written.append(Path(output, f"{prefix}{own}.npz"))
                Model(name, own, fitted, ngram_counts(corpus), provenance).save(written[-1])
                advance(1)
    _LOG.info("wrote %s", ", ".join(map(str, written)))
    return written
