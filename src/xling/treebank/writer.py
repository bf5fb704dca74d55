"""Writing new trees over the sentences that they were made for. All else stays as it was."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import BinaryIO, Literal
from unicodedata import normalize

import numpy as np

from xling.archive import Array
from xling.treebank.conll import (
    DEPREL,
    DEPS,
    HEAD,
    MISC,
    WORD_IDS,
    Row,
    Sentence,
    remove_misc,
)
from xling.treebank.formats import conllu_plus
from xling.treebank.reader import NO_HEAD
from xling.treebank.tagsets.ud import RELATION_IDS, RELATIONS

# UD wants an enhanced graph in all of a file's sentences or in none, and empty nodes need one. So
# once a new tree contradicts DEPS, the column is cleared in the whole file; or, where the file has
# empty nodes or trees that stay, replaced by the new tree in the sentences that it contradicts.
DepsPolicy = Literal["keep", "clear", "mirror"]
CONFIDENCE = "Confidence="
_HEAD_CELLS = ["0", *WORD_IDS]


def unlabelled(heads: Array) -> Array:
    """The relations of a tree without labels: `root` and `dep`."""
    return np.where(heads == 0, RELATION_IDS["root"], RELATION_IDS["dep"])


def _move_root_label(rows: list[Row], heads: list[int]) -> None:
    """Labels stay on their words, but `root` goes with the arc from the root."""
    roots = [row for row in rows if row[HEAD] == "0" and row[DEPREL].lower() == "root"]
    moved = [row for row, head in zip(rows, heads, strict=True) if not head]
    for old, new in zip(roots, moved, strict=False):
        old[DEPREL], new[DEPREL] = new[DEPREL], old[DEPREL]


def _set_tree(
    sentence: Sentence, start: int, heads: Array, labels: Array | None, relations: Sequence[str]
) -> bool:
    """Put the tree into the rows, and say whether it contradicts their DEPS."""
    rows, span = sentence.words, slice(start, start + len(sentence.words))
    new_heads = heads[span].tolist()
    if NO_HEAD in new_heads:
        return False
    enhanced = [(row, row[HEAD], row[DEPREL]) for row in rows if row[DEPS] != "_"]
    if labels is None:
        _move_root_label(rows, new_heads)
    else:
        for row, label in zip(rows, labels[span].tolist(), strict=True):
            row[DEPREL] = relations[label]
    for row, head in zip(rows, new_heads, strict=True):
        if CONFIDENCE in row[MISC] and row[HEAD] != _HEAD_CELLS[head]:
            remove_misc(row, "Confidence")
        row[HEAD] = _HEAD_CELLS[head]
    return bool(enhanced) and any(
        not _in_deps(row) and (labels is not None or (head, label) != (row[HEAD], row[DEPREL]))
        for row, head, label in enhanced
    )


def _in_deps(row: Row) -> bool:
    arc = f"{row[HEAD]}:{row[DEPREL]}:"
    return any(f"{edge}:".startswith(arc) for edge in row[DEPS].split("|"))


def _deps_policy(
    sentences: Iterable[Sentence], heads: Array, labels: Array | None, relations: Sequence[str]
) -> DepsPolicy:
    start, contradicted, is_needed = 0, False, NO_HEAD in heads
    for sentence in sentences:
        contradicted = contradicted or _set_tree(sentence, start, heads, labels, relations)
        is_needed = is_needed or any(row[DEPS] != "_" for row in sentence.empty_nodes())
        start += len(sentence.words)
        if contradicted and is_needed:
            return "mirror"
    return "clear" if contradicted else "keep"


def _with_confidence(misc: str, probability: float) -> str:
    stated = f"{CONFIDENCE}{probability:.3f}"
    return stated if misc == "_" else f"{misc}|{stated}"


def _set_confidence(rows: list[Row], probabilities: Array) -> None:
    for row, probability in zip(rows, probabilities[: len(rows)].tolist(), strict=True):
        if CONFIDENCE in row[MISC]:
            remove_misc(row, "Confidence")
        row[MISC] = _with_confidence(row[MISC], probability)


def with_trees(
    sentences: Callable[[], Iterable[Sentence]],
    heads: Array,
    labels: Array | None = None,
    confidence: Array | None = None,
    has_deps: bool = True,
    relations: Sequence[str] = RELATIONS,
) -> Iterator[Sentence]:
    """The sentences under these trees. `sentences` must yield fresh copies on each call.

    `labels` index `relations`. A sentence with a `NO_HEAD` keeps the tree that it has.
    """
    policy = _deps_policy(sentences(), heads, labels, relations) if has_deps else "keep"
    start = 0
    for sentence in sentences():
        contradicted = _set_tree(sentence, start, heads, labels, relations)
        if policy == "clear" or contradicted:
            for row in sentence.words:
                row[DEPS] = "_" if policy == "clear" else f"{row[HEAD]}:{row[DEPREL]}"
        if confidence is not None:
            _set_confidence(sentence.words, confidence[start:])
        start += len(sentence.words)
        yield sentence


def write_sentences(sentences: Iterable[Sentence], stream: BinaryIO) -> None:
    """Write CoNLL-U with composed accents, or CoNLL-U Plus if that is what was read."""
    rest = iter(sentences)
    if (first := next(rest, None)) is None:
        return
    everything = chain([first], rest)
    if first.columns:
        texts = conllu_plus.serialize(everything, first.columns)
    else:
        texts = map(Sentence.serialize, everything)
    for text in texts:
        stream.write(normalize("NFC", text).encode())
