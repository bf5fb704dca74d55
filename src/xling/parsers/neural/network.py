"""The network's forward pass in NumPy. `trainable.py` is its twin in PyTorch."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from xling.archive import Array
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
        """Both directions side by side. Sigmoid gates are halved, so one tanh serves all four."""

        def both(part: str) -> Array:
            return np.stack([self._weights[f"{name}.{part}_l0{end}"].T for end in ("", "_reverse")])

        recurrent = both("weight_hh")
        scale = np.repeat(np.array([0.5, 0.5, 1.0, 0.5], np.float32), recurrent.shape[1])
        bias = (both("bias_ih") + both("bias_hh"))[:, None]
        inputs = np.ascontiguousarray(both("weight_ih") * scale)
        return inputs, np.ascontiguousarray(recurrent * scale), bias * scale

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
        sentences, steps = tags.shape[0], tags.shape[1] + 1
        states = embeddings[np.vstack([np.full(sentences, ROOT_TAG), tags.T])]
        for depth, (inputs, recurrent, bias) in enumerate(self._layers):
            size = recurrent.shape[1]
            drive = states.reshape(steps * sentences, -1) @ inputs + bias
            drive = drive.reshape(2, steps, sentences, 4 * size)
            outputs = np.empty((steps, sentences, 2 * size), np.float32)
            hidden, cell = np.zeros((2, 2, sentences, size), np.float32)
            for step in range(steps):
                gates = hidden @ recurrent
                gates[0] += drive[0, step]
                gates[1] += drive[1, -1 - step]
                np.tanh(gates, out=gates)
                update = gates[..., 2 * size : 3 * size].copy()
                gates *= 0.5
                gates += 0.5
                cell = gates[..., size : 2 * size] * cell + gates[..., :size] * update
                hidden = gates[..., 3 * size :] * np.tanh(cell)
                outputs[step, :, :size], outputs[-1 - step, :, size:] = hidden
            states = outputs + states if depth else outputs
        return np.ascontiguousarray(states.swapaxes(0, 1))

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
