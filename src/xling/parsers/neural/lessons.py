"""The stream of training batches: sentences of invented languages, with their statistics."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.invent import invent_language
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.reorder import word_order
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import inverse_power_weights, kl_divergence, ngram_counts

_LANGUAGES_PER_ROUND = 400
_SENTENCES_DRAWN = 400
_SENTENCES_TAUGHT = 50
_LONGEST_TAUGHT = 60
# How often a language is described by only a few of its sentences, as a short input would be.
_SHORT_TEXT = 0.25
# How often a language may lean on the source that it was made from.
_OWN_SOURCE = 0.3


class Lesson(NamedTuple):
    """Sentences of one length. Every array has the sentence as its first axis."""

    tags: Array
    heads: Array
    labels: Array
    profiles: Array
    source_weights: Array


def lessons(sources: Sequence[Corpus], recipe: Recipe) -> Iterator[Lesson]:
    """Yield batches without end."""
    rng = np.random.default_rng(recipe.seed)
    trees = [source.delexicalized() for source in sources]
    orders = [word_order(source) for source in trees]
    trigrams = np.stack([ngram_counts(source) for source in trees])
    chances = np.array([source.words for source in trees]) ** 0.25
    while True:
        taught, profiles, weights = [], [], []
        for index in rng.choice(len(trees), _LANGUAGES_PER_ROUND, p=chances / chances.sum()):
            drawn = trees[index].select(rng.permutation(len(trees[index]))[:_SENTENCES_DRAWN])
            text = language = invent_language(drawn, orders, recipe, rng)
            if rng.random() < _SHORT_TEXT:
                text = language.first(int(100 ** rng.random()))
            divergences = kl_divergence(ngram_counts(text), trigrams)
            if rng.random() > _OWN_SOURCE and len(trees) > 1:
                divergences[index] = np.inf
            taught.append(language.first(_SENTENCES_TAUGHT))
            profiles.append(tag_profile(text))
            weights.append(inverse_power_weights(divergences))

        corpus = Corpus.concatenate(taught)
        speaker = np.repeat(np.arange(len(taught)), [part.words for part in taught])
        all_profiles, all_weights = np.stack(profiles), np.stack(weights).astype(np.float32)
        batches = list(equal_length_batches(corpus, recipe.batch_words, rng))
        for batch in rng.permutation(len(batches)):
            words = batches[batch]
            if words.shape[1] <= _LONGEST_TAUGHT:
                languages = speaker[words[:, 0]]
                yield Lesson(
                    corpus.tags[words].astype(np.int64),
                    corpus.heads[words].astype(np.int64),
                    corpus.labels[words].astype(np.int64),
                    all_profiles[languages],
                    all_weights[languages],
                )
