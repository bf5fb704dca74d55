"""The heads and labels that a text already has, as constraints on its trees."""

from collections.abc import Iterable, Sequence

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.errors import InputError, XlingError
from xling.parsers.neural.parser import Constraints
from xling.treebank.conll import DEPREL, HEAD, Sentence, new_row
from xling.treebank.corpus import Corpus
from xling.treebank.partial_trees import PartialTrees, read_partial_trees
from xling.treebank.reader import NO_HEAD, word_on_cycle
from xling.treebank.tagsets.ud import RELATION_IDS, relation_id

_NO_LABEL = ("_", "")
# Nothing, a head, or a head and a relation.
KeptArc = int | tuple[int | None, str | None] | None


def trees_of_arcs(arcs: Iterable[Sequence[KeptArc]], text: Corpus) -> PartialTrees:
    """A program's lists as trees. A message gives the sentence's number in place of a line."""
    lists, sentences = list(arcs), []
    if [len(one) for one in lists] != text.lengths.tolist():
        raise XlingError("`keep` must have a list for each sentence, with an entry for each word")
    for number, kept in enumerate(lists, 1):
        rows = [new_row(position, "") for position in range(1, len(kept) + 1)]
        for row, arc in zip(rows, kept, strict=True):
            head, relation = arc if isinstance(arc, tuple | list) else (arc, None)
            row[HEAD], row[DEPREL] = "_" if head is None else str(head), relation or "_"
        sentences.append(Sentence(list(rows), rows, [number] * len(rows)))
    return read_partial_trees(sentences, "keep, sentence")


def check_trees(trees: PartialTrees) -> None:
    """Refuse, with the line, given heads and labels that no tree with one root can have."""

    def refuse(word: int, cause: str) -> InputError:
        return InputError(trees.name, int(trees.lines[word]), cause)

    for sentence in np.flatnonzero(trees.cyclic):
        start, end = trees.offsets[sentence : sentence + 2]
        word = word_on_cycle(trees.heads[start:end].tolist()) or 0
        raise refuse(start + word, f"word {word + 1} is its own ancestor: the heads form a cycle")
    called_root = np.array([name.partition(":")[0] == "root" for name in trees.relations], bool)
    roots = np.flatnonzero((trees.heads == 0) | (called_root & (trees.heads == NO_HEAD)))
    sentences = np.searchsorted(trees.offsets, roots, side="right")
    for word in roots[1:][np.diff(sentences) == 0]:
        raise refuse(word, "a second root, where each tree must have one")


def constraints_of(trees: PartialTrees, relations: Sequence[str]) -> Constraints:
    """The constraints for a model with these relations. They are checked first."""
    check_trees(trees)
    ids = {name: index for index, name in enumerate(relations)} | dict.fromkeys(_NO_LABEL, FREE)
    labels = [ids[name] if name in ids else relation_id(name) for name in trees.relations]
    constraints = Constraints(
        np.where(trees.heads == NO_HEAD, FREE, trees.heads), np.array(labels, np.int64)
    )
    # The label stays as it is written, but the parser must not make a second root of its word.
    constraints.labels[(constraints.heads > 0) & (constraints.labels == RELATION_IDS["root"])] = (
        RELATION_IDS["dep"]
    )
    return constraints


def as_written(
    trees: PartialTrees, labels: Array, relations: Sequence[str]
) -> tuple[Array, tuple[str, ...]]:
    """Labels and their names, in which each given label is spelt as the user spelt it."""
    ids = {name: index for index, name in enumerate(relations)}
    spelt = [
        label if name in _NO_LABEL else ids.setdefault(name, len(ids))
        for label, name in zip(labels.tolist(), trees.relations, strict=True)
    ]
    return np.array(spelt, np.int64), tuple(ids)


def finished_words(trees: PartialTrees) -> Array:
    """The words of the sentences in which every head and label is given."""
    is_open = (trees.heads == NO_HEAD) | np.isin(np.array(trees.relations, object), _NO_LABEL)
    return trees.by_word(np.diff(np.append(0, np.cumsum(is_open))[trees.offsets]) == 0)
