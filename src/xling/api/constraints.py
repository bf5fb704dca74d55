"""The heads and labels that a text already has, as constraints on its trees."""

import logging
from collections.abc import Iterable, Sequence, Sized

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.errors import InputError, XlingError
from xling.parsers.neural.parser import Constraints
from xling.treebank.conll import DEPREL, HEAD, Sentence, new_row
from xling.treebank.corpus import Corpus
from xling.treebank.partial_trees import NO_LABEL, PartialTrees, read_partial_trees
from xling.treebank.reader import NO_HEAD
from xling.treebank.tagsets.ud import PUNCT, RELATION_IDS, relation_id

_LOG = logging.getLogger("xling")
# Nothing, a head, or a head and a relation.
KeptArc = int | tuple[int | None, str | None] | None


def _cells_of(arc: KeptArc, sentence: int) -> tuple[str, str]:
    pair = arc if isinstance(arc, tuple | list) else (arc, None)
    if len(pair) != 2 or not isinstance(pair[1], str | None):
        cause = f"expected None, a head, or (head, relation), not {arc!r}"
        raise InputError("keep, sentence", sentence, cause)
    return "_" if pair[0] is None else str(pair[0]), pair[1] or "_"


def trees_of_arcs(arcs: Iterable[Sequence[KeptArc]], text: Corpus) -> PartialTrees:
    """A program's lists as trees. A message gives the sentence's number in place of a line."""
    lists, sentences = list(arcs) if isinstance(arcs, Iterable) else [], []
    lengths = [len(one) if isinstance(one, Sized) else 0 for one in lists]
    if lengths != text.lengths.tolist():
        raise XlingError("`keep` must have a list for each sentence, with an entry for each word")
    for number, kept in enumerate(lists, 1):
        rows = [new_row(position, "") for position in range(1, len(kept) + 1)]
        for row, arc in zip(rows, kept, strict=True):
            row[HEAD], row[DEPREL] = _cells_of(arc, number)
        sentences.append(Sentence(list(rows), rows, [number] * len(rows)))
    return read_partial_trees(sentences, "keep, sentence")


def constraints_of(trees: PartialTrees, relations: Sequence[str]) -> Constraints:
    """The constraints for a model with these relations. Illegal trees are refused."""
    if faults := trees.faults():
        raise faults[0].error
    ids = {name: index for index, name in enumerate(relations)} | dict.fromkeys(NO_LABEL, FREE)
    labels = [ids[name] if name in ids else relation_id(name) for name in trees.relations]
    return Constraints(
        np.where(trees.heads == NO_HEAD, FREE, trees.heads),
        np.where(trees.called_root, RELATION_IDS["root"], np.array(labels, np.int64)),
    )


def warn_of_odd_roots(trees: PartialTrees, text: Corpus, heads: Array) -> None:
    """Say where the constraints left the parser no fit word for the root."""
    is_mark, is_root = text.tags == PUNCT, heads == 0
    was_free = (trees.heads == NO_HEAD) & ~trees.called_root
    causes = {
        "only punctuation was left free to be the root": (
            is_root & was_free & is_mark & (trees.count_in_sentence(~is_mark) > 0)
        ),
        "the root has a label other than root": is_root & trees.labelled & ~trees.called_root,
    }
    for cause, words in causes.items():
        if count := int(words.sum()):
            more = f" (in {count} sentences, the first here)" if count > 1 else ""
            _LOG.warning(trees.error(words.argmax(), cause + more))


def as_written(
    trees: PartialTrees, labels: Array, relations: Sequence[str]
) -> tuple[Array, tuple[str, ...]]:
    """Labels and their names, in which each given label is spelt as the user spelt it."""
    ids = {name: index for index, name in enumerate(relations)}
    spelt = [
        label if name in NO_LABEL else ids.setdefault(name, len(ids))
        for label, name in zip(labels.tolist(), trees.relations, strict=True)
    ]
    return np.array(spelt, np.int64), tuple(ids)


def finished_words(trees: PartialTrees) -> Array:
    """The words of the sentences in which every head and label is given."""
    return trees.count_in_sentence((trees.heads == NO_HEAD) | ~trees.labelled) == 0
