"""The checked sentences, with running counts of what they hold, and batches drawn from them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.learning.corrections import Corrections
from xling.learning.live.rows import EMPTY, Rows, heads_of, labels_of
from xling.learning.tuner import label_uses
from xling.parsers.neural.labels import allowed_labels
from xling.parsers.neural.words import entry_keys
from xling.treebank.conll import DEPREL
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import RELATIONS

# A longer sentence is learnt once, and not again beside others: it would hold them up.
_LONGEST_REPLAYED = 150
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
        self.entries: Counter[int] = Counter()
        self.deprels: Counter[str] = Counter()
        self.cells: Counter[tuple[int, str]] = Counter()
        self.label_uses = np.zeros(allowed_labels().shape, np.int64)

    def __getitem__(self, key: str) -> Example:
        return self._examples[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._examples)

    def __len__(self) -> int:
        return len(self._examples)

    def add(self, key: str, example: Example) -> None:
        """Take in a sentence under a new key."""
        self._count(example, 1)
        self._examples[key] = example

    def remove(self, key: str) -> None:
        """Take out a sentence, and all that it added to the counts."""
        self._count(self._examples.pop(key), -1)

    def _count(self, example: Example, sign: int) -> None:
        corpus = example.corpus
        tree = Corrections(corpus, heads_of(example.rows), example.labels(RELATIONS))
        self.label_uses += sign * label_uses(tree)
        self.words += sign * corpus.words
        entries = entry_keys(corpus, np.arange(corpus.words))
        _tally(self.entries, entries[entries >= 0].tolist(), sign)
        _tally(self.deprels, [row[DEPREL] for row in example.rows if row[DEPREL] != EMPTY], sign)
        _tally(self.cells, zip(corpus.tags.tolist(), corpus.feats.cells(), strict=True), sign)

    def batches(
        self, new: list[Example], words: int, rng: np.random.Generator
    ) -> Iterator[list[Example]]:
        """Without end: the `new` sentences, with about so many `words` of others at random."""
        everything, own = list(self._examples.values()), {id(example) for example in new}
        while True:
            batch, room = list(new), words
            for index in rng.choice(len(everything), min(len(everything), words), replace=False):
                example = everything[index]
                is_too_long = example.corpus.words > _LONGEST_REPLAYED and len(batch) > 0
                if room > 0 and id(example) not in own and not is_too_long:
                    batch.append(example)
                    room -= example.corpus.words
            yield batch


def _tally(counts: Counter[Key], keys: Iterable[Key], sign: int) -> None:
    for key in keys:
        counts[key] += sign
        if not counts[key]:
            del counts[key]
