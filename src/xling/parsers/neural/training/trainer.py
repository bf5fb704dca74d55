"""Training the network, in stages that each end in a checkpoint. This needs PyTorch."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np
import torch
from torch.nn.functional import cross_entropy

from xling.archive import Array
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.examples import Batch, training_batches
from xling.parsers.neural.training.torch_network import TrainableNetwork, without_loops
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import ngram_counts

_LOG = logging.getLogger(__name__)
_WARM_UP = 0.03
_LABEL_WEIGHT = 0.5
# The average reaches back over about this share of the training.
_AVERAGED = 0.15
_STAGE_SEEDS = 1_000_003
# The weights, their averages and the optimizer's state, by name; and the words `seen` so far.
Checkpoint = dict[str, Array]


def _has_bfloat16() -> bool:
    """Where the processor has it, it about doubles the speed."""
    return bool(torch.cpu.get_capabilities().get("avx512_bf16"))


def _loss(network: TrainableNetwork, batch: Batch) -> torch.Tensor:
    tags, heads, labels, profiles, source_weights = map(torch.from_numpy, batch[:5])
    with torch.autocast("cpu", enabled=_has_bfloat16()):
        arcs, relations = network(tags, heads, profiles, source_weights, batch.words)
    arc_loss = cross_entropy(without_loops(arcs).flatten(0, 1), heads.flatten(), reduction="sum")
    label_loss = cross_entropy(relations.float().flatten(0, 1), labels.flatten(), reduction="sum")
    return arc_loss + _LABEL_WEIGHT * label_loss


class Training:
    """One run on labelled treebanks, on one thread, from its start or from a checkpoint."""

    def __init__(
        self, sources: Mapping[str, Corpus], recipe: Recipe, checkpoint: Checkpoint | None = None
    ) -> None:
        self._sources, self._recipe, self._seen = sources, recipe, 0
        for treebank in sources.values():
            treebank.require("heads", "labels")
        torch.set_num_threads(1)
        # Weights that no batch touches decay into numbers that the processor handles slowly.
        torch.set_flush_denormal(True)
        torch.manual_seed(recipe.seed)
        self._network = TrainableNetwork(len(sources), recipe)
        profiles = [tag_profile(treebank) for treebank in sources.values()]
        self._network.mean_profile = torch.from_numpy(np.mean(profiles, axis=0))
        self._parameters = dict(self._network.named_parameters())
        self._averages = {name: value.detach().clone() for name, value in self._parameters.items()}
        self._optimizer = torch.optim.AdamW(
            self._parameters.values(), betas=(0.9, 0.98), weight_decay=0.05, fused=True
        )
        if checkpoint is not None:
            self._restore(checkpoint)

    def run_stage(self, stage: int) -> None:
        """Train through one of the recipe's stages, counted from 0."""
        recipe = replace(self._recipe, seed=self._recipe.seed + _STAGE_SEEDS * stage)
        if stage:
            torch.manual_seed(recipe.seed)
        for step, batch in enumerate(training_batches(list(self._sources.values()), recipe)):
            if self._seen + batch.tags.size > recipe.words * (stage + 1) / recipe.stages:
                return
            loss = self._learn(batch)
            if step % 500 == 0:
                _LOG.info("%3.0f%%  loss %.3f", 100 * self._seen / recipe.words, loss)

    def _learn(self, batch: Batch) -> float:
        recipe, words = self._recipe, batch.tags.size
        self._seen += words
        progress = self._seen / recipe.words
        rate = recipe.learning_rate * min(progress / _WARM_UP, 1.0, 2.0 - 1.8 * progress)
        self._optimizer.param_groups[0]["lr"] = rate
        self._optimizer.zero_grad()
        loss = _loss(self._network, batch)
        (loss / recipe.batch_words).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(self._parameters.values(), 1.0, foreach=True)
        self._optimizer.step()
        share = min(words / (_AVERAGED * self._seen), 1.0) if recipe.averaging else 1.0
        with torch.no_grad():
            for name, average in self._averages.items():
                average.lerp_(self._parameters[name], share)
        return loss.item() / words

    def checkpoint(self) -> Checkpoint:
        """All that the next stage needs."""
        arrays = {"seen": np.array(self._seen)}
        for name, parameter in self._parameters.items():
            parts = {"now": parameter, "average": self._averages[name]}
            for part, value in (parts | self._optimizer.state.get(parameter, {})).items():
                arrays[f"{name}:{part}"] = value.detach().numpy().copy()
        return arrays

    def _restore(self, checkpoint: Checkpoint) -> None:
        self._seen = int(checkpoint["seen"])
        for key in checkpoint.keys() - {"seen"}:
            (name, part), value = key.split(":"), torch.tensor(checkpoint[key])
            if part == "now":
                self._parameters[name].data = value
            elif part == "average":
                self._averages[name] = value
            else:
                self._optimizer.state[self._parameters[name]][part] = value

    def model(self) -> NeuralModel:
        """The averaged weights, as a model."""
        averaged = TrainableNetwork(len(self._sources), self._recipe)
        averaged.load_state_dict(self._averages)
        averaged.mean_profile = self._network.mean_profile
        return NeuralModel(
            weights={name: value.half().numpy() for name, value in averaged.export().items()},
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
