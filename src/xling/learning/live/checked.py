"""The checked sentences, with running counts of what they hold."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, ValuesView
from typing import NamedTuple, TypeVar

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.learning.corrections import Corrections
from xling.learning.live.label_memory import LabelMemory, contexts_of, lexemes_of
from xling.learning.live.rows import EMPTY, Rows, heads_of, labels_of
from xling.learning.tuner import SEEN_ENOUGH, label_uses
from xling.parsers.neural.labels import allowed_labels
from xling.parsers.neural.words import entry_keys
from xling.treebank.conll import DEPREL
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import RELATIONS

Key = TypeVar("Key")


class Example(NamedTuple):
    """A checked sentence, and what the tagger made of its words before it had learnt them."""

    rows: Rows
    corpus: Corpus
    tag_probabilities: Array
    features: Array

    def labels(self, relations: tuple[str, ...]) -> Array:
        """The labels that can be learnt: those of words with a head. The others are `FREE`."""
        return np.where(heads_of(self.rows) == FREE, FREE, labels_of(self.rows, relations))


class CheckedSentences(Mapping[str, Example]):
    """By key, in the order that they were checked in."""

    def __init__(self) -> None:
        self._examples: dict[str, Example] = {}
        self.words = 0
        self._entries: Counter[int] = Counter()
        self._deprels: Counter[str] = Counter()
        self.cells: Counter[tuple[int, str]] = Counter()
        self.label_uses = np.zeros(allowed_labels().shape, np.int64)
        self.label_memory = LabelMemory()

    def __getitem__(self, key: str) -> Example:
        return self._examples[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._examples)

    def __len__(self) -> int:
        return len(self._examples)

    def values(self) -> ValuesView[Example]:
        """The inherited one would look up each key in Python."""
        return self._examples.values()

    def add(
        self,
        sentences: Mapping[str, Rows],
        corpus: Corpus,
        tag_probabilities: Array,
        features: Array,
    ) -> list[Example]:
        """Take in sentences under new keys, with their words and the tagger's guesses for those."""
        for index, (key, span) in enumerate(zip(sentences, corpus.spans(), strict=True)):
            guesses = tag_probabilities[span], features[span]
            example = Example(sentences[key], corpus.select([index]), *guesses)
            self._count(example, 1)
            self._examples[key] = example
        return [self._examples[key] for key in sentences]

    def remove(self, key: str) -> None:
        """Take out a sentence, and all that it added to the counts."""
        self._count(self._examples.pop(key), -1)

    def _count(self, example: Example, sign: int) -> None:
        corpus = example.corpus
        tree = Corrections(corpus, heads_of(example.rows), example.labels(RELATIONS))
        self.label_uses += sign * label_uses(tree)
        self._remember(example.rows, tree, sign)
        self.words += sign * corpus.words
        entries = entry_keys(corpus, np.arange(corpus.words))
        _tally(self._entries, entries[entries >= 0].tolist(), sign)
        _tally(self._deprels, [row[DEPREL] for row in example.rows if row[DEPREL] != EMPTY], sign)
        _tally(self.cells, zip(corpus.tags.tolist(), corpus.feats.cells(), strict=True), sign)

    def _remember(self, rows: Rows, tree: Corrections, sign: int) -> None:
        words = np.flatnonzero((tree.heads > 0) & (tree.labels != FREE))
        lexemes, memory = lexemes_of(rows, tree.corpus), self.label_memory
        contexts = contexts_of(tree.corpus, lexemes, words, tree.heads[words] - 1)
        change = memory.with_arcs if sign > 0 else memory.without_arcs
        self.label_memory = change(contexts, tree.labels[words])

    def relations(self, known: tuple[str, ...]) -> tuple[tuple[str, ...], Array]:
        """The `known` relations and then the others that are in use, and how often each is."""
        relations = (*known, *sorted(self._deprels.keys() - known))
        return relations, np.array([self._deprels[name] for name in relations])

    def vocabulary(self, recurring: Array) -> Array:
        """The `entry_keys` here that are seen often enough, or are `recurring` in the text."""
        keys = np.fromiter(self._entries.keys(), np.int64)
        counts = np.fromiter(self._entries.values(), np.int64)
        places = np.searchsorted(recurring, keys)
        return keys[(counts >= SEEN_ENOUGH) | (np.searchsorted(recurring, keys, "right") > places)]


def _tally(counts: Counter[Key], keys: Iterable[Key], sign: int) -> None:
    for key in keys:
        counts[key] += sign
        if not counts[key]:
            del counts[key]
