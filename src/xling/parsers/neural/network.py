"""The network's forward pass, without PyTorch. `trainable.py` is its twin."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from xling.archive import Array
from xling.parsers.neural.lstm import add_layer, pack_recurrent
from xling.treebank.tags import TAG_COUNT

ROOT_TAG = TAG_COUNT
_BUCKET_EDGES = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
DISTANCE_BUCKETS = 2 * len(_BUCKET_EDGES) + 1


@lru_cache(maxsize=64)
def distance_buckets(length: int) -> Array:
    """`[dependent, head]` over the root and `length` words. The root has a bucket to itself."""
    shift = np.arange(length + 1) - np.arange(length + 1)[:, None]
    far = np.searchsorted(_BUCKET_EDGES, np.abs(shift), side="right")
    buckets = np.where(shift < 0, far + len(_BUCKET_EDGES), far)
    buckets[:, 0] = 0
    return buckets


def _relu(values: Array) -> Array:
    return np.maximum(values, 0, out=values)


class Network:
    """A BiLSTM over tags, with biaffine arc scores and a small network for labels."""

    def __init__(self, weights: Mapping[str, Array]) -> None:
        self._weights = {name: array.astype(np.float32) for name, array in weights.items()}
        layers = sum(name.endswith("weight_hh_l0") for name in weights)
        self._layers = [self._pack_layer(f"encoder.{layer}") for layer in range(layers)]

    def _pack_layer(self, name: str) -> tuple[Array, Array, Array]:
        """The input weights, the recurrent weights and the bias, of both directions."""

        def both(part: str) -> list[Array]:
            return [self._weights[f"{name}.{part}_l0{end}"].T for end in ("", "_reverse")]

        bias = np.hstack(both("bias_ih")) + np.hstack(both("bias_hh"))
        return np.hstack(both("weight_ih")), pack_recurrent(np.stack(both("weight_hh"))), bias

    def _linear(self, name: str, values: Array) -> Array:
        flat = values.reshape(-1, values.shape[-1]) @ self._weights[f"{name}.weight"].T
        flat += self._weights[f"{name}.bias"]
        return np.asarray(flat.reshape(*values.shape[:-1], -1))

    def embed(self, profile: Array, source_weights: Array) -> Array:
        """The input vector `[tag, width]` of each tag and of the root in this language."""
        profile = profile - self._weights["mean_profile"]
        whole = self._linear("language_out", _relu(self._linear("language_in", profile.ravel())))
        language = whole + source_weights.astype(np.float32) @ self._weights["source_vectors"]
        tags = self._weights["tag_vectors"].copy()
        tags[:ROOT_TAG] += self._linear("usage_out", _relu(self._linear("usage_in", profile)))
        return np.hstack([tags, np.tile(language, (len(tags), 1))])

    def encode(self, embeddings: Array, tags: Array) -> Array:
        """States `[sentence, 1 + length, width]` for tags `[sentence, length]`, the root first."""
        rows = np.hstack([np.full((len(tags), 1), ROOT_TAG, np.int64), tags])
        states = np.zeros((*rows.shape, self._weights["as_head.weight"].shape[1]), np.float32)
        # The first layer has one input a tag. Later ones have one a word, and are residual.
        vectors = embeddings
        for inputs, recurrent, bias in self._layers:
            add_layer(vectors @ inputs, rows, recurrent, bias, states)
            vectors, rows = states.reshape(rows.size, -1), np.arange(rows.size).reshape(rows.shape)
        return states

    def arc_scores(self, states: Array) -> Array:
        """Scores `[sentence, dependent, head]`."""
        dependents = _relu(self._linear("as_dependent", states))
        heads = _relu(self._linear("as_head", states))
        scores = self._linear("arc", dependents) @ heads.swapaxes(1, 2)
        nodes = np.arange(states.shape[1])[:, None]
        scores += self._linear("distance", dependents)[:, nodes, distance_buckets(len(nodes) - 1)]
        return np.asarray(scores)

    def label_scores(self, states: Array, heads: Array) -> Array:
        """Scores `[sentence, word, relation]` for the arcs in `heads[sentence, word]`."""
        length = heads.shape[1]
        buckets = distance_buckets(length)[np.arange(1, length + 1), heads]
        hidden = self._linear("label_dependent", states)[:, 1:]
        hidden += self._linear("label_head", states)[np.arange(len(heads))[:, None], heads]
        return self._linear("label", _relu(hidden + self._weights["label_distance"][buckets]))
