"""What the tagger expects before it has seen a tag: the start of its learning."""

import numpy as np

from xling.archive import Array
from xling.tagging.crf import Crf
from xling.tagging.feature_table import Weights, named
from xling.tagging.features import (
    FIRST,
    GLOSS_STEP,
    GLOSS_STEPS,
    GRAMMATICAL_GLOSS,
    LOWER,
    MARK,
    NUMBER,
    PERSON_GLOSS,
    TITLE,
)
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import BOUNDARY, SYMBOLS, inverse_power_weights, kl_divergence
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS


def _scores(**by_tag: float) -> Array:
    return np.array([by_tag.get(tag, 0.0) for tag in TAGS])


_WORD = _scores(PUNCT=-6, SYM=-3)
_SHAPES = {
    MARK: _scores(PUNCT=9, SYM=4.5),
    NUMBER: _scores(NUM=7.5),
    TITLE: _WORD + _scores(PROPN=4.5),
    LOWER: _WORD + _scores(PROPN=-1.5),
}
_FIRST_SHAPES = _SHAPES | {TITLE: _WORD}
# Rare words belong to open classes, and frequent ones to closed classes.
_OPEN = _scores(NOUN=1, VERB=1, ADJ=0.8, PROPN=0.8, ADV=0.3, X=0.3, NUM=0.2)
_CLOSED = _scores(CCONJ=1, ADP=0.7, AUX=0.7, PART=0.7, SCONJ=0.7, DET=0.5, PRON=0.5)
_OPENNESS = (1, 0.5, 0, -0.3, -0.6)
_GLOSSES = {PERSON_GLOSS: _scores(PRON=5, DET=1, AUX=1), GRAMMATICAL_GLOSS: _CLOSED - 2 * _OPEN}
_LISTED, _LISTED_STEM = 4.0, 2.5
_TRUST_IN_PAIRS, _TRUST_IN_SHARES, _TRUST_IN_GLOSSES = 0.6, 0.2, 1.6


def _source_pairs(text: Corpus, trigrams: Array) -> Array:
    """The shares `[tag, next tag]` in the sources, weighted by their KLcpos3 from the text."""
    tags = text.given_tags.astype(np.int64)
    left, right = (text.beside(tags, shift, BOUNDARY) for shift in (-1, 1))
    whole = (left >= 0) & (tags >= 0) & (right >= 0)
    counts = np.bincount(((left * SYMBOLS + tags) * SYMBOLS + right)[whole], minlength=SYMBOLS**3)
    divergences = kl_divergence(counts, trigrams) if whole.any() else np.ones(len(trigrams))
    shares = inverse_power_weights(divergences) @ (trigrams / trigrams.sum(1, keepdims=True))
    return shares.reshape(SYMBOLS, SYMBOLS, SYMBOLS).sum(2)[:TAG_COUNT, :TAG_COUNT]


def prior_crf(text: Corpus, trigrams: Array) -> Crf:
    """The crf to start from, given the sources' counts `[source, trigram]` of tags."""
    pairs = _source_pairs(text, trigrams) + 1e-5
    before, after = pairs.sum(1) + 1e-3, pairs.sum(0) + 1e-3
    attraction = np.log(0.9 * pairs / np.outer(before, after) + 0.1)
    steps = GLOSS_STEP * np.arange(GLOSS_STEPS)
    rows = {
        "bias": {0: _TRUST_IN_SHARES * np.log(after)},
        "shape": _SHAPES | {FIRST + shape: row for shape, row in _FIRST_SHAPES.items()},
        "frequency": dict(enumerate(np.outer(_OPENNESS, _OPEN - _CLOSED))),
        "gloss kind": _GLOSSES,
        "gloss tag": dict(
            enumerate(_TRUST_IN_GLOSSES * np.kron(steps[:, None], np.eye(TAG_COUNT)))
        ),
        "listed": dict(enumerate(_LISTED * np.eye(TAG_COUNT))),
        "listed stem": dict(enumerate(_LISTED_STEM * np.diag(_OPEN > 0))),
    }
    keys = np.concatenate([named(name, np.array(list(part))) for name, part in rows.items()])
    values = np.array([row for part in rows.values() for row in part.values()], np.float32)
    order = np.argsort(keys)
    return Crf(Weights(keys[order], values[order]), _TRUST_IN_PAIRS * attraction)
