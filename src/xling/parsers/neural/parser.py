"""Parsing, labelling and confidence with the network."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.marginals import arc_marginals
from xling.decoding.mst import maximum_spanning_tree
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.labels import choose_labels
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.profile import tag_profile
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import inverse_power_weights

BATCH_WORDS = 2000


class Annotation(NamedTuple):
    """By word: its head, its relation id, and the chance that the head is right (or empty)."""

    heads: Array
    labels: Array
    confidence: Array


def chance_of(scores: Array, heads: Array, temperature: float) -> Array:
    """The marginal `[sentence, word]` of each word's arc, with the scores softened."""
    marginals = arc_marginals(scores / temperature)[:, 1:]
    return np.take_along_axis(marginals, heads[..., None], 2)[..., 0]


class NeuralParser:
    """The network, set to the language of `text`. Only the tags of `text` are read."""

    def __init__(self, text: Corpus, model: NeuralModel | None = None) -> None:
        self.model = model or NeuralModel.load()
        self._network = self.model.network
        self.source_weights = inverse_power_weights(self.model.divergences(text))
        self._embeddings = self._network.embed(tag_profile(text), self.source_weights)

    def arc_scores(self, corpus: Corpus) -> Iterator[tuple[Array, Array]]:
        """Batches of word indices `[sentence, word]`, with scores `[sentence, dependent, head]`."""
        for words in equal_length_batches(corpus, BATCH_WORDS):
            states = self._network.encode(self._embeddings, corpus.tags[words])
            yield words, self._network.arc_scores(states)

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. Each tree has one root."""
        heads = np.empty(corpus.words, np.int32)
        for words, scores in self.arc_scores(corpus):
            heads[words] = maximum_spanning_tree(scores)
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
    ) -> Annotation:
        """Parse and label; or, given another parser's `heads`, label those.

        `progress` is called with the number of words in each finished batch.
        """
        if heads is not None:
            corpus.check_heads(heads)
        result = Annotation(
            np.empty(corpus.words, np.int32),
            np.empty(corpus.words, np.uint8),
            np.empty(corpus.words * confidence, np.float32),
        )

        def annotate_batch(words: Array) -> int:
            tags = corpus.tags[words]
            states = self._network.encode(self._embeddings, tags)
            if heads is None or confidence:
                scores = self._network.arc_scores(states)
            tree = maximum_spanning_tree(scores) if heads is None else heads[words]
            result.heads[words] = tree
            result.labels[words] = choose_labels(
                self._network.label_scores(states, tree), tags, tree
            )
            if confidence:
                result.confidence[words] = chance_of(scores, tree, self.model.temperature)
            return words.size

        batches = equal_length_batches(corpus, batch_words)
        pool = ThreadPoolExecutor(threads)
        try:
            for done in (pool.map if threads > 1 else map)(annotate_batch, batches):
                progress(done)
        finally:
            pool.shutdown(cancel_futures=True)
        return result
