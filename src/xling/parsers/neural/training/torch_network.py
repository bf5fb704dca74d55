"""The network in PyTorch, for training. `network.py` is its twin in NumPy."""

from collections.abc import Mapping

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import embedding, embedding_bag, pad, relu

from xling.archive import Array
from xling.parsers.neural.distributional import DISTRIBUTIONAL_WIDTH
from xling.parsers.neural.network import DISTANCE_BUCKETS, ROOT_TAG, distance_buckets
from xling.parsers.neural.profile import PROFILE_WIDTH
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.words import AGREEMENTS, Words
from xling.treebank.features.morphology import FEATURE_ROWS, feature_codes, feature_rows
from xling.treebank.features.shapes import SHAPES
from xling.treebank.tagsets.ud import RELATIONS, TAG_COUNT

_TAG_WIDTH, _WORD_WIDTH, _LANGUAGE_WIDTH, _PROFILE_HIDDEN, _DISTRIBUTIONAL_HIDDEN = (
    48,
    80,
    32,
    64,
    96,
)
_ARC_WIDTH, _LABEL_WIDTH = 128, 96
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

    def __init__(self, sources: int, recipe: Recipe, subtypes: int = 0, entries: int = 0) -> None:
        super().__init__()
        self.recipe, self.dropout = recipe, recipe.dropout
        # With a generator of its own, a network's dropout does not depend on other threads.
        self.generator: torch.Generator | None = None
        width, word_width = 2 * recipe.hidden, _WORD_WIDTH if recipe.whole_word else _TAG_WIDTH
        self.tag_vectors = nn.Parameter(torch.randn(TAG_COUNT + 1, word_width))
        self.source_vectors = nn.Parameter(torch.zeros(sources, _LANGUAGE_WIDTH))
        self.language_in = nn.Linear(TAG_COUNT * PROFILE_WIDTH, _PROFILE_HIDDEN)
        self.language_out = nn.Linear(_PROFILE_HIDDEN, _LANGUAGE_WIDTH)
        self.usage_in = nn.Linear(PROFILE_WIDTH, _PROFILE_HIDDEN)
        self.usage_out = nn.Linear(_PROFILE_HIDDEN, word_width)
        self.encoder = nn.ModuleList(
            nn.LSTM(
                width if depth else word_width + _LANGUAGE_WIDTH,
                recipe.hidden,
                batch_first=True,
                bidirectional=True,
            )
            for depth in range(recipe.layers)
        )
        self.as_dependent = nn.Linear(width, _ARC_WIDTH)
        self.as_head = nn.Linear(width, _ARC_WIDTH)
        self.arc = nn.Linear(_ARC_WIDTH, _ARC_WIDTH)
        self.distance = nn.Linear(_ARC_WIDTH, DISTANCE_BUCKETS)
        self.label_dependent = nn.Linear(width, _LABEL_WIDTH)
        self.label_head = nn.Linear(width, _LABEL_WIDTH)
        self.label_distance = nn.Parameter(torch.zeros(DISTANCE_BUCKETS, _LABEL_WIDTH))
        self.label = nn.Linear(_LABEL_WIDTH, len(RELATIONS))
        if recipe.whole_word:
            self.feature_vectors = nn.Parameter(torch.zeros(FEATURE_ROWS, word_width))
            self.shape_vectors = nn.Parameter(torch.zeros(SHAPES, word_width))
            self.habit_in = nn.Linear(DISTRIBUTIONAL_WIDTH, _DISTRIBUTIONAL_HIDDEN)
            self.habit_out = nn.Linear(_DISTRIBUTIONAL_HIDDEN, word_width)
            self.agreement_dependent = nn.Linear(_ARC_WIDTH, AGREEMENTS)
            self.agreement_head = nn.Linear(_ARC_WIDTH, AGREEMENTS)
            self.label_agreement = nn.Linear(AGREEMENTS, _LABEL_WIDTH)
        if recipe.siblings:
            self.label_family = nn.Linear(2 * _LABEL_WIDTH, _LABEL_WIDTH)
        if subtypes:
            self.subtype = nn.Linear(_LABEL_WIDTH, subtypes)
        if entries:
            self.word_vectors = nn.Parameter(torch.zeros(1 + entries, word_width))
        # Profiles are centred on it, since their shared part would swamp the differences.
        self.mean_profile = torch.zeros(TAG_COUNT, PROFILE_WIDTH)

    def _drop(self, values: Tensor) -> Tensor:
        """One mask a sentence: drawing one a word would cost as much as the layers do."""
        if not (self.training and self.dropout):
            return values
        mask = values.new_empty(len(values), 1, values.shape[-1])
        return values * mask.bernoulli_(1 - self.dropout, generator=self.generator).div_(
            1 - self.dropout
        )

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
            family = arcs.new_zeros(len(arcs), length + 1, _LABEL_WIDTH)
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
        weights = {name: value.detach().clone() for name, value in self.named_parameters()}
        silent = {
            "profile": ("language_in.weight", "usage_in.weight"),
            "habits": ("habit_in.weight",),
            "agreement": ("agreement_", "label_agreement"),
        }
        for setting, starts in silent.items():
            for name, value in weights.items():
                if name.startswith(starts) and not getattr(self.recipe, setting):
                    value.zero_()
        return weights | {"mean_profile": self.mean_profile}

    def adopt(self, weights: Mapping[str, Array]) -> None:
        """Take over exported weights."""
        tensors = {name: torch.tensor(value).float() for name, value in weights.items()}
        self.mean_profile = tensors.pop("mean_profile")
        self.load_state_dict(tensors)


def without_loops(arcs: Tensor) -> Tensor:
    """Arc scores `[sentence, word, head]` in which no word can be its own head."""
    return (arcs.float() + _FAR_BELOW * torch.eye(arcs.shape[1]))[:, 1:]
