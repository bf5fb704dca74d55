"""What the network reads of a word besides its tag. Every part may be absent."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.neural.distributional import DistributionalFeatures, column_at
from xling.treebank.corpus import Corpus
from xling.treebank.features.morphology import FEATURES, feature_codes
from xling.treebank.features.shapes import shape_field

# A dependent's feature, and the feature of its head that it may agree with.
_AGREEING = (
    ("Case", "Case"),
    ("Number", "Number"),
    ("Gender", "Gender"),
    ("Person", "Person"),
    ("Person", "Person[psor]"),
    ("Person", "Person[obj]"),
)
_COLUMNS = np.array([[FEATURES.index(name) for name in pair] for pair in _AGREEING]).T
# Endings and beginnings agree too. Each trait has one column for "same" and one for "different".
AGREEMENTS = 2 * (len(_AGREEING) + 2)


class Words(NamedTuple):
    """Every array starts with the axes `[sentence, word]`."""

    features: Array
    shapes: Array
    distributional: Array
    traits: Array  # [..., as dependent or as head, trait]; 0 where a word lacks the trait
    entries: Array  # [..., entry]: rows of a learnt model's word vectors; 0 for none


def entry_keys(corpus: Corpus, words: Array) -> Array:
    """`[..., entry]`: the keys of a word's form, ending and beginning in a learnt vocabulary."""
    shapes = column_at(corpus.shapes, words)
    parts = [2 * shape_field(shapes, "ending"), 2 * shape_field(shapes, "beginning") + 1]
    keys = np.stack([column_at(corpus.forms, words), *parts], -1)
    return np.where(shapes[..., None] != 0, keys, -1)


def read_words(
    corpus: Corpus,
    words: Array,
    distributional: DistributionalFeatures,
    vocabulary: Array | None = None,
) -> Words:
    """The words at indices `[..., word]`. `vocabulary` holds sorted `entry_keys`."""
    features, shapes = column_at(corpus.features, words), column_at(corpus.shapes, words)
    edges = np.stack([shape_field(shapes, name) for name in ("ending", "beginning")], -1)
    codes = feature_codes(features)
    traits = np.stack([np.concatenate([codes[..., own], edges], -1) for own in _COLUMNS], -2)
    entries = np.zeros((*words.shape, 0), np.int64)
    if vocabulary is not None and len(vocabulary):
        keys = entry_keys(corpus, words)
        places = np.minimum(np.searchsorted(vocabulary, keys), len(vocabulary) - 1)
        entries = np.where(vocabulary[places] == keys, places + 1, 0)
    shapes = shape_field(shapes, "shape")
    return Words(
        features, shapes, distributional.describe(corpus, words), traits.astype(np.int32), entries
    )


@helper
def _column(trait: int, own: int, other: int) -> int:
    return 2 * trait + (1 if own != other else 0)


@kernel
def add_agreement(traits: Array, of_dependents: Array, of_heads: Array, scores: Array) -> None:
    """Add to `scores[sentence, dependent, head]` what both ends `[sentence, node, column]` give."""
    sentences, length, _, count = traits.shape
    for sentence in range(sentences):
        for word in range(length):
            for trait in range(count):
                own = traits[sentence, word, 0, trait]
                if own == 0:
                    continue
                for head in range(length):
                    other = traits[sentence, head, 1, trait]
                    if other != 0:
                        column = _column(trait, own, other)
                        scores[sentence, word + 1, head + 1] += (
                            of_dependents[sentence, word + 1, column]
                            + of_heads[sentence, head + 1, column]
                        )


@kernel
def arc_agreement(traits: Array, heads: Array) -> Array:
    """`[sentence, word, AGREEMENTS]`: 1 in the columns that hold for each word and its head."""
    sentences, length, _, count = traits.shape
    columns = np.zeros((sentences, length, 2 * count), np.float32)
    for sentence in range(sentences):
        for word in range(length):
            if heads[sentence, word] == 0:
                continue
            for trait in range(count):
                own = traits[sentence, word, 0, trait]
                other = traits[sentence, heads[sentence, word] - 1, 1, trait]
                if own != 0 and other != 0:
                    columns[sentence, word, _column(trait, own, other)] = 1
    return columns
