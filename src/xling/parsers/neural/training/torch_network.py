"""The network as a PyTorch module, for those who build on it. It needs the extra `train`.

xling itself does not use it. The tests hold the scores and gradients of NumPy against it.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import embedding, embedding_bag, pad, relu

from xling.archive import Array
from xling.parsers.neural.network import ROOT_TAG, distance_buckets
from xling.parsers.neural.profile import PROFILE_WIDTH
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.weights import (
    encoder_inputs,
    exported,
    linear_shapes,
    table_shapes,
)
from xling.parsers.neural.words import Words
from xling.treebank.features.morphology import feature_codes, feature_rows
from xling.treebank.tagsets.ud import TAG_COUNT

_FAR_BELOW = -1e4


def _at(values: Tensor, nodes: Tensor) -> Tensor:
    """`values[sentence, node, :]` at `nodes[sentence, word]`."""
    return values.gather(1, nodes[..., None].expand(-1, -1, values.shape[-1]))


def _agreement(own: Tensor, other: Tensor) -> Tensor:
    """`[..., AGREEMENTS]` from the traits of dependents and of heads."""
    both, same = (own != 0) & (other != 0), own == other
    return torch.stack([both & same, both & ~same], -1).flatten(-2).float()


def _sum_rows(rows: Array, used: Array, table: Tensor) -> Tensor:
    """The sum `[..., width]` of the `used` among `rows[..., k]` of the table."""
    counts = used.sum(-1).ravel()
    starts = torch.from_numpy(np.cumsum(counts) - counts)
    sums = embedding_bag(torch.from_numpy(rows[used]), table, starts, mode="sum")
    return sums.reshape(*rows.shape[:-1], -1)


def _padded_layer(layer: nn.LSTM, states: Tensor, lengths: Tensor) -> Tensor:
    """The layer over sentences padded at the end. Packing them would be several times slower."""
    steps = torch.arange(states.shape[1])
    backward = torch.where(steps <= lengths[:, None], lengths[:, None] - steps, steps)
    start = [states.new_zeros(1, len(states), layer.hidden_size)] * 2

    def run(inputs: Tensor, end: str) -> Tensor:
        names = ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        weights = [getattr(layer, f"{name}_l0{end}") for name in names]
        return torch.lstm(inputs, start, weights, True, 1, 0.0, layer.training, False, True)[0]

    return torch.cat([run(states, ""), _at(run(_at(states, backward), "_reverse"), backward)], -1)


class TrainableNetwork(nn.Module):
    """See `Network` for the shapes."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, sources: int, recipe: Recipe, subtypes: int = 0, entries: int = 0) -> None:
        super().__init__()
        self.recipe, self.dropout = recipe, recipe.dropout
        tables, layers = table_shapes(sources, recipe), linear_shapes(recipe)
        if subtypes:
            layers["subtype"] = (layers["label"][0], subtypes)
        if entries:
            tables["word_vectors"] = (1 + entries, tables["tag_vectors"][1])
        for name, shape in tables.items():
            start = torch.randn(shape) if name == "tag_vectors" else torch.zeros(shape)
            self.register_parameter(name, nn.Parameter(start))
        for name, shape in layers.items():
            self.add_module(name, nn.Linear(*shape))
        self.encoder = nn.ModuleList(
            nn.LSTM(inputs, recipe.hidden, batch_first=True, bidirectional=True)
            for inputs in encoder_inputs(recipe)
        )
        # Profiles are centred on it, since their shared part would swamp the differences.
        self.mean_profile = torch.zeros(TAG_COUNT, PROFILE_WIDTH)

    def _drop(self, values: Tensor) -> Tensor:
        """One mask a sentence: drawing one a word would cost as much as the layers do."""
        if not (self.training and self.dropout):
            return values
        mask = values.new_empty(len(values), 1, values.shape[-1])
        return values * mask.bernoulli_(1 - self.dropout).div_(1 - self.dropout)

    def _word_vectors(self, words: Words) -> Tensor:
        """What a word adds to its tag's vector."""
        rows, codes = feature_rows(words.features), feature_codes(words.features)
        vectors = _sum_rows(rows, codes != 0, self.feature_vectors)
        vectors = vectors + embedding(torch.from_numpy(words.shapes), self.shape_vectors)
        distributional = torch.from_numpy(words.distributional) * self.recipe.habits
        vectors = vectors + self.habit_out(self._drop(relu(self.habit_in(distributional))))
        if words.entries.size:
            vectors = vectors + _sum_rows(words.entries, words.entries != 0, self.word_vectors)
        return pad(vectors, (0, 0, 1, 0))

    def encode(
        self,
        tags: Tensor,
        profiles: Tensor,
        source_weights: Tensor,
        words: Words | None = None,
        lengths: Tensor | None = None,
    ) -> Tensor:
        """The states. `tags` are ids, or probabilities `[sentence, word, tag]`.

        One profile and one row of source weights may serve all the sentences.
        """
        sentences, length = tags.shape[:2]
        profiles = (profiles - self.mean_profile) * self.recipe.profile
        language = self.language_out(relu(self.language_in(profiles.flatten(1))))
        language = language + source_weights @ self.source_vectors * self.recipe.source_vectors
        usage = pad(self.usage_out(relu(self.usage_in(profiles))), (0, 0, 0, 1))
        by_tag = (self.tag_vectors + usage).expand(sentences, -1, -1)
        if tags.dim() == 2:
            vectors = _at(by_tag, pad(tags, (1, 0), value=ROOT_TAG))
        else:
            vectors = torch.cat([by_tag[:, ROOT_TAG:], tags @ by_tag[:, :ROOT_TAG]], 1)
        if words is not None and self.recipe.whole_word:
            vectors = vectors + self._word_vectors(words)
        language = self._drop(language[:, None].expand(sentences, -1, -1))
        states = torch.cat([vectors, language.expand(-1, length + 1, -1)], -1)
        for depth, layer in enumerate(self.encoder):
            assert isinstance(layer, nn.LSTM)
            outputs = layer(states)[0] if lengths is None else _padded_layer(layer, states, lengths)
            outputs = self._drop(outputs)
            states = outputs + states if depth else outputs
        return states

    def _traits(self, words: Words | None) -> Tensor | None:
        """`[sentence, node, end, trait]`, if this network compares them."""
        if words is None or not (self.recipe.whole_word and self.recipe.agreement):
            return None
        return pad(torch.from_numpy(words.traits), (0, 0, 0, 0, 1, 0))

    def arc_scores(self, states: Tensor, words: Words | None = None) -> Tensor:
        """Scores `[sentence, dependent, head]`."""
        buckets = torch.from_numpy(distance_buckets(states.shape[1] - 1))
        dependents, heads = relu(self.as_dependent(states)), relu(self.as_head(states))
        arcs = self.arc(dependents) @ heads.transpose(1, 2)
        arcs = arcs + self.distance(dependents).gather(2, buckets.expand(len(states), -1, -1))
        if (traits := self._traits(words)) is not None:
            weights = self.agreement_dependent(dependents)[:, :, None]
            weights = weights + self.agreement_head(heads)[:, None]
            arcs = arcs + (weights * _agreement(traits[:, :, None, 0], traits[:, None, :, 1])).sum(
                -1
            )
        return arcs

    def label_scores(self, states: Tensor, heads: Tensor, words: Words | None = None) -> Tensor:
        """Scores `[sentence, word, relation]`. A word whose head is -1 is left out of the tree."""
        length, attached, heads = heads.shape[1], heads >= 0, heads.clamp(min=0)
        buckets = torch.from_numpy(distance_buckets(length))[torch.arange(1, length + 1), heads]
        hidden = self.label_dependent(states)[:, 1:] + _at(self.label_head(states), heads)
        hidden = hidden + embedding(buckets, self.label_distance)
        if (traits := self._traits(words)) is not None:
            agreement = _agreement(traits[:, 1:, 0], _at(traits[:, :, 1], heads))
            hidden = hidden + self.label_agreement(agreement)
        if self.recipe.siblings:
            arcs = relu(hidden) * attached[..., None]
            family = arcs.new_zeros(len(arcs), length + 1, arcs.shape[-1])
            family = family.scatter_add(1, heads[..., None].expand_as(arcs), arcs)
            around = torch.cat([family[:, 1:], _at(family, heads) - arcs], -1)
            hidden = hidden + self.label_family(around / (1 + around))
        layers = [self.label, self.subtype] if hasattr(self, "subtype") else [self.label]
        return torch.cat([layer(relu(hidden)) for layer in layers], -1)

    def forward(
        self,
        tags: Tensor,
        heads: Tensor,
        profiles: Tensor,
        source_weights: Tensor,
        words: Words | None = None,
    ) -> tuple[Tensor, Tensor]:
        """The arc scores, and the label scores of the arcs in `heads`."""
        states = self.encode(tags, profiles, source_weights, words)
        return self.arc_scores(states, words), self.label_scores(states, heads, words)

    def export(self) -> dict[str, Tensor]:
        """The weights that `Network` reads. A part that the recipe switches off is zero."""
        arrays = {name: value.detach().numpy() for name, value in self.named_parameters()}
        weights = {name: torch.tensor(one) for name, one in exported(arrays, self.recipe).items()}
        return weights | {"mean_profile": self.mean_profile}

    def adopt(self, weights: Mapping[str, Array]) -> None:
        """Take over exported weights."""
        tensors = {name: torch.tensor(value).float() for name, value in weights.items()}
        self.mean_profile = tensors.pop("mean_profile")
        self.load_state_dict(tensors)


def without_loops(arcs: Tensor) -> Tensor:
    """Arc scores `[sentence, word, head]` in which no word can be its own head."""
    return (arcs.float() + _FAR_BELOW * torch.eye(arcs.shape[1]))[:, 1:]
