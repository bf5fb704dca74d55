"""Batches of checked sentences, and what the network reads and learns of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xling.learning.live.checked import Example
from xling.learning.live.rows import heads_of
from xling.learning.tuner import Targets
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.neural.training.forward import Inputs
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAG_COUNT

# A longer sentence is not drawn beside others: it would hold them up.
_LONGEST_DRAWN = 120


def draw(examples: Sequence[Example], words: int, rng: np.random.Generator) -> list[Example]:
    """Different sentences at random, until they have so many words."""
    drawn = []
    for index in rng.choice(len(examples), min(len(examples), words), replace=False):
        if words > 0 and (length := len(examples[index].rows)) <= _LONGEST_DRAWN:
            drawn.append(examples[index])
            words -= length
    return drawn


def corpus_in(batch: Sequence[Example]) -> Corpus:
    """The batch's words, under their checked tags."""
    return Corpus.concatenate([example.corpus for example in batch])


def inputs_of(
    batch: Sequence[Example], parser: NeuralParser, noisy_share: float, rng: np.random.Generator
) -> Inputs:
    """`noisy_share` of the sentences are under the tags that they had before they were checked."""
    corpus = corpus_in(batch)
    is_noisy = np.repeat(rng.random(len(batch)) < noisy_share, corpus.lengths) | ~corpus.tagged
    guessed_tags = np.concatenate([example.tag_probabilities for example in batch])
    guessed_features = np.concatenate([example.features for example in batch])
    tags = np.where(is_noisy[:, None], guessed_tags, np.eye(TAG_COUNT)[corpus.tags])
    features = np.where(is_noisy, guessed_features, corpus.features)
    read = replace(corpus, tags=tags.argmax(1), features=features)
    words = parser.words(read, np.arange(read.words))
    return Inputs(read.lengths, tags, parser.profile[None], parser.source_weights[None], words)


def targets_of(batch: Sequence[Example], relations: tuple[str, ...]) -> Targets:
    """The batch's trees, with labels that index `relations`."""
    heads = heads_of([row for example in batch for row in example.rows])
    labels = np.concatenate([example.labels(relations) for example in batch])
    return Targets(heads, labels, np.maximum(heads, 0))
