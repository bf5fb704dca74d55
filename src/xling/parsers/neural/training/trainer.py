"""Training the network, in stages that each end in a checkpoint."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np

from xling.archive import Array
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.autodiff import cross_entropy
from xling.parsers.neural.training.examples import Batch, training_batches
from xling.parsers.neural.training.forward import ForwardPass, Inputs
from xling.parsers.neural.training.optimizer import Adam
from xling.parsers.neural.training.weights import exported, initial_weights
from xling.parsers.neural.words import Words
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import ngram_counts

_LOG = logging.getLogger(__name__)
_WARM_UP = 0.03
_LABEL_WEIGHT = 0.5
_WEIGHT_DECAY = 0.05
# The average reaches back over about this share of the training.
_AVERAGED = 0.15
_STAGE_SEEDS = 1_000_003
# Beside a seed, these keep the generators apart from that of the batches.
_FOR_WEIGHTS, _FOR_DROPOUT = 1, 2
# The weights, their averages and the optimizer's state, by name; and the words `seen` so far.
Checkpoint = dict[str, Array]


def _inputs(batch: Batch) -> Inputs:
    words = batch.words and Words(*map(np.concatenate, batch.words))
    lengths = np.full(*batch.tags.shape)
    return Inputs(lengths, batch.tags.ravel(), batch.profiles, batch.source_weights, words)


class Training:
    """One run on labelled treebanks, from its start or from a checkpoint."""

    def __init__(
        self, sources: Mapping[str, Corpus], recipe: Recipe, checkpoint: Checkpoint | None = None
    ) -> None:
        self._sources, self._recipe = sources, recipe
        for treebank in sources.values():
            treebank.require("heads", "labels")
        profiles = [tag_profile(treebank) for treebank in sources.values()]
        self._constants = {"mean_profile": np.mean(profiles, axis=0)}
        if checkpoint is None:
            rng = np.random.default_rng([recipe.seed, _FOR_WEIGHTS])
            self._adam, self._seen = Adam.starting_at(initial_weights(len(sources), recipe, rng)), 0
        else:
            self._adam, self._seen = Adam.from_arrays(checkpoint), int(checkpoint["seen"])

    def run_stage(self, stage: int) -> None:
        """Train through one of the recipe's stages, counted from 0."""
        recipe = replace(self._recipe, seed=self._recipe.seed + _STAGE_SEEDS * stage)
        rng = np.random.default_rng([recipe.seed, _FOR_DROPOUT])
        for step, batch in enumerate(training_batches(list(self._sources.values()), recipe)):
            if self._seen + batch.tags.size > recipe.words * (stage + 1) / recipe.stages:
                return
            loss = self._learn(batch, rng)
            if step % 500 == 0:
                _LOG.info("%3.0f%%  loss %.3f", 100 * self._seen / recipe.words, loss)

    def _learn(self, batch: Batch, rng: np.random.Generator) -> float:
        recipe, words, heads = self._recipe, batch.tags.size, batch.heads.ravel()
        self._seen += words
        progress = self._seen / recipe.words
        rate = recipe.learning_rate * min(progress / _WARM_UP, 1.0, 2.0 - 1.8 * progress)
        weights = self._adam.weights | self._constants
        forward = ForwardPass(weights, recipe, _inputs(batch), recipe.dropout, rng)
        label_loss = cross_entropy(forward.label_scores(heads)[0], batch.labels.ravel())
        loss = forward.arc_loss(heads) + label_loss * _LABEL_WEIGHT
        gradients = forward.gradients(loss * (1 / recipe.batch_words))
        share = min(words / (_AVERAGED * self._seen), 1.0) if recipe.averaging else 1.0
        self._adam.step(gradients, lambda name: rate, share, _WEIGHT_DECAY)
        return float(loss.data) / words

    def checkpoint(self) -> Checkpoint:
        """All that the next stage needs."""
        return {"seen": np.array(self._seen)} | self._adam.arrays()

    def model(self) -> NeuralModel:
        """The averaged weights, as a model."""
        weights = exported(self._adam.averages, self._recipe) | self._constants
        return NeuralModel(
            weights={name: weight.astype(np.float16) for name, weight in weights.items()},
            sources=tuple(self._sources),
            trigrams=np.stack([ngram_counts(treebank) for treebank in self._sources.values()]),
            recipe=asdict(self._recipe),
        )


def mean_model(models: Sequence[NeuralModel]) -> NeuralModel:
    """The model with the mean weights of several stages of one run."""
    means = {
        name: np.asarray(
            np.mean([model.weights[name] for model in models], 0, np.float32), np.float16
        )
        for name in models[0].weights
    }
    return replace(models[0], weights=means)


def train_network(sources: Mapping[str, Corpus], recipe: Recipe) -> NeuralModel:
    """Train through all the stages in one go."""
    training, kept = Training(sources, recipe), []
    for stage in range(recipe.kept_stages[-1]):
        training.run_stage(stage)
        if stage + 1 in recipe.kept_stages:
            kept.append(training.model())
    return mean_model(kept)
