"""A batch of sentences of one length in the network: by its kernels, or by NumPy alone.

The kernels are about twice as fast, but take many seconds to compile.
"""

from typing import Protocol

import numpy as np

from xling.archive import Array
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.network import Network
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.words import Words


class Pass(Protocol):
    """The scores of one batch."""

    def arc_scores(self) -> Array:
        """Scores `[sentence, dependent, head]`."""

    def label_scores(self, heads: Array) -> Array:
        """Scores `[sentence, word, relation]` for the arcs in `heads[sentence, word]`."""


class CompiledPass:
    """`tags` are ids `[sentence, word]`, or probabilities `[sentence, word, tag]`."""

    def __init__(
        self, network: Network, embeddings: Array, tags: Array, words: Words | None
    ) -> None:
        self._network, self._words = network, words
        self._states = network.encode(embeddings, tags, words)

    def arc_scores(self) -> Array:
        return self._network.arc_scores(self._states, self._words)

    def label_scores(self, heads: Array) -> Array:
        return self._network.label_scores(self._states, heads, self._words)


class NumpyPass:
    """The same by the trainable network, set to a language by its profile and source weights."""

    def __init__(
        self,
        model: NeuralModel,
        profile: Array,
        source_weights: Array,
        tags: Array,
        words: Words | None,
    ) -> None:
        # It imports SciPy, which the workflow's small jobs should not wait for.
        from xling.parsers.neural.training.forward import ForwardPass, Inputs

        self._shape = sentences, length = tags.shape[:2]

        def by_word(column: Array) -> Array:
            return column.reshape(sentences * length, *column.shape[2:])

        inputs = Inputs(
            np.full(sentences, length),
            by_word(tags),
            profile[None],
            source_weights[None],
            words and Words(*map(by_word, words)),
        )
        weights, recipe = model.network.weights, Recipe(**model.recipe)
        self._forward = ForwardPass(weights, recipe, inputs, 0.0, np.random.default_rng(0))

    def arc_scores(self) -> Array:
        scores = self._forward.arc_scores().data.reshape(*self._shape, -1)
        return np.pad(scores, ((0, 0), (1, 0), (0, 0)))

    def label_scores(self, heads: Array) -> Array:
        parts = [part.data for part in self._forward.label_scores(heads.ravel()) if part]
        return np.hstack(parts).reshape(*self._shape, -1)
