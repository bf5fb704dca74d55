"""Single-best MIRA (Crammer and Singer, 2003) with averaged weights. The loss is wrong heads."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.mst import decode, new_workspace
from xling.jit import helper, kernel
from xling.parsers.first_order.features import (
    ALONE,
    KEYS_PER_ARC,
    LEXICAL_KEYS_PER_ARC,
    SLOTS,
    TAG_KEYS,
    between_keys,
    distance_bucket,
    lexical_keys,
    pad_tags,
    tag_keys,
)
from xling.parsers.first_order.model import MOST_HASHED_KEYS, FirstOrderParser
from xling.parsers.first_order.scoring import new_between, score_arcs
from xling.parsers.simd import aligned_zeros, prefetch
from xling.treebank.corpus import Corpus


class _Difference(NamedTuple):
    """The gold tree's feature counts less the parse's, and the cells that may be non-zero."""

    counts: Array
    cells: Array


@helper
def _count(difference: _Difference, used: int, key: int, bucket: int, sign: int) -> int:
    for cell in (key * SLOTS + bucket, key * SLOTS + ALONE):
        if difference.counts[cell] == 0:
            difference.cells[used] = cell
            used += 1
        difference.counts[cell] += sign
    return used


@helper
def _count_arc(
    difference: _Difference,
    used: int,
    padded: Array,
    forms: Array,
    lemmas: Array,
    hashed_keys: int,
    head: int,
    dependent: int,
    sign: int,
) -> int:
    bucket = distance_bucket(head, dependent)
    for key in tag_keys(padded, head, dependent, True):
        used = _count(difference, used, key, bucket, sign)
    left, right = min(head, dependent), max(head, dependent)
    first = between_keys(padded, left, right)
    for word in range(left + 1, right):
        used = _count(difference, used, first + padded[word + 1], bucket, sign)
    if hashed_keys:
        for key in lexical_keys(padded, forms, lemmas, head, dependent, hashed_keys):
            used = _count(difference, used, key, bucket, sign)
    return used


@kernel
def _train(
    table: Array,
    lag: Array,
    touched: Array,
    difference: _Difference,
    offsets: Array,
    tags: Array,
    all_forms: Array,
    all_lemmas: Array,
    gold: Array,
    longest: int,
    single_root: bool,
    epochs: int,
) -> None:
    """`lag` sums each update times its step, so that the average is `table - lag / steps`."""
    weights, hashed_keys = table.reshape(-1), len(table) - TAG_KEYS
    padded, heads = np.empty(longest + 3, np.int64), np.empty(longest, np.int32)
    scores = np.zeros((longest + 1, longest + 1), np.float32)
    amounts = np.empty(len(difference.cells), np.float64)
    between, work = new_between(), new_workspace(longest)
    sentences = len(offsets) - 1
    for step in range(epochs * sentences):
        start, end = offsets[step % sentences], offsets[step % sentences + 1]
        forms, lemmas = all_forms[start:end], all_lemmas[start:end]
        pad_tags(tags[start:end], padded)
        score_arcs(table, padded, forms, lemmas, end - start, between, scores)
        decode(scores, single_root, work, heads[: end - start])

        used, shortfall = 0, 0.0
        for word in range(1, end - start + 1):
            right, wrong = gold[start + word - 1], heads[word - 1]
            if right != wrong:
                shortfall += 1.0 + scores[word, wrong] - scores[word, right]
                for head, sign in ((right, 1), (wrong, -1)):
                    used = _count_arc(
                        difference, used, padded, forms, lemmas, hashed_keys, head, word, sign
                    )
        norm = 0.0
        for index in range(used):
            # A cell that is listed twice is counted once, since reading it clears it.
            amounts[index] = difference.counts[difference.cells[index]]
            difference.counts[difference.cells[index]] = 0
            norm += amounts[index] ** 2
            prefetch(lag, difference.cells[index])
            prefetch(touched, difference.cells[index])
        if norm > 0 and shortfall > 0:
            for index in range(used):
                if amounts[index]:
                    cell, change = difference.cells[index], shortfall / norm * amounts[index]
                    weights[cell] += change
                    lag[cell] += step * change
                    touched[cell] = True


def train_first_order(
    treebank: Corpus, *, epochs: int = 3, single_root: bool = True, lexicalized: bool = False
) -> FirstOrderParser:
    """Train on the sentences in file order."""
    treebank.require("heads", *(("forms", "lemmas") if lexicalized else ()))
    if epochs < 1:
        raise ValueError("training needs at least one epoch")
    hashed_keys = min(1 << (16 * treebank.words).bit_length(), MOST_HASHED_KEYS) * lexicalized
    table = aligned_zeros(TAG_KEYS + hashed_keys, SLOTS)
    lag, touched = np.zeros(table.size), np.zeros(table.size, np.bool_)
    longest = treebank.longest
    # Two cells a key, two arcs a word. A count that returns to zero is listed again.
    most_cells = 4 * longest * (KEYS_PER_ARC + LEXICAL_KEYS_PER_ARC + longest)
    difference = _Difference(np.zeros(table.size, np.int32), np.empty(most_cells, np.int64))
    columns = (treebank.offsets, treebank.tags, treebank.forms, treebank.lemmas, treebank.heads)
    _train(table, lag, touched, difference, *columns, longest, single_root, epochs)
    features = np.flatnonzero(touched)
    averaged = table.ravel()[features] - lag[features] / max(epochs * len(treebank), 1)
    return FirstOrderParser(
        features.astype(np.int32), averaged.astype(np.float32), single_root, hashed_keys
    )
