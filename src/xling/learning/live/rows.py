"""Between the word rows of CoNLL-U, which the live learner's callers hold, and its arrays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.tagging.feature_table import joined
from xling.treebank.conll import DEPREL, FORM, HEAD, UPOS, Row, Sentence
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.affixes import word_id
from xling.treebank.features.glosses import gloss_features, word_glosses
from xling.treebank.io.word_columns import WordColumns
from xling.treebank.strings import Strings, fold
from xling.treebank.tagsets.ud import TAGS, X, relation_id

Rows = Sequence[Row]
# A word's folded form and its gloss.
WordType = tuple[str, str]
EMPTY = "_"
_TAG_IDS = {name: tag for tag, name in enumerate(TAGS)}


def word_type(row: Row) -> WordType:
    """What the words that get one tag together have in common."""
    return fold(row[FORM].strip()), word_glosses(Sentence([row], [row]))[0]


def corpus_of(sentences: Iterable[Rows]) -> Corpus:
    """The words without their trees. A UPOS that is no universal tag is missing."""
    lengths, tags, columns = [], list[int](), WordColumns(lexical=False)
    for rows in filter(None, map(list, sentences)):
        lengths.append(len(rows))
        tags += [_TAG_IDS.get(row[UPOS], -1) for row in rows]
        columns.add(Sentence(list(rows), rows))
    untagged = np.array(tags) < 0
    return Corpus(
        offsets_of(lengths), np.where(untagged, X, tags), untagged=untagged, **columns.columns()
    )


def heads_of(rows: Rows) -> Array:
    """Each word's head, or `FREE`."""
    return np.array([FREE if row[HEAD] == EMPTY else int(row[HEAD]) for row in rows], np.int64)


def labels_of(rows: Rows, relations: Sequence[str]) -> Array:
    """Each word's place in `relations`, or that of its universal relation, or `FREE`."""
    ids = {name: label for label, name in enumerate(relations)} | {EMPTY: FREE}
    return np.array([ids.get(row[DEPREL], relation_id(row[DEPREL])) for row in rows], np.int64)


def feats_from_glosses(corpus: Corpus) -> Strings:
    """The FEATS that each word's gloss implies."""
    return corpus.glosses.renamed(map(gloss_features, corpus.glosses.values))


def type_keys(corpus: Corpus) -> Array:
    """One number for each word's `word_type`."""
    return joined(corpus.folded.mapped(word_id), corpus.glosses.mapped(word_id))


def with_type_tags(corpus: Corpus, tags: Mapping[WordType, str], words: Array) -> Corpus:
    """The corpus with the tags of these types, in the places that `words` marks."""
    if not tags:
        return corpus
    keys = joined(*np.array([[word_id(part) for part in pair] for pair in tags]).T)
    order, own = np.argsort(keys), type_keys(corpus)
    found = order[np.minimum(np.searchsorted(keys[order], own), len(keys) - 1)]
    fixed = words & (keys[found] == own)
    ids = np.array([_TAG_IDS[name] for name in tags.values()])
    return replace(
        corpus, tags=np.where(fixed, ids[found], corpus.tags), untagged=~(corpus.tagged | fixed)
    )
