"""Training the network. This is the only part of xling that needs PyTorch."""

import logging
from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import torch
from torch.nn.functional import cross_entropy

from xling.parsers.neural.lessons import Lesson, lessons
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.trainable import TrainableNetwork
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import ngram_counts

_LOG = logging.getLogger(__name__)
_WARM_UP = 0.03
_LABEL_WEIGHT = 0.5
# The average reaches back over about this share of the training.
_AVERAGED = 0.15


def _loss(network: TrainableNetwork, lesson: Lesson) -> torch.Tensor:
    tags, heads, labels, profiles, source_weights = map(torch.from_numpy, lesson)
    # Where the processor has bfloat16, it about doubles the speed.
    with torch.autocast("cpu", enabled=torch.cpu._is_avx512_bf16_supported()):
        arcs, relations = network(tags, heads, profiles, source_weights)
    arcs = (arcs.float() - 1e4 * torch.eye(arcs.shape[1]))[:, 1:]
    arc_loss = cross_entropy(arcs.flatten(0, 1), heads.flatten(), reduction="sum")
    label_loss = cross_entropy(relations.float().flatten(0, 1), labels.flatten(), reduction="sum")
    return arc_loss + _LABEL_WEIGHT * label_loss


def train_network(sources: Mapping[str, Corpus], recipe: Recipe) -> NeuralModel:
    """Train on labelled treebanks, on one thread, for a fixed number of words."""
    treebanks = list(sources.values())
    for treebank in treebanks:
        treebank.require("heads", "labels")
    torch.set_num_threads(1)
    torch.manual_seed(recipe.seed)
    network = TrainableNetwork(len(sources), recipe)
    network.mean_profile = torch.from_numpy(np.mean([tag_profile(t) for t in treebanks], axis=0))
    parameters = list(network.parameters())
    averages = [parameter.detach().clone() for parameter in parameters]
    optimizer = torch.optim.AdamW(parameters, betas=(0.9, 0.98), weight_decay=0.05, fused=True)

    seen = 0
    for step, lesson in enumerate(lessons(treebanks, recipe)):
        seen += lesson.tags.size
        progress = seen / recipe.words
        if progress > 1:
            break
        rate = recipe.learning_rate * min(progress / _WARM_UP, 1.0, 2.0 - 1.8 * progress)
        optimizer.param_groups[0]["lr"] = rate
        optimizer.zero_grad()
        loss = _loss(network, lesson)
        (loss / recipe.batch_words).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(parameters, 1.0, foreach=True)
        optimizer.step()
        share = min(lesson.tags.size / (_AVERAGED * seen), 1.0) if recipe.averaging else 1.0
        with torch.no_grad():
            for average, parameter in zip(averages, parameters, strict=True):
                average.lerp_(parameter, share)
        if step % 500 == 0:
            _LOG.info("%3.0f%%  loss %.3f", 100 * progress, loss.item() / lesson.tags.size)

    for average, parameter in zip(averages, parameters, strict=True):
        parameter.data = average
    return NeuralModel(
        weights={name: value.half().numpy() for name, value in network.export().items()},
        sources=tuple(sources),
        trigrams=np.stack([ngram_counts(treebank) for treebank in treebanks]),
        recipe=asdict(recipe),
    )
