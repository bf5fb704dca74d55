"""The user's corrected files, read into what learning needs."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.errors import InputError, XlingError
from xling.evaluation.attachment import by_sentence
from xling.learning.corrections import Corrections, sentence_keys, words_of
from xling.learning.drafts import is_unchanged_draft
from xling.tagging.missing_tags import text_of
from xling.tagging.text import Text
from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.io.document import TextFile
from xling.treebank.partial_trees import PartialTrees, read_partial_trees
from xling.treebank.reader import NO_HEAD
from xling.treebank.tagsets.ud import RELATION_IDS

_LOG = logging.getLogger("xling")
_NO_LABEL = ("_", "")


def select_text(text: Text, corpus: Corpus, sentences: Array) -> Text:
    """These sentences of a text, of which `corpus` is another view."""
    words = words_of(corpus, sentences)
    columns = (column.at(words) for column in (text.forms, text.glosses, text.feats))
    return Text(corpus.select(sentences).offsets, text.tags[words], *columns)


@dataclass(frozen=True, eq=False)
class Corrected:
    """Three views of the same sentences."""

    corrections: Corrections
    text: Text
    sentences: list[Sentence]

    @property
    def unchanged(self) -> Array:
        """Whether each sentence is as `suggest` wrote it."""
        return np.array([is_unchanged_draft(sentence) for sentence in self.sentences], bool)


def _usable_heads(trees: PartialTrees) -> Array:
    """The heads, but for those in sentences with a cycle, and for roots that are only unattached.

    Editors show a word that has no head yet by hanging it on the root.
    """
    heads = np.where(trees.by_word(trees.usable(whole=False)), trees.heads, NO_HEAD)
    called_root = np.array([name.partition(":")[0] == "root" for name in trees.relations], bool)

    def in_company(words: Array) -> Array:
        return words & trees.by_word(np.add.reduceat(words, trees.offsets[:-1], dtype=int) > 1)

    stray = in_company(heads == 0) & ~called_root
    stray |= in_company((heads == 0) & called_root)
    if stray.any():
        cause = f"{stray.sum()} words share the root with another word, and teach nothing"
        _LOG.warning(InputError(trees.name, int(trees.lines[stray.argmax()]), cause))
    return np.where(stray | (heads == NO_HEAD), FREE, heads)


def _labels(trees: PartialTrees, heads: Array, ids: dict[str, int]) -> Array:
    """Each word's label. A new one joins `ids`."""
    labels = np.full(len(heads), FREE)
    for word in np.flatnonzero(heads != FREE).tolist():
        name = trees.relations[word]
        universal = name.partition(":")[0]
        if name in _NO_LABEL or (universal == "root") != (heads[word] == 0):
            continue
        if name not in ids and universal not in RELATION_IDS:
            cause = f"{name!r} is not a UD relation; it is learnt as it is spelt"
            _LOG.warning(InputError(trees.name, int(trees.lines[word]), cause))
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


def read_corrected(files: Sequence[TextFile]) -> Corrected:
    """The files as one. Those that teach no arc at all are refused."""
    ids, sentences = dict(RELATION_IDS), list[Sentence]()
    corpora, texts, heads, labels = [], [], [], []
    for file in files:
        read = file.read(may_lack="all")
        if not len(read.corpus):
            continue
        trees = read_partial_trees(file.as_written(), file.name)
        corpora.append(read.corpus)
        texts.append(text_of(file, read))
        heads.append(_usable_heads(trees))
        labels.append(_labels(trees, heads[-1], ids))
        sentences += [sentence for sentence in file.sentences() if sentence.words]
    if not any(np.any(own != FREE) for own in heads):
        names = ", ".join(file.name for file in files)
        raise XlingError(f"{names}: no word has a HEAD, so there is nothing to learn from")
    corpus, current = Corpus.concatenate(corpora), _current(corpora, heads)
    everything = Corrections(corpus, np.concatenate(heads), np.concatenate(labels))
    corrections = replace(everything.select(current), relations=tuple(ids))
    text = select_text(Text.concatenate(texts), corpus, current)
    return Corrected(corrections, text, [sentences[index] for index in current])
