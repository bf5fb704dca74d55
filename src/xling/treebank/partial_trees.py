"""The trees of a file that is only partly annotated."""

import logging
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from sys import intern

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.treebank.conll import DEPREL, Sentence
from xling.treebank.corpus import offsets_of
from xling.treebank.reader import NO_HEAD, read_heads, word_on_cycle

_LOG = logging.getLogger("xling")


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
