"""Parsing, labelling and confidence with the network."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE, RULED_OUT, keeping
from xling.decoding.marginals import arc_marginals
from xling.decoding.mst import maximum_spanning_tree
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.habits import Habits
from xling.parsers.neural.labels import choose_labels
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.words import Words, read_words
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import inverse_power_weights
from xling.treebank.tags import RELATION_IDS

BATCH_WORDS = 2000


class Annotation(NamedTuple):
    """By word: its head, its index in the model's `relations`, and the chance the head is right."""

    heads: Array
    labels: Array
    confidence: Array | None


class Given(NamedTuple):
    """By word: the head and the label to keep, or `FREE`. The heads must fit in one tree."""

    heads: Array
    labels: Array


def chance_of(scores: Array, heads: Array, temperature: float) -> Array:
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
        self._habits = Habits(text) if self._network.reads_words else None

    def words(self, corpus: Corpus, indices: Array) -> Words | None:
        """What the network reads of the words at `indices[..., word]` besides their tags."""
        if self._habits is None:
            return None
        return read_words(corpus, indices, self._habits, self.model.vocabulary)

    def _arc_scores(self, states: Array, words: Words | None, tags: Array) -> Array:
        scores = self._network.arc_scores(states, words)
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
            tags, words = corpus.tags[indices], self.words(corpus, indices)
            states = self._network.encode(self._embeddings, tags, words)
            yield indices, self._arc_scores(states, words, tags)

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. Each tree has one root."""
        heads = np.empty(corpus.words, np.int32)
        for indices, scores in self.arc_scores(corpus):
            heads[indices] = self._heads(scores, corpus.tags[indices], np.full(indices.shape, FREE))
        return heads

    def annotate(
        self,
        corpus: Corpus,
        heads: Array | None = None,
        *,
        confidence: bool = False,
        threads: int = 1,
        batch_words: int = BATCH_WORDS,
        progress: Callable[[int], object] = lambda words: None,
        given: Given | None = None,
        tag_chances: Array | None = None,
    ) -> Annotation:
        """Parse and label around what is `given`; or label another parser's `heads`.

        `progress` is called with the number of words in each finished batch. Where tags were
        predicted, `tag_chances[word, tag]` lets the network see their doubt.
        """
        if heads is not None:
            corpus.check_heads(heads)
        if given is not None:
            corpus.check_heads(np.maximum(given.heads, 0))
        result = Annotation(
            np.empty(corpus.words, np.int32),
            np.empty(corpus.words, np.min_scalar_type(len(self.model.relations))),
            np.empty(corpus.words, np.float32) if confidence else None,
        )

        def annotate_batch(indices: Array) -> int:
            tags, words = corpus.tags[indices], self.words(corpus, indices)
            kept = _given_at(given, indices)
            read = tags if tag_chances is None else tag_chances[indices]
            states = self._network.encode(self._embeddings, read, words)
            if heads is None or confidence:
                scores = self._arc_scores(states, words, tags)
                if given is not None:
                    scores[:, 1:, 0] += _root_penalty(kept)
                    scores = keeping(scores, kept.heads)
            tree = self._heads(scores, tags, kept.heads) if heads is None else heads[indices]
            label_scores = self._network.label_scores(states, tree, words)
            result.heads[indices] = tree
            result.labels[indices] = self._labels(label_scores, tags, tree, kept.labels)
            if result.confidence is not None:
                result.confidence[indices] = chance_of(scores, tree, self.model.temperature)
            return indices.size

        batches = equal_length_batches(corpus, batch_words)
        pool = ThreadPoolExecutor(threads)
        try:
            for done in (pool.map if threads > 1 else map)(annotate_batch, batches):
                progress(done)
        finally:
            pool.shutdown(cancel_futures=True)
        return result


def _given_at(given: Given | None, indices: Array) -> Given:
    if given is None:
        return Given(np.full(indices.shape, FREE), np.full(indices.shape, FREE))
    return Given(given.heads[indices], given.labels[indices])


def _root_penalty(given: Given) -> Array:
    """A label that comes without a head still says whether its word is the root."""
    penalty = np.where(given.labels == RELATION_IDS["root"], -RULED_OUT, RULED_OUT) / 100
    return np.where(given.labels == FREE, 0.0, penalty)
