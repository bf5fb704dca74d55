"""Fine-tuning the whole network on corrections. This needs PyTorch."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy, pad

from xling.archive import Array
from xling.decoding.constraints import FREE, RULED_OUT
from xling.learning.corrections import Corrections
from xling.learning.schedule import Schedule
from xling.parsers.neural.labels import allowed_labels
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import Constraints, NeuralParser
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.torch_network import TrainableNetwork, without_loops
from xling.parsers.neural.words import Words, entry_keys
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import RELATIONS, TAG_COUNT, relation_id

# A word or an affix gets a vector, and a breach of the guidelines is allowed, once seen so often.
_SEEN_ENOUGH = 2
_ENTRY_DROPOUT = 0.3
_SUBTYPE_RATE = 2e-2
_NOISY_SHARE = 0.5
# The average reaches back over about this share of the steps.
_AVERAGED = 0.3
# They read statistics of the whole text, which the corrections do not vary.
_FROZEN = ("language_in", "usage_in", "source_vectors")


class Reading(NamedTuple):
    """The corrected sentences under one tagging, and the text that sets the parser's statistics."""

    corpus: Corpus
    text: Corpus
    tag_probabilities: Array | None = None


class _Inputs(NamedTuple):
    """What the network reads of each corrected word, under one tagging."""

    tag_probabilities: Array
    words: Words
    profile: Tensor
    source_weights: Tensor

    @classmethod
    def of(cls, reading: Reading, model: NeuralModel) -> "_Inputs":
        parser, corpus = NeuralParser(reading.text, model), reading.corpus
        words = parser.words(corpus, np.arange(corpus.words))
        assert words is not None
        probabilities = reading.tag_probabilities
        return cls(
            (np.eye(TAG_COUNT)[corpus.tags] if probabilities is None else probabilities).astype(
                np.float32
            ),
            words,
            torch.from_numpy(parser.profile)[None],
            torch.from_numpy(parser.source_weights).float()[None],
        )


def _vocabulary(corpus: Corpus) -> Array:
    keys, counts = np.unique(entry_keys(corpus, np.arange(corpus.words)), return_counts=True)
    return keys[(counts >= _SEEN_ENOUGH) & (keys >= 0)]


def _exceptions(corrections: Corrections, universal: Array) -> Array:
    """Where the user's practice departs from the guidelines on a tag's relations."""
    corpus, known = corrections.corpus, (corrections.heads > 0) & (corrections.labels != FREE)
    sides = (corrections.heads > corpus.positions).astype(np.int64)
    counts = np.zeros(allowed_labels().shape)
    np.add.at(counts, (corpus.tags[known], sides[known], universal[corrections.labels[known]]), 1)
    return (counts >= _SEEN_ENOUGH) & ~allowed_labels()


def _batches(corpus: Corpus, size: int, rng: np.random.Generator) -> Iterator[Array]:
    """One epoch's sentences, in batches of about `size` words and of about one length."""
    order = np.argsort(corpus.lengths * rng.lognormal(0, 0.15, len(corpus)))
    numbers = (np.cumsum(corpus.lengths[order]) - 1) // size
    for number in rng.permutation(np.unique(numbers)):
        yield order[numbers == number]


