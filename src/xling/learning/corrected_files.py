"""The user's corrected files, read into what learning needs."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.errors import InputError, XlingError
from xling.evaluation.attachment import by_sentence
from xling.learning.corrections import Corrections, sentence_keys
from xling.learning.drafts import is_unchanged_draft
from xling.tagging.missing_tags import read_for_learning
from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.io.document import Readable, SentenceList, TextFile
from xling.treebank.marks import has_marks, is_checked
from xling.treebank.partial_trees import NO_LABEL, PartialTrees, read_partial_trees
from xling.treebank.reader import NO_HEAD
from xling.treebank.tagsets.ud import RELATION_IDS

_LOG = logging.getLogger("xling")
OWN_DRAFTS = (
    "trees are the parser's own drafts, unchanged; they teach it little, and the estimate "
    "flatters it. Give `learn` only sentences that you have checked"
)
# A checked batch has more changes than this, however well the parser did.
_NEARLY_ALL = 0.9


class Corrected(NamedTuple):
    """The sentences as arrays, and as they are written."""

    corrections: Corrections
    sentences: list[Sentence]


def _usable_heads(trees: PartialTrees) -> Array:
    """The heads, but for those that make a tree illegal."""
    unusable = trees.heads == NO_HEAD
    for words, error in trees.faults():
        lost = "1 word teaches" if words.sum() == 1 else f"{words.sum()} words teach"
        cause = f"{error.cause}. `parse --keep` would refuse this; {lost} nothing"
        _LOG.warning(InputError(error.path, error.line, cause))
        unusable |= words
    return np.where(unusable, FREE, trees.heads)


def _warn_of_unchanged_drafts(sentences: Sequence[Sentence], name: str) -> None:
    unchanged = [sentence for sentence in sentences if is_unchanged_draft(sentence)]
    if len(unchanged) > _NEARLY_ALL * len(sentences):
        _LOG.warning("%s: %d of %d %s", name, len(unchanged), len(sentences), OWN_DRAFTS)


def _labels(trees: PartialTrees, heads: Array, ids: dict[str, int]) -> Array:
    """Each word's label. A new one joins `ids`."""
    labels = np.full(len(heads), FREE)
    for word in np.flatnonzero(heads != FREE).tolist():
        name = trees.relations[word]
        universal = name.partition(":")[0]
        if name in NO_LABEL or (universal == "root") != (heads[word] == 0):
            continue
        if name not in ids and universal not in RELATION_IDS:
            cause = f"{name!r} is not a UD relation; it is learnt as it is spelt"
            _LOG.warning(trees.error(word, cause))
        labels[word] = ids.setdefault(name, len(ids))
    return labels


def _current(corpora: Sequence[Corpus], heads: Sequence[Array]) -> Array:
    """The sentences, over all the files, that no later file has a tree for."""
    later, kept = np.empty(0, np.int64), list[Array]()
    for corpus, own in zip(corpora[::-1], heads[::-1], strict=True):
        keys = sentence_keys(corpus)
        kept.insert(0, ~np.isin(keys, later))
        later = np.append(later, keys[by_sentence(corpus, own != FREE) > 0])
    return np.flatnonzero(np.concatenate(kept))


def _checked_part(file: TextFile) -> Readable:
    """Of the editor's treebank, only the checked sentences. The rest are the parser's drafts."""
    if not any(map(has_marks, file.as_written())):
        return file
    checked = sum(map(is_checked, file.as_written()))
    if not checked:
        raise XlingError(f"{file.name}: no sentence is checked yet; confirm some in `xling edit`")
    _LOG.info("%s: using the %d checked sentences", file.name, checked)
    return SentenceList(lambda: filter(is_checked, file.sentences()), file.name, file.tag_map)


def read_corrected(files: Sequence[TextFile], gloss_language: str | None = None) -> Corrected:
    """The files as one. Those that teach no arc at all are refused."""
    ids, sentences = dict(RELATION_IDS), list[Sentence]()
    corpora, heads, labels = [], [], []
    for file in map(_checked_part, files):
        corpus = read_for_learning(file, gloss_language)
        if not len(corpus):
            continue
        trees = read_partial_trees(file.as_written(), file.name)
        corpora.append(corpus)
        heads.append(_usable_heads(trees))
        labels.append(_labels(trees, heads[-1], ids))
        own = [sentence for sentence in file.sentences() if sentence.words]
        _warn_of_unchanged_drafts(own, file.name)
        sentences += own
    if not any(np.any(own != FREE) for own in heads):
        names = ", ".join(file.name for file in files)
        raise XlingError(f"{names}: no word has a HEAD, so there is nothing to learn from")
    corpus, current = Corpus.concatenate(corpora), _current(corpora, heads)
    everything = Corrections(corpus, np.concatenate(heads), np.concatenate(labels))
    corrections = replace(everything.select(current), relations=tuple(ids))
    return Corrected(corrections, [sentences[index] for index in current])
