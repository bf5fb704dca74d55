"""The stream of training batches: sentences of synthetic languages, with their statistics."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.distributional import DistributionalFeatures
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.augmentation import synthetic_language
from xling.parsers.neural.training.reordering import word_order
from xling.parsers.neural.words import Words, read_words
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights, kl_divergence, ngram_counts

_LANGUAGES_PER_ROUND = 400
_SENTENCES_DRAWN = 400
# Distributional features keep changing with more text than tag statistics do.
_MOST_DRAWN_FOR_WORDS = 800
_SENTENCES_TRAINED = 50
_LONGEST_TRAINED = 60
# How often a language is described by only a few of its sentences, as a short input would be.
_SHORT_TEXT = 0.25
# How often a language may lean on the source that it was made from.
_OWN_SOURCE = 0.3


class Batch(NamedTuple):
    """Sentences of one length. Every array has the sentence as its first axis."""

    tags: Array
    heads: Array
    labels: Array
    profiles: Array
    source_weights: Array
    words: Words | None = None


def _as_read(source: Corpus, recipe: Recipe) -> Corpus:
    """The source without the columns that the network does not read: they slow augmentation."""
    if not recipe.whole_word:
        return source.delexicalized()
    source.require("forms", "shapes", "features")
    return replace(source, lemmas=np.empty(0), affixes=np.empty(0))


def training_batches(sources: Sequence[Corpus], recipe: Recipe) -> Iterator[Batch]:
    """Yield batches without end."""
    rng = np.random.default_rng(recipe.seed)
    trees = [_as_read(source, recipe) for source in sources]
    orders = [word_order(source) for source in trees]
    trigrams = np.stack([ngram_counts(source) for source in trees])
    probabilities = np.array([source.words for source in trees]) ** recipe.size_exponent
    while True:
        examples, profiles, weights, read = [], [], [], []
        for index in rng.choice(
            len(trees), _LANGUAGES_PER_ROUND, p=probabilities / probabilities.sum()
        ):
            count = _SENTENCES_DRAWN
            if recipe.whole_word:
                count = int(rng.integers(2 * _SENTENCES_TRAINED, _MOST_DRAWN_FOR_WORDS))
            drawn = trees[index].select(rng.permutation(len(trees[index]))[:count])
            text = language = synthetic_language(drawn, orders, recipe, rng)
            if rng.random() < _SHORT_TEXT:
                text = language.first(int(100 ** rng.random()))
            divergences = np.ones(len(trees))
            if recipe.source_vectors:
                divergences = kl_divergence(ngram_counts(text), trigrams)
            if rng.random() > _OWN_SOURCE and len(trees) > 1:
                divergences[index] = np.inf
            examples.append(language.first(_SENTENCES_TRAINED))
            if recipe.whole_word:
                read.append(
                    read_words(
                        examples[-1], np.arange(examples[-1].words), DistributionalFeatures(text)
                    )
                )
            profiles.append(tag_profile(text))
            weights.append(inverse_power_weights(divergences))

        corpus = Corpus.concatenate(examples)
        speaker = np.repeat(np.arange(len(examples)), [part.words for part in examples])
        all_profiles, all_weights = np.stack(profiles), np.stack(weights).astype(np.float32)
        columns = [np.concatenate(column) for column in zip(*read, strict=True)]
        batches = list(equal_length_batches(corpus, recipe.batch_words, rng))
        for batch in rng.permutation(len(batches)):
            words = batches[batch]
            if words.shape[1] <= _LONGEST_TRAINED:
                languages = speaker[words[:, 0]]
                yield Batch(
                    corpus.tags[words].astype(np.int64),
                    corpus.heads[words].astype(np.int64),
                    corpus.labels[words].astype(np.int64),
                    all_profiles[languages],
                    all_weights[languages],
                    Words(*(column[words] for column in columns)) if columns else None,
                )