class _Tuning:
    """The network, and what it is to learn."""

    def __init__(
        self, base: NeuralModel, corrections: Corrections, text: Corpus, schedule: Schedule
    ) -> None:
        self.corrections, corpus = corrections, corrections.corpus
        self.universal = np.array([relation_id(name) for name in corrections.relations])
        self.labels = np.where(corrections.heads == FREE, FREE, corrections.labels)
        # A label looks at the arcs around it, so the parser drafts those that are not given.
        self.whole_trees = corrections.heads
        if np.any(corrections.heads == FREE):
            constraints = Constraints(corrections.heads, np.full(corpus.words, FREE))
            self.whole_trees = (
                NeuralParser(text, base).annotate(corpus, constraints=constraints).heads
            )
        vocabulary = _vocabulary(corpus) if schedule.word_rate else np.empty(0, np.int64)
        self.model = replace(
            base,
            relations=corrections.relations,
            vocabulary=vocabulary,
            exceptions=_exceptions(corrections, self.universal),
            temperature=base.temperature * schedule.temperature,
        )
        subtypes = len(corrections.relations) - len(RELATIONS)
        self.network = TrainableNetwork(
            len(base.sources), Recipe(**base.recipe), subtypes, len(vocabulary)
        )
        self.network.dropout = schedule.dropout
        start = {name: value.detach().numpy() for name, value in self.network.named_parameters()}
        if subtypes:
            counts = np.bincount(self.labels[self.labels != FREE], minlength=len(self.universal))
            odds = np.log((counts + 0.1) / (counts[self.universal] + 0.5))
            start["subtype.weight"] = np.zeros_like(start["subtype.weight"])
            start["subtype.bias"] = odds[len(RELATIONS) :]
        self.network.adopt(start | base.weights)

    def _label_loss(self, scores: Tensor, labels: Array) -> Tensor:
        """The loss on the universal relation, and on the choice among its subtypes."""
        scores, labels = scores[torch.from_numpy(labels != FREE)], labels[labels != FREE]
        count, universal = len(RELATIONS), self.universal[labels]
        loss = cross_entropy(scores[:, :count], torch.from_numpy(universal), reduction="sum")
        if len(self.universal) == count:
            return loss
        others = torch.from_numpy(self.universal != universal[:, None])
        within = pad(scores[:, count:], (count, 0)).masked_fill(others, RULED_OUT)
        return loss + cross_entropy(within, torch.from_numpy(labels), reduction="sum")

    def loss(self, inputs: _Inputs, sentences: Array, rng: np.random.Generator) -> Tensor:
        """The summed loss on the given heads and labels of these sentences."""
        corpus = self.corrections.corpus
        lengths = corpus.lengths[sentences]
        inside = np.arange(lengths.max()) < lengths[:, None]
        at = np.where(inside, corpus.offsets[sentences, None] + np.arange(lengths.max()), 0)
        words = Words(*(column[at] for column in inputs.words))
        kept = rng.random(words.entries.shape) > _ENTRY_DROPOUT
        words = words._replace(entries=words.entries * kept)
        states = self.network.encode(
            torch.from_numpy(inputs.tag_probabilities[at]),
            inputs.profile,
            inputs.source_weights,
            words,
            torch.from_numpy(lengths),
        )

        def padded(column: Array) -> Array:
            return np.where(inside, column[at], FREE).astype(np.int64)

        outside = pad(torch.from_numpy(~inside), (1, 0))[:, None]
        arcs = without_loops(self.network.arc_scores(states, words)).masked_fill(outside, RULED_OUT)
        heads = torch.from_numpy(padded(self.corrections.heads)).flatten()
        loss = cross_entropy(arcs.flatten(0, 1), heads, ignore_index=FREE, reduction="sum")
        trees = torch.from_numpy(padded(self.whole_trees))
        scores = self.network.label_scores(states, trees, words)
        return loss + self._label_loss(scores, padded(self.labels))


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
    torch.set_num_threads(1)
    rng, corpus = np.random.default_rng(seed), corrections.corpus
    tuning = _Tuning(base, corrections, text, schedule)
    network = tuning.network
    network.generator = torch.Generator().manual_seed(seed)
    clean = _Inputs.of(Reading(corpus, text), tuning.model)
    tagged = clean if noisy is None else _Inputs.of(noisy, tuning.model)

    own_rates = {"word_vectors": schedule.word_rate, "subtype": _SUBTYPE_RATE}
    by_rate: dict[float, list[torch.nn.Parameter]] = {}
    for name, parameter in network.named_parameters():
        parameter.requires_grad_(not name.startswith(_FROZEN))
        if parameter.requires_grad:
            rate = own_rates.get(name.partition(".")[0], schedule.learning_rate)
            by_rate.setdefault(rate, []).append(parameter)
    parameters = [parameter for group in by_rate.values() for parameter in group]
    groups = [{"params": group, "lr": rate} for rate, group in by_rate.items()]
    optimizer = torch.optim.Adam(groups, betas=(0.9, 0.98), fused=True)
    averages = [parameter.detach().clone() for parameter in parameters]

    epochs = (_batches(corpus, schedule.batch_words, rng) for _ in range(schedule.epochs))
    for step, sentences in enumerate((batch for epoch in epochs for batch in epoch), 1):
        optimizer.zero_grad()
        loss = tuning.loss(tagged if rng.random() < _NOISY_SHARE else clean, sentences, rng)
        (loss / schedule.batch_words).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(parameters, 1.0, foreach=True)
        optimizer.step()
        with torch.no_grad():
            for average, parameter in zip(averages, parameters, strict=True):
                average.lerp_(parameter, min(1 / (_AVERAGED * step), 1.0))
        progress(int(corpus.lengths[sentences].sum()))

    for average, parameter in zip(averages, parameters, strict=True):
        parameter.data = average
    weights = {name: value.numpy() for name, value in network.export().items()}
    for name, start in base.weights.items():
        weights[name] = start + schedule.trust * (weights[name] - start)
    halved = {name: value.astype(np.float16) for name, value in weights.items()}
    return replace(tuning.model, weights=halved)
