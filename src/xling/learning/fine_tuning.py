"""Fine-tuning the whole network on a batch of corrections."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.learning.corrections import Corrections
from xling.learning.schedule import Schedule
from xling.learning.tuner import SEEN_ENOUGH, Targets, Tuner, label_uses
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import Constraints, NeuralParser
from xling.parsers.neural.training.forward import Inputs
from xling.parsers.neural.words import Words, entry_keys
from xling.treebank.corpus import Corpus

_NOISY_SHARE = 0.5
# The average reaches back over about this share of the steps.
_AVERAGED = 0.3


class Reading(NamedTuple):
    """The corrected sentences under one tagging, and the text that sets the parser's statistics."""

    corpus: Corpus
    text: Corpus
    tag_probabilities: Array | None = None


def _inputs(reading: Reading, model: NeuralModel) -> Inputs:
    """What the network reads of all the corrected sentences, under one tagging."""
    parser, corpus = NeuralParser(reading.text, model), reading.corpus
    tags = corpus.tags if reading.tag_probabilities is None else reading.tag_probabilities
    words = parser.words(corpus, np.arange(corpus.words))
    return Inputs(corpus.lengths, tags, parser.profile[None], parser.source_weights[None], words)


def _batch_of(inputs: Inputs, sentences: Array, words: Array) -> Inputs:
    read = inputs.words and Words(*(column[words] for column in inputs.words))
    return inputs._replace(lengths=inputs.lengths[sentences], tags=inputs.tags[words], words=read)


def _targets(base: NeuralModel, corrections: Corrections, text: Corpus) -> Targets:
    corpus, heads = corrections.corpus, corrections.heads
    trees = heads
    if np.any(heads == FREE):
        constraints = Constraints(heads, np.full(corpus.words, FREE))
        trees = NeuralParser(text, base).annotate(corpus, constraints=constraints).heads
    return Targets(heads, np.where(heads == FREE, FREE, corrections.labels), trees)


def _vocabulary(corpus: Corpus) -> Array:
    keys, counts = np.unique(entry_keys(corpus, np.arange(corpus.words)), return_counts=True)
    return keys[(counts >= SEEN_ENOUGH) & (keys >= 0)]


def _batches(corpus: Corpus, size: int, rng: np.random.Generator) -> Iterator[Array]:
    """One epoch's sentences, in batches of about `size` words and of about one length."""
    order = np.argsort(corpus.lengths * rng.lognormal(0, 0.15, len(corpus)))
    numbers = (np.cumsum(corpus.lengths[order]) - 1) // size
    for number in rng.permutation(np.unique(numbers)):
        yield order[numbers == number]


def fine_tune(
    base: NeuralModel,
    corrections: Corrections,
    text: Corpus,
    schedule: Schedule,
    *,
    noisy: Reading | None = None,
    seed: int = 1,
    progress: Callable[[int], object] = lambda words: None,
) -> NeuralModel:
    """The network after learning the corrections. `text` holds them, and more of the language.

    With `noisy`, half of the batches see a tagger's tags. `progress` gets each batch's words.
    """
    rng, corpus = np.random.default_rng(seed), corrections.corpus
    tuner, targets = Tuner(base), _targets(base, corrections, text)
    given = targets.labels[targets.labels != FREE]
    tuner.set_relations(corrections.relations, np.bincount(given, None, len(corrections.relations)))
    if schedule.word_rate:
        tuner.set_vocabulary(_vocabulary(corpus))
    reader = replace(base, vocabulary=tuner.vocabulary)
    clean = _inputs(Reading(corpus, text), reader)
    tagged = clean if noisy is None else _inputs(noisy, reader)

    epochs = (_batches(corpus, schedule.batch_words, rng) for _ in range(schedule.epochs))
    for step, sentences in enumerate((batch for epoch in epochs for batch in epoch), 1):
        words = corpus.word_indices(sentences)
        inputs = _batch_of(tagged if rng.random() < _NOISY_SHARE else clean, sentences, words)
        wanted = Targets(*(column[words] for column in targets))
        tuner.step(inputs, wanted, schedule, min(1 / (_AVERAGED * step), 1.0), rng)
        progress(len(words))

    model = tuner.model(schedule, label_uses(corrections))
    halved = {name: value.astype(np.float16) for name, value in model.weights.items()}
    return replace(model, weights=halved)
