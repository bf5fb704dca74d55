"""The glosses of a sentence or a corpus, and the features that its words get from them."""

from dataclasses import replace

import numpy as np

from xling.archive import Array
from xling.treebank.conll import COLUMNS, FEATS, MISC, UPOS, Sentence, misc_value, other_columns
from xling.treebank.corpus import Corpus
from xling.treebank.features.gloss_features import USUAL, Conventions, gloss_features
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.features.morphology import features_id
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS

__all__ = [
    "add_gloss_features",
    "gloss_features",
    "has_own_features",
    "is_glossed",
    "with_gloss_features",
    "with_retagged_gloss_features",
    "word_glosses",
]

# A few glosses here and there do not make a glossed text.
_LEAST_GLOSSED_SHARE, _ENOUGH_GLOSSED_WORDS = 0.1, 200


def word_glosses(sentence: Sentence) -> list[str]:
    """Each word's fullest gloss: its morphs', its own, or that in a column of CoNLL-U Plus."""
    for index, name in enumerate(other_columns(sentence.columns), len(COLUMNS)):
        if name.upper().endswith("GLOSS"):
            return ["" if row[index] in ("_", "*") else row[index] for row in sentence.words]
    return [_gloss_in(row[MISC]) for row in sentence.words]


def _gloss_in(misc: str) -> str:
    return ("MGloss=" in misc and misc_value(misc, "MGloss")) or misc_value(misc, "Gloss") or ""


def is_glossed(glosses: Strings) -> bool:
    """Whether enough of the words have a gloss for it to stand in for tags."""
    glossed = int(glosses.mapped(lambda gloss: bool(parse_gloss(gloss).morphs)).sum())
    return glossed > min(_LEAST_GLOSSED_SHARE * len(glosses.ids), _ENOUGH_GLOSSED_WORDS)


def add_gloss_features(sentence: Sentence, conventions: Conventions = USUAL) -> None:
    """Fill each empty FEATS from the word's gloss."""
    if sentence.columns or "Gloss=" in "".join([row[MISC] for row in sentence.words]):
        for row, gloss in zip(sentence.words, word_glosses(sentence), strict=True):
            if row[FEATS] == "_":
                row[FEATS] = gloss_features(gloss, row[UPOS], conventions)


def _derived_feats(glosses: Strings, tags: Array) -> Strings:
    conventions = Conventions.of(glosses.values)
    # Sorting the pairs would need several copies of a long text.
    of_words = glosses.ids * np.int32(TAG_COUNT) + tags
    occurs = np.zeros(len(glosses.values) * TAG_COUNT, np.bool_)
    occurs[of_words] = True
    pairs, ids = np.flatnonzero(occurs), np.cumsum(occurs, dtype=np.int32)[of_words] - 1
    cells = [
        gloss_features(glosses.values[pair // TAG_COUNT], TAGS[pair % TAG_COUNT], conventions)
        for pair in pairs.tolist()
    ]
    return Strings(ids, cells).renamed(cells)


def has_own_features(corpus: Corpus) -> bool:
    """Whether any FEATS cell has more than what came from its word's gloss."""
    has_feats = corpus.feats.differs_from("_")
    return bool(
        has_feats.any()
        and np.any(has_feats & ~corpus.feats.equals(_derived_feats(corpus.glosses, corpus.tags)))
    )


def with_gloss_features(corpus: Corpus, fills_feats: bool | Array) -> Corpus:
    """A word without features gets its gloss's; in its FEATS cell too, where `fills_feats`."""
    if not any(corpus.glosses.values):
        return corpus
    is_empty = ~corpus.feats.differs_from("_")
    derived = _derived_feats(corpus.glosses, corpus.tags)
    features = derived.mapped(features_id)
    np.copyto(features, corpus.features, where=~is_empty | (corpus.features != 0))
    is_filled = is_empty & fills_feats
    feats = corpus.feats.replaced(is_filled, derived) if is_filled.any() else corpus.feats
    return replace(corpus, feats=feats, features=features)


def with_retagged_gloss_features(corpus: Corpus, earlier_tags: Array) -> Corpus:
    """The features from glosses anew, where a tag is new: `1SG-house` may now be a noun."""
    is_retagged = corpus.tags != earlier_tags
    if not (any(corpus.glosses.values) and is_retagged.any()):
        return corpus
    old, new = (_derived_feats(corpus.glosses, tags) for tags in (earlier_tags, corpus.tags))
    is_empty = ~corpus.feats.differs_from("_")
    is_derived = corpus.feats.equals(old)
    filled = corpus.with_feats(corpus.feats.replaced(is_retagged & is_derived & ~is_empty, new))
    features = np.where(is_retagged & is_empty, new.mapped(features_id), filled.features)
    return replace(filled, features=features)
