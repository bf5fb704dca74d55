"""The network's forward pass, made fast. `training/forward.py` is its twin."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.parsers.neural.lstm import add_layer, pack_recurrent
from xling.parsers.neural.words import Words, add_agreement, arc_agreement
from xling.treebank.features.morphology import feature_rows
from xling.treebank.tagsets.ud import TAG_COUNT

ROOT_TAG = TAG_COUNT
_BUCKET_EDGES = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
DISTANCE_BUCKETS = 2 * len(_BUCKET_EDGES) + 1
# About the log of the length of an arc in each bucket. The root's counts as a short one.
LOG_LENGTHS = np.concatenate([[1.0], *[np.log(1.15 * _BUCKET_EDGES)] * 2])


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


@kernel
def _families(arcs: Array, heads: Array) -> Array:
    """For each word, the squashed sums of the arcs of its dependents and of its siblings."""
    sentences, length, width = arcs.shape
    around = np.empty((sentences, length, 2 * width), np.float32)
    zero, one = np.float32(0), np.float32(1)
    for sentence in range(sentences):
        sums = np.zeros((length + 1, width), np.float32)
        for word in range(length):
            total, arc = sums[heads[sentence, word]], arcs[sentence, word]
            for unit in range(width):
                total[unit] += max(arc[unit], zero)
        for word in range(length):
            below, beside = sums[word + 1], sums[heads[sentence, word]]
            arc, row = arcs[sentence, word], around[sentence, word]
            for unit in range(width):
                row[unit] = below[unit] / (one + below[unit])
            for unit in range(width):
                siblings = beside[unit] - max(arc[unit], zero)
                row[width + unit] = siblings / (one + siblings)
    return around


class Network:
    """A BiLSTM with biaffine arc scores and a small network for labels.

    Its weights decide whether it `reads_words`, or tags alone.
    """

    def __init__(self, weights: Mapping[str, Array]) -> None:
        self.weights = {name: array.astype(np.float32) for name, array in weights.items()}
        self.reads_words = "habit_in.weight" in weights

    @cached_property
    def _layers(self) -> list[tuple[Array, Array, Array]]:
        """Only the kernels need them."""
        layers = sum(name.endswith("weight_hh_l0") for name in self.weights)
        return [self._pack_layer(f"encoder.{layer}") for layer in range(layers)]

    def _pack_layer(self, name: str) -> tuple[Array, Array, Array]:
        """The input weights, the recurrent weights and the bias, of both directions."""

        def both(part: str) -> list[Array]:
            return [self.weights[f"{name}.{part}_l0{end}"].T for end in ("", "_reverse")]

        bias = np.hstack(both("bias_ih")) + np.hstack(both("bias_hh"))
        return np.hstack(both("weight_ih")), pack_recurrent(np.stack(both("weight_hh"))), bias

    def _linear(self, name: str, values: Array) -> Array:
        flat = values.reshape(-1, values.shape[-1]) @ self.weights[f"{name}.weight"].T
        flat += self.weights[f"{name}.bias"]
        return np.asarray(flat.reshape(*values.shape[:-1], -1))

    def embed(self, profile: Array, source_weights: Array) -> Array:
        """The input vector `[tag, width]` of each tag and of the root in this language."""
        profile = profile - self.weights["mean_profile"]
        whole = self._linear("language_out", _relu(self._linear("language_in", profile.ravel())))
        language = whole + source_weights.astype(np.float32) @ self.weights["source_vectors"]
        tags = self.weights["tag_vectors"].copy()
        tags[:ROOT_TAG] += self._linear("usage_out", _relu(self._linear("usage_in", profile)))
        return np.hstack([tags, np.tile(language, (len(tags), 1))])

    def _word_vectors(self, words: Words) -> Array:
        """What each word adds `[sentence, word, width]` to its tag's vector."""
        vectors = self._linear("habit_out", _relu(self._linear("habit_in", words.distributional)))
        vectors += self.weights["shape_vectors"][words.shapes]
        distinct, places = np.unique(words.features, return_inverse=True)
        vectors += self.weights["feature_vectors"][feature_rows(distinct)].sum(1)[places]
        if words.entries.size:
            vectors += self.weights["word_vectors"][words.entries].sum(2)
        return vectors

    def encode(self, embeddings: Array, tags: Array, words: Words | None = None) -> Array:
        """States `[sentence, 1 + length, width]`, the root first.

        `tags` are ids `[sentence, length]`, or probabilities `[sentence, length, tag]`.
        """
        shape = (len(tags), 1 + tags.shape[1])
        by_node = np.arange(shape[0] * shape[1]).reshape(shape)
        rows = np.full(shape, ROOT_TAG, np.int64)
        if tags.ndim == 2:
            rows[:, 1:] = tags
        # Constraints tags alone, the first layer has one input a tag, and not one a word.
        vectors = embeddings
        if tags.ndim == 3 or words is not None:
            vectors, rows = embeddings[rows], by_node
            if tags.ndim == 3:
                vectors[:, 1:] = tags @ embeddings[:ROOT_TAG]
            if words is not None:
                added = self._word_vectors(words)
                vectors[:, 1:, : added.shape[-1]] += added
        states = np.zeros((*shape, self.weights["as_head.weight"].shape[1]), np.float32)
        for inputs, recurrent, bias in self._layers:
            add_layer(vectors.reshape(-1, len(inputs)) @ inputs, rows, recurrent, bias, states)
            vectors, rows = states, by_node
        return states

    def arc_scores(self, states: Array, words: Words | None = None) -> Array:
        """Scores `[sentence, dependent, head]`."""
        dependents = _relu(self._linear("as_dependent", states))
        heads = _relu(self._linear("as_head", states))
        scores = self._linear("arc", dependents) @ heads.swapaxes(1, 2)
        nodes = np.arange(states.shape[1])[:, None]
        scores += self._linear("distance", dependents)[:, nodes, distance_buckets(len(nodes) - 1)]
        if words is not None:
            of_dependents = self._linear("agreement_dependent", dependents)
            of_heads = self._linear("agreement_head", heads)
            add_agreement(words.traits, of_dependents, of_heads, scores)
        return np.asarray(scores)

    def label_scores(self, states: Array, heads: Array, words: Words | None = None) -> Array:
        """Scores `[sentence, word, relation]` for the arcs in `heads[sentence, word]`.

        A learnt subtype's score is its log-odds against its plain relation.
        """
        length, heads = heads.shape[1], np.ascontiguousarray(heads, np.int32)
        buckets = distance_buckets(length)[np.arange(1, length + 1), heads]
        hidden = self._linear("label_dependent", states)[:, 1:]
        hidden += self._linear("label_head", states)[np.arange(len(heads))[:, None], heads]
        hidden = hidden + self.weights["label_distance"][buckets]
        if words is not None:
            hidden += self._linear("label_agreement", arc_agreement(words.traits, heads))
        if "label_family.weight" in self.weights:
            hidden += self._linear("label_family", _families(hidden, heads))
        layers = ["label", "subtype"] if "subtype.weight" in self.weights else ["label"]
        return np.concatenate([self._linear(name, _relu(hidden)) for name in layers], -1)
