"""The network in PyTorch, for training. `network.py` is its twin in NumPy."""

import torch
from torch import Tensor, nn
from torch.nn.functional import dropout, pad, relu

from xling.parsers.neural.network import DISTANCE_BUCKETS, ROOT_TAG, distance_buckets
from xling.parsers.neural.profile import PROFILE_WIDTH
from xling.parsers.neural.recipe import Recipe
from xling.treebank.tags import RELATIONS, TAG_COUNT

_TAG_WIDTH, _LANGUAGE_WIDTH, _PROFILE_HIDDEN, _ARC_WIDTH, _LABEL_WIDTH = 48, 32, 64, 128, 96


class TrainableNetwork(nn.Module):
    """See `Network` for the shapes."""

    def __init__(self, sources: int, recipe: Recipe) -> None:
        super().__init__()
        self.recipe = recipe
        width = 2 * recipe.hidden
        self.tag_vectors = nn.Parameter(torch.randn(TAG_COUNT + 1, _TAG_WIDTH))
        self.source_vectors = nn.Parameter(torch.zeros(sources, _LANGUAGE_WIDTH))
        self.language_in = nn.Linear(TAG_COUNT * PROFILE_WIDTH, _PROFILE_HIDDEN)
        self.language_out = nn.Linear(_PROFILE_HIDDEN, _LANGUAGE_WIDTH)
        self.usage_in = nn.Linear(PROFILE_WIDTH, _PROFILE_HIDDEN)
        self.usage_out = nn.Linear(_PROFILE_HIDDEN, _TAG_WIDTH)
        self.encoder = nn.ModuleList(
            nn.LSTM(
                width if depth else _TAG_WIDTH + _LANGUAGE_WIDTH,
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
        # Profiles are centred on it, since their shared part would swamp the differences.
        self.mean_profile = torch.zeros(TAG_COUNT, PROFILE_WIDTH)

    def _drop(self, values: Tensor) -> Tensor:
        """One mask a sentence: drawing one a word would cost as much as the layers do."""
        mask = values.new_ones(len(values), 1, values.shape[-1])
        return values * dropout(mask, self.recipe.dropout, self.training)

    def forward(
        self, tags: Tensor, heads: Tensor, profiles: Tensor, source_weights: Tensor
    ) -> tuple[Tensor, Tensor]:
        """The arc scores, and the label scores of the arcs in `heads`."""
        sentences, length = tags.shape
        rows = torch.arange(sentences)[:, None]
        profiles = (profiles - self.mean_profile) * self.recipe.profile
        language = self.language_out(relu(self.language_in(profiles.flatten(1))))
        language = language + source_weights @ self.source_vectors * self.recipe.source_vectors
        usage = pad(self.usage_out(relu(self.usage_in(profiles))), (0, 0, 0, 1))
        words = (self.tag_vectors + usage)[rows, pad(tags, (1, 0), value=ROOT_TAG)]
        states = torch.cat([words, self._drop(language[:, None]).expand(-1, length + 1, -1)], -1)
        for depth, layer in enumerate(self.encoder):
            outputs = self._drop(layer(states)[0])
            states = outputs + states if depth else outputs

        buckets = torch.from_numpy(distance_buckets(length))
        dependents = relu(self.as_dependent(states))
        arcs = self.arc(dependents) @ relu(self.as_head(states)).transpose(1, 2)
        arcs = arcs + self.distance(dependents).gather(2, buckets.expand(sentences, -1, -1))
        governors = self.label_head(states).gather(1, heads[..., None].expand(-1, -1, _LABEL_WIDTH))
        reach = nn.functional.embedding(
            buckets[torch.arange(1, length + 1), heads], self.label_distance
        )
        return arcs, self.label(relu(self.label_dependent(states)[:, 1:] + governors + reach))

    def export(self) -> dict[str, Tensor]:
        """The weights that `Network` reads."""
        weights = {name: value.detach().clone() for name, value in self.named_parameters()}
        if not self.recipe.profile:
            weights["language_in.weight"].zero_()
            weights["usage_in.weight"].zero_()
        return weights | {"mean_profile": self.mean_profile}
