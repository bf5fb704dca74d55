"""The network's forward pass in a form that can be differentiated. `Network` is its fast twin.

The rows of a batch are its nodes: the words of all its sentences, then one root a sentence.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.parsers.neural.network import DISTANCE_BUCKETS, ROOT_TAG, distance_buckets
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training import autodiff
from xling.parsers.neural.training.autodiff import Value, concatenate, relu, take, weighted_rows
from xling.parsers.neural.training.recurrence import LSTM_PARTS, Packing, bilstm
from xling.parsers.neural.words import Words
from xling.pausing import give_way
from xling.treebank.corpus import offsets_of
from xling.treebank.features.morphology import feature_codes, feature_rows
from xling.treebank.tagsets.ud import TAG_COUNT


class Inputs(NamedTuple):
    """Sentences of any lengths. `tags` and the arrays of `words` have one row a word."""

    lengths: Array
    tags: Array  # ids, or probabilities [word, tag]
    profiles: Array  # one for all the sentences, or one for each
    source_weights: Array  # likewise
    words: Words | None = None


def _agreement(own: Array, other: Array, axis: int) -> Array:
    """From the traits of dependents and of heads along an axis, the agreements along it."""
    same = (own == other) & (own != 0)
    columns = np.stack([same, (own != 0) & (other != 0) & ~same], axis + 1)
    return columns.reshape(*same.shape[:axis], -1, *same.shape[axis + 1 :]).astype(np.float32)


class ForwardPass:
    """One batch on its way through the network. Dropout draws from `rng`."""

    def __init__(
        self,
        weights: Mapping[str, Array],
        recipe: Recipe,
        inputs: Inputs,
        dropout: float,
        rng: np.random.Generator,
    ) -> None:
        self._weights = {name: Value(array) for name, array in weights.items()}
        self._recipe, self._inputs, self._dropout, self._rng = recipe, inputs, dropout, rng
        lengths, words = inputs.lengths, len(inputs.tags)
        sentences, steps = np.arange(len(lengths)), np.arange(lengths.max() + 1)
        # `_grid[sentence, position]` is a node. Past a sentence's end it repeats the last word.
        starts = offsets_of(lengths)[:-1]
        self._grid = starts[:, None] + np.minimum(steps, lengths[:, None]) - 1
        self._grid[:, 0] = words + sentences
        self._sentence_of_word = np.repeat(sentences, lengths)
        self._sentence_of_node = np.concatenate([self._sentence_of_word, sentences])
        self._positions = np.arange(1, words + 1) - starts[self._sentence_of_word]
        self._traits = None
        if inputs.words is not None and recipe.agreement:
            self._traits = np.pad(inputs.words.traits, ((0, len(lengths)), (0, 0), (0, 0)))
        self._states = self._encode()

    def _linear(self, name: str, values: Value | Array) -> Value:
        give_way()
        weight, bias = (self._weights[f"{name}.{part}"] for part in ("weight", "bias"))
        return autodiff.linear(values, weight, bias)

    def _drop(self, values: Value) -> Value:
        """One mask a sentence: drawing one a word would cost as much as the layers do."""
        if not self._dropout:
            return values
        rows, width = values.data.shape
        kept = self._rng.random((len(self._grid), width), np.float32) >= self._dropout
        return values * (kept / np.float32(1 - self._dropout))[self._sentence_of_node[:rows]]

    def _word_vectors(self, words: Words) -> Value:
        """What a word adds to its tag's vector."""
        rows, present = feature_rows(words.features), feature_codes(words.features) != 0
        vectors = weighted_rows(self._weights["feature_vectors"], rows, present)
        vectors += take(self._weights["shape_vectors"], words.shapes)
        hidden = relu(self._linear("habit_in", words.distributional * self._recipe.habits))
        vectors += self._linear("habit_out", self._drop(hidden))
        if words.entries.size:
            known = words.entries != 0
            vectors += weighted_rows(self._weights["word_vectors"], words.entries, known)
        return vectors

    def _embed(self) -> Value:
        """Each node's tag and word, beside its language."""
        inputs, recipe, tags = self._inputs, self._recipe, self._inputs.tags
        # Profiles are centred, since their shared part would swamp the differences.
        profiles = (inputs.profiles - self._weights["mean_profile"].data) * recipe.profile
        hidden = relu(self._linear("language_in", profiles.reshape(len(profiles), -1)))
        shares = inputs.source_weights.astype(np.float32) * recipe.source_vectors
        languages = self._linear("language_out", hidden)
        languages += autodiff.product(shares, self._weights["source_vectors"])
        hidden = relu(self._linear("usage_in", profiles.reshape(-1, profiles.shape[-1])))
        usage = self._linear("usage_out", hidden)

        if tags.ndim == 1:
            rows, probabilities = tags[:, None], np.ones((len(tags), 1))
        else:
            rows, probabilities = np.broadcast_to(np.arange(TAG_COUNT), tags.shape), tags
        language_of_node = self._sentence_of_node % len(profiles)
        in_language = rows + TAG_COUNT * language_of_node[: len(tags), None]
        vectors = weighted_rows(self._weights["tag_vectors"], rows, probabilities)
        vectors += weighted_rows(usage, in_language, probabilities)
        if inputs.words is not None:
            vectors += self._word_vectors(inputs.words)
        roots = take(self._weights["tag_vectors"], np.full(len(self._grid), ROOT_TAG))
        language = self._drop(take(languages, language_of_node))
        return concatenate([concatenate([vectors, roots], 0), language], 1)

    def _encode(self) -> Value:
        states, packing = self._embed(), Packing.of(self._grid, self._inputs.lengths + 1)
        for depth in range(self._recipe.layers):
            give_way()
            directions = [
                [self._weights[f"encoder.{depth}.{part}_l0{end}"] for part in LSTM_PARTS]
                for end in ("", "_reverse")
            ]
            outputs = self._drop(bilstm(states, directions, packing))
            states = outputs + states if depth else outputs
        return states

    def arc_scores(self) -> Value:
        """Scores `[word, head]`. Those past the end of a word's sentence mean nothing."""
        dependents = relu(self._linear("as_dependent", self._states))
        heads, size = relu(self._linear("as_head", self._states)), self._grid.shape[1]

        def padded(name: str, values: Value) -> Value:
            return take(self._linear(name, values), self._grid)

        scores = autodiff.pair_products(padded("arc", dependents), take(heads, self._grid))
        buckets = np.eye(DISTANCE_BUCKETS, dtype=np.float32)[distance_buckets(size - 1)]
        scores += autodiff.einsum("dhk,sdk->sdh", buckets, padded("distance", dependents))
        if self._traits is not None:
            traits = self._traits[self._grid]
            pairs = _agreement(traits[:, :, None, 0], traits[:, None, :, 1], 3)
            of_dependents = padded("agreement_dependent", dependents)
            scores += autodiff.einsum("sdhk,sdk->sdh", pairs, of_dependents)
            scores += autodiff.einsum("sdhk,shk->sdh", pairs, padded("agreement_head", heads))
        return take(scores.reshape(-1, size), self._sentence_of_word * size + self._positions)

    def arc_loss(self, heads: Array) -> Value:
        """The summed loss on the heads that are not `IGNORED`."""
        candidates = np.arange(self._grid.shape[1])
        inside = candidates <= self._inputs.lengths[self._sentence_of_word, None]
        allowed = inside & (candidates != self._positions[:, None])
        return autodiff.cross_entropy(self.arc_scores(), heads, allowed)

    def label_scores(self, heads: Array) -> tuple[Value, Value | None]:
        """Scores `[word, relation]` and, if any were learnt, `[word, subtype]` in whole trees."""
        words, above = np.arange(len(heads)), self._grid[self._sentence_of_word, heads]
        buckets = distance_buckets(self._grid.shape[1] - 1)[self._positions, heads]
        hidden = self._linear("label_dependent", take(self._states, words))
        hidden += take(self._linear("label_head", self._states), above)
        hidden += take(self._weights["label_distance"], buckets)
        if self._traits is not None:
            agreement = _agreement(self._traits[words, 0], self._traits[above, 1], 1)
            hidden += self._linear("label_agreement", agreement)
        if self._recipe.siblings:
            arcs = relu(hidden)
            family = autodiff.sum_by(above, len(self._sentence_of_node), arcs)
            around = concatenate([take(family, words), take(family, above) - arcs], 1)
            hidden += self._linear("label_family", autodiff.squash(around))
        hidden = relu(hidden)
        subtypes = self._linear("subtype", hidden) if "subtype.weight" in self._weights else None
        return self._linear("label", hidden), subtypes

    def gradients(self, loss: Value) -> dict[str, Array]:
        """The gradient of each weight that the loss depends on."""
        found = autodiff.gradients(loss)
        return {name: found[value] for name, value in self._weights.items() if value in found}
