"""DMV trained by EM on short sentences, without punctuation, as its authors did."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.parsers.dmv.chart import GO, STOP, Grammar, best_tree, expected_counts
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import PUNCT, TAG_COUNT, TAGS

LONGEST_TRAINED = 10
# Universal Dependencies makes these words leaves, where DMV on its own often makes them heads.
FUNCTION_TAGS = tuple(map(TAGS.index, ("ADP", "AUX", "CCONJ", "DET", "PART", "SCONJ")))
# Lets a sentence be parsed with what training never saw.
_FLOOR = 1e-9


def _zeros() -> Grammar:
    shapes = ((TAG_COUNT,), (TAG_COUNT, 2, TAG_COUNT), (TAG_COUNT, 2, 2, 2))
    return Grammar(*map(np.zeros, shapes))


def _normalized(counts: Grammar) -> Grammar:
    return Grammar(*(table / np.maximum(table.sum(-1, keepdims=True), 1e-300) for table in counts))


def _harmonic(text: Corpus) -> Grammar:
    """The start of EM: each other word heads a word in inverse proportion to their distance."""
    counts = _zeros()
    counts.root[:] = np.bincount(text.tags, minlength=TAG_COUNT)
    for distance in range(1, LONGEST_TRAINED):
        right = np.flatnonzero(text.positions > distance)
        earlier, later = text.tags[right - distance], text.tags[right]
        np.add.at(counts.attach, (later, np.zeros_like(right), earlier), 1 / distance)
        np.add.at(counts.attach, (earlier, np.ones_like(right), later), 1 / distance)
    counts.decide[:] = 1.0
    return _normalized(counts)


@kernel
def _parse(logs: Grammar, offsets: Array, all_tags: Array) -> Array:
    all_heads = np.zeros(len(all_tags), np.int32)
    for sentence in range(len(offsets) - 1):
        tags = all_tags[offsets[sentence] : offsets[sentence + 1]]
        heads = all_heads[offsets[sentence] : offsets[sentence + 1]]
        words = [word for word in range(len(tags)) if tags[word] != PUNCT]
        root = 0
        if words:
            kept = np.empty(len(words), np.uint8)
            for index, word in enumerate(words):
                kept[index] = tags[word]
            tree = np.empty(len(words), np.int32)
            best_tree(logs, kept, tree)
            for index, word in enumerate(words):
                if tree[index]:
                    heads[word] = words[tree[index] - 1] + 1
                else:
                    root = word
        for word in range(len(tags)):
            if tags[word] == PUNCT and word != root:
                heads[word] = root + 1
    return all_heads


@dataclass(frozen=True, eq=False)
class Dmv:
    """`likelihoods` holds the training text's log-likelihood before each iteration."""

    grammar: Grammar
    likelihoods: tuple[float, ...] = ()

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. Punctuation hangs on the root word."""
        logs = Grammar(*(np.log(table + _FLOOR) for table in self.grammar))
        return _parse(logs, corpus.offsets, corpus.tags)


def _with_leaves(grammar: Grammar, leaves: Sequence[int]) -> Grammar:
    """They head nothing, unless a sentence has no other word."""
    grammar.decide[list(leaves), :, :, GO] = _FLOOR
    grammar.decide[list(leaves), :, :, STOP] = 1 - _FLOOR
    return grammar


def train_dmv(text: Corpus, iterations: int = 40, leaves: Sequence[int] = ()) -> Dmv:
    """Learn from the tags of the sentences with up to ten words. No tree is read.

    Words with a tag in `leaves` take no dependents.
    """
    words = text.text().keep_words(text.tags != PUNCT)
    short = words.select(np.flatnonzero(words.lengths <= LONGEST_TRAINED))
    grammar, likelihoods = _with_leaves(_harmonic(short), leaves), []
    for _ in range(iterations):
        counts = _zeros()
        likelihoods.append(expected_counts(grammar, short.offsets, short.tags, counts))
        grammar = _with_leaves(_normalized(counts), leaves)
    return Dmv(grammar, tuple(likelihoods))
