"""Parsing, labelling and confidence with the network."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE, RULED_OUT, constrained_scores
from xling.decoding.marginals import arc_marginals
from xling.decoding.mst import maximum_spanning_tree
from xling.jit import worth_compiling
from xling.moved import renamed_keywords
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.distributional import DistributionalFeatures
from xling.parsers.neural.labels import choose_labels
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.passes import CompiledPass, NumpyPass, Pass
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.words import Words, read_words
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights
from xling.treebank.tagsets.ud import RELATION_IDS, RELATIONS

BATCH_WORDS = 2000
COMPILED_FROM_WORDS = 50_000


class Annotation(NamedTuple):
    """By word: its head, its index in the model's `relations`, and the head's probability."""

    heads: Array
    labels: Array
    confidence: Array | None


class Analysis(NamedTuple):
    """A batch's trees `[sentence, word]`, and the scores that they were chosen by."""

    heads: Array
    labels: Array
    arc_scores: Array | None
    label_scores: Array


class Constraints(NamedTuple):
    """By word: the head and the label to keep, or `FREE`. The heads must fit in one tree."""

    heads: Array
    labels: Array


def arc_probabilities(scores: Array, heads: Array, temperature: float) -> Array:
    """The marginal `[sentence, word]` of each word's arc, with the scores softened."""
    marginals = arc_marginals(scores / temperature)[:, 1:]
    return np.take_along_axis(marginals, heads[..., None], 2)[..., 0]


