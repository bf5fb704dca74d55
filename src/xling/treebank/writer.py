"""Writing new trees over the sentences that they were made for. All else stays as it was."""

from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO, Literal

import numpy as np

from xling.archive import Array
from xling.treebank.conll import DEPREL, DEPS, HEAD, MISC, Row, Sentence
from xling.treebank.tags import RELATION_IDS, RELATIONS

# UD wants an enhanced graph in all of a file's sentences or in none, and empty nodes need one. So
# once a new tree contradicts DEPS, the column is cleared in the whole file; or, where the file has
# empty nodes, replaced by the new tree in the sentences that it contradicts.
DepsPolicy = Literal["keep", "clear", "mirror"]
CONFIDENCE = "Confidence="


def unlabelled(heads: Array) -> Array:
    """The relations of a tree without labels: `root` and `dep`."""
    return np.where(heads == 0, RELATION_IDS["root"], RELATION_IDS["dep"])


def _set_tree(sentence: Sentence, start: int, heads: Array, labels: Array | None) -> bool:
    """Put the tree into the rows, and say whether it contradicts their DEPS."""
    rows, span = sentence.words, slice(start, start + len(sentence.words))
    before = [(row[HEAD], row[DEPREL]) for row in rows if row[DEPS] != "_"]
    if labels is None:
        # Labels stay on their words, but `root` goes with the arc from the root.
        roots = [row for row in rows if row[HEAD] == "0" and row[DEPREL].lower() == "root"]
        moved = [row for row, head in zip(rows, heads[span], strict=True) if not head]
        for old, new in zip(roots, moved, strict=False):
            old[DEPREL], new[DEPREL] = new[DEPREL], old[DEPREL]
    else:
        for row, label in zip(rows, labels[span].tolist(), strict=True):
            row[DEPREL] = RELATIONS[label]
    for row, head in zip(rows, heads[span].tolist(), strict=True):
        if row[HEAD] != (written := str(head)) and CONFIDENCE in row[MISC]:
            _set_confidence(row, None)
        row[HEAD] = written
    enhanced = [row for row in rows if row[DEPS] != "_"]
    return any(
        not _in_deps(row) and (labels is not None or old != (row[HEAD], row[DEPREL]))
        for row, old in zip(enhanced, before, strict=True)
    )


def _in_deps(row: Row) -> bool:
    arc = f"{row[HEAD]}:{row[DEPREL]}:"
    return any(f"{edge}:".startswith(arc) for edge in row[DEPS].split("|"))


def _deps_policy(sentences: Iterable[Sentence], heads: Array, labels: Array | None) -> DepsPolicy:
    start, contradicted, empty_nodes = 0, False, False
    for sentence in sentences:
        contradicted = contradicted or _set_tree(sentence, start, heads, labels)
        empty_nodes = empty_nodes or any(row[DEPS] != "_" for row in sentence.empty_nodes())
        start += len(sentence.words)
        if contradicted and empty_nodes:
            return "mirror"
    return "clear" if contradicted else "keep"


def _set_confidence(row: Row, confidence: float | None) -> None:
    kept = [
        part for part in row[MISC].split("|") if part != "_" and not part.startswith(CONFIDENCE)
    ]
    stated = [] if confidence is None else [f"{CONFIDENCE}{confidence:.3f}"]
    row[MISC] = "|".join(kept + stated) or "_"


def with_trees(
    sentences: Callable[[], Iterable[Sentence]],
    heads: Array,
    labels: Array | None = None,
    confidence: Array | None = None,
    has_deps: bool = True,
) -> Iterator[Sentence]:
    """The sentences under these trees. `sentences` must yield fresh copies on each call."""
    policy = _deps_policy(sentences(), heads, labels) if has_deps else "keep"
    start = 0
    for sentence in sentences():
        contradicted = _set_tree(sentence, start, heads, labels)
        if policy == "clear" or contradicted:
            for row in sentence.words:
                row[DEPS] = "_" if policy == "clear" else f"{row[HEAD]}:{row[DEPREL]}"
        if confidence is not None:
            for row, value in zip(sentence.words, confidence[start:], strict=False):
                _set_confidence(row, value)
        start += len(sentence.words)
        yield sentence


def write_sentences(sentences: Iterable[Sentence], stream: BinaryIO) -> None:
    """Write CoNLL-U."""
    for sentence in sentences:
        stream.write(sentence.serialize().encode())
