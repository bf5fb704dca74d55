"""The trees of a file that is only partly annotated, and the one rule for which are legal.

A partial tree is legal if some tree with one root has all its heads and labels.
"""

import logging
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from sys import intern
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.treebank.conll import DEPREL, Sentence
from xling.treebank.corpus import offsets_of
from xling.treebank.reader import NO_HEAD, read_heads, word_on_cycle

_LOG = logging.getLogger("xling")
NO_LABEL = ("_", "")


class Fault(NamedTuple):
    """The `words` whose arcs break the rule in one way, and the error that names the first."""

    words: Array
    error: InputError


@dataclass(frozen=True)
class PartialTrees:
    """By word: its head or `NO_HEAD`, its DEPREL as written, and its line in the file `name`.

    `cyclic` says of each sentence whether its heads form a cycle.
    """

    name: str
    offsets: Array
    heads: Array
    relations: list[str]
    lines: Array
    cyclic: Array

    @property
    def unfinished(self) -> Array:
        """Whether each sentence has a word without a head."""
        return np.diff(offsets_of(self.heads == NO_HEAD)[self.offsets]) > 0

    def by_word(self, by_sentence: Array) -> Array:
        """Each sentence's value, repeated for its words."""
        return np.repeat(by_sentence, np.diff(self.offsets))

    def count_in_sentence(self, words: Array) -> Array:
        """For each word, how many of its sentence's are among the `words`."""
        return self.by_word(np.diff(offsets_of(words)[self.offsets]))

    def error(self, word: int | np.integer, cause: str) -> InputError:
        """The error for a fault at a word."""
        return InputError(self.name, int(self.lines[word]), cause)

    @cached_property
    def labelled(self) -> Array:
        """Whether each word has a label."""
        return np.array([name not in NO_LABEL for name in self.relations], bool)

    @cached_property
    def called_root(self) -> Array:
        """Whether each word's label is `root`."""
        return np.array([name.partition(":")[0].lower() == "root" for name in self.relations], bool)

    def faults(self) -> list[Fault]:
        """What keeps the trees from being legal. Without these words' arcs, they are."""
        faults, cyclic = [], self.by_word(self.cyclic)
        if cyclic.any():
            start, end = self.offsets[self.cyclic.argmax() :][:2]
            word = word_on_cycle(self.heads[start:end].tolist()) or 0
            cause = f"word {word + 1} is its own ancestor: the heads form a cycle"
            faults.append(Fault(cyclic, self.error(start + word, cause)))
        roots = ~cyclic & ((self.heads == 0) | (self.called_root & (self.heads == NO_HEAD)))
        rivals = roots & (self.count_in_sentence(roots) > 1)
        if rivals.any():
            # Editors hang a word that has no head yet on the root, beside the one called `root`.
            called = roots & self.called_root
            is_true_root = called & (self.count_in_sentence(called) == 1)
            cause = "a second root, where each tree must have one"
            error = self.error(np.flatnonzero(rivals)[1], cause)
            faults.append(Fault(rivals & ~is_true_root, error))
        if (misnamed := ~cyclic & self.called_root & (self.heads > 0)).any():
            word = int(misnamed.argmax())
            cause = f"the label is root, but the head is {self.heads[word]}; the root has head 0"
            faults.append(Fault(misnamed, self.error(word, cause)))
        return faults

    def usable(self, *, whole: bool = True) -> Array:
        """Whether each sentence has no cycle and, if `whole`, all its heads.

        The others are reported as skipped, and a file with nothing else is refused.
        """
        unfinished = self.unfinished & ~self.cyclic if whole else np.zeros_like(self.cyclic)
        skipped = self.cyclic | unfinished
        if not skipped.any():
            return ~skipped
        kinds = {"with a cycle": self.cyclic, "with words that have no HEAD": unfinished}
        reasons = ", ".join(f"{mask.sum()} {kind}" for kind, mask in kinds.items() if mask.any())
        line = int(self.lines[self.offsets[skipped.argmax()]])
        if skipped.all():
            raise InputError(self.name, line, f"no sentence has a whole tree: {reasons}")
        cause = f"skipped {skipped.sum()} of {len(skipped)} sentences, the first here: {reasons}"
        _LOG.warning(InputError(self.name, line, cause))
        return ~skipped


def read_partial_trees(sentences: Iterable[Sentence], name: str) -> PartialTrees:
    """The trees as far as they go. A HEAD that is neither `_` nor in range is refused."""
    lengths, heads, lines = array("q"), array("i"), array("i")
    relations: list[str] = []
    cyclic = []
    for sentence in sentences:
        if sentence.words:
            tree = read_heads(sentence, name, partly=True)
            lengths.append(len(tree))
            heads.extend(tree)
            lines.extend(sentence.line_numbers)
            relations += [intern(row[DEPREL].strip()) for row in sentence.words]
            cyclic.append(word_on_cycle(tree) is not None)
    return PartialTrees(
        name,
        offsets_of(lengths),
        np.array(heads),
        relations,
        np.array(lines),
        np.array(cyclic, bool),
    )