class NeuralParser:
    """The network, set to the language of `text`. The trees of `text` are never read."""

    def __init__(self, text: Corpus, model: NeuralModel | None = None) -> None:
        self.model = model or NeuralModel.load()
        self._network = self.model.network
        self.source_weights = inverse_power_weights(self.model.divergences(text))
        self.profile = tag_profile(text)
        self._embeddings = self._network.embed(self.profile, self.source_weights)
        self._distributional = DistributionalFeatures(text) if self._network.reads_words else None

    def with_model(self, model: NeuralModel) -> "NeuralParser":
        """A parser with the same statistics, for a model that was tuned from this one's."""
        other = copy(self)
        other.model, other._network = model, model.network
        other._embeddings = model.network.embed(self.profile, self.source_weights)
        return other

    def words(self, corpus: Corpus, indices: Array) -> Words | None:
        """What the network reads of the words at `indices[..., word]` besides their tags."""
        if self._distributional is None:
            return None
        return read_words(corpus, indices, self._distributional, self.model.vocabulary)

    def _pass(self, corpus: Corpus, indices: Array, tags: Array) -> Pass:
        words = self.words(corpus, indices)
        if worth_compiling(corpus.words, COMPILED_FROM_WORDS):
            return CompiledPass(self._network, self._embeddings, tags, words)
        return NumpyPass(self.model, self.profile, self.source_weights, tags, words)

    def _arc_scores(self, batch: Pass, tags: Array) -> Array:
        scores = batch.arc_scores()
        return self.model.guidelines.arc_scores(scores, tags) if self.model.guidelines else scores

    def _heads(self, scores: Array, tags: Array, given: Array) -> Array:
        if self.model.guidelines:
            return self.model.guidelines.heads(scores, tags, given)
        return maximum_spanning_tree(scores)

    def _labels(self, scores: Array, tags: Array, heads: Array, given: Array) -> Array:
        if self.model.guidelines:
            return self.model.guidelines.labels(scores, tags, heads, given)
        return np.where(given == FREE, choose_labels(scores, tags, heads), given)

    def arc_scores(self, corpus: Corpus) -> Iterator[tuple[Array, Array]]:
        """Batches of word indices `[sentence, word]`, with scores `[sentence, dependent, head]`."""
        for indices in equal_length_batches(corpus, BATCH_WORDS):
            tags = corpus.tags[indices]
            yield indices, self._arc_scores(self._pass(corpus, indices, tags), tags)

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. Each tree has one root."""
        heads = np.empty(corpus.words, np.int32)
        for indices, scores in self.arc_scores(corpus):
            heads[indices] = self._heads(scores, corpus.tags[indices], np.full(indices.shape, FREE))
        return heads

    def analyse(
        self,
        corpus: Corpus,
        indices: Array,
        constraints: Constraints | None = None,
        tag_probabilities: Array | None = None,
        heads: Array | None = None,
        score_arcs: bool = True,
        label_bonus: Callable[[Array, Array], Array] | None = None,
    ) -> Analysis:
        """One batch of `annotate`: the words at `indices[sentence, word]`.

        From those and their heads, `label_bonus` gives scores to add to the universal relations'.
        """
        tags, kept = corpus.tags[indices], _constraints_at(constraints, indices)
        read = tags if tag_probabilities is None else tag_probabilities[indices]
        batch = self._pass(corpus, indices, read)
        scores, tree = None, None if heads is None else heads[indices]
        if tree is None or score_arcs:
            scores = self._arc_scores(batch, tags)
            if constraints is not None:
                scores[:, 1:, 0] += _root_penalty(kept)
                scores = constrained_scores(scores, kept.heads)
            tree = self._heads(scores, tags, kept.heads) if tree is None else tree
        label_scores = batch.label_scores(tree)
        if label_bonus is not None:
            label_scores[..., : len(RELATIONS)] += label_bonus(indices, tree)
        labels = self._labels(label_scores, tags, tree, kept.labels)
        return Analysis(tree, labels, scores, label_scores)

    @renamed_keywords(given="constraints", tag_chances="tag_probabilities")
    def annotate(
        self,
        corpus: Corpus,
        heads: Array | None = None,
        *,
        confidence: bool = False,
        threads: int = 1,
        batch_words: int = BATCH_WORDS,
        progress: Callable[[int], object] = lambda words: None,
        constraints: Constraints | None = None,
        tag_probabilities: Array | None = None,
    ) -> Annotation:
        """Parse and label around the `constraints`; or label another parser's `heads`.

        `progress` is called with the number of words in each finished batch. Where tags were
        predicted, `tag_probabilities[word, tag]` lets the network see their doubt.
        """
        if heads is not None:
            corpus.check_heads(heads)
        if constraints is not None:
            corpus.check_heads(np.maximum(constraints.heads, 0))
        result = Annotation(
            np.empty(corpus.words, np.int32),
            np.empty(corpus.words, np.min_scalar_type(len(self.model.relations))),
            np.empty(corpus.words, np.float32) if confidence else None,
        )

        def annotate_batch(indices: Array) -> int:
            found = self.analyse(corpus, indices, constraints, tag_probabilities, heads, confidence)
            result.heads[indices], result.labels[indices] = found.heads, found.labels
            if result.confidence is not None and found.arc_scores is not None:
                result.confidence[indices] = arc_probabilities(
                    found.arc_scores, found.heads, self.model.temperature
                )
            return indices.size

        batches = equal_length_batches(corpus, batch_words)
        pool = ThreadPoolExecutor(threads)
        try:
            for done in (pool.map if threads > 1 else map)(annotate_batch, batches):
                progress(done)
        finally:
            pool.shutdown(cancel_futures=True)
        return result


def _constraints_at(constraints: Constraints | None, indices: Array) -> Constraints:
    if constraints is None:
        return Constraints(np.full(indices.shape, FREE), np.full(indices.shape, FREE))
    return Constraints(constraints.heads[indices], constraints.labels[indices])


def _root_penalty(constraints: Constraints) -> Array:
    """A label that comes without a head still says whether its word is the root."""
    penalty = np.where(constraints.labels == RELATION_IDS["root"], -RULED_OUT, RULED_OUT) / 100
    return np.where(constraints.labels == FREE, 0.0, penalty)
