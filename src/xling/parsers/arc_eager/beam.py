"""Beam search over arc-eager derivations."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.arc_eager.features import ATOMS, Templates, feature_key, read_atoms
from xling.parsers.arc_eager.projectivity import lower_arcs
from xling.parsers.arc_eager.transitions import (
    ACTIONS,
    BELOW,
    FIELDS,
    NEXT,
    TOP,
    advance,
    allowed,
    family,
    read_tree,
    start,
)
from xling.parsers.arc_eager.weights import Table, find_slot, home_slot
from xling.parsers.hashing import mix
from xling.parsers.lanes import LANES, add, fill, load, prefetch, store

_MEMO_SIZE = 256


class Search(NamedTuple):
    """The model, and room for one sentence. A step's states are consecutive rows, best first."""

    table: Table
    templates: Templates
    single_root: bool
    states: Array
    scores: Array
    atoms: Array
    found: Array
    action_scores: Array
    best_scores: Array
    best_moves: Array  # [place, (state, action)]
    marks: Array
    # Many states agree on S0, S1 and the buffer, and so share the scores of most templates.
    memo_keys: Array
    memo_scores: Array


@kernel
def new_search(
    table: Table, templates: Templates, single_root: bool, beam: int, longest: int
) -> Search:
    """Room for sentences of up to `longest` words, with one row a step to spare for the gold."""
    rows = 2 * longest * (beam + 1) + 1
    return Search(
        table,
        templates,
        single_root,
        np.zeros((rows, FIELDS), np.int32),
        np.zeros(rows, np.float32),
        np.zeros(ATOMS, np.int64),
        np.zeros(len(templates.atoms), np.int64),
        np.zeros(LANES, np.float32),
        np.zeros(beam, np.float32),
        np.zeros((beam, 2), np.int64),
        np.zeros(longest, np.int32),
        np.zeros(_MEMO_SIZE, np.int64),
        np.zeros((_MEMO_SIZE, LANES), np.float32),
    )


@helper
def forget(search: Search) -> None:
    """Empty the memo, for a new sentence or new weights."""
    for entry in range(_MEMO_SIZE):
        search.memo_keys[entry] = 0


@helper
def _sum_rows(search: Search, first: int, last: int) -> Array:
    """Three passes, so that the cache misses of each overlap instead of waiting on a branch."""
    slots, rows, found = search.table.slots, search.table.rows, search.found
    for template in range(np.uint64(first), np.uint64(last)):
        found[template] = feature_key(search.templates, template, search.atoms)
        prefetch(slots, 2 * home_slot(slots, found[template]))
    for template in range(np.uint64(first), np.uint64(last)):
        found[template] = slots[np.uint64(find_slot(slots, found[template])), 1] * LANES
        prefetch(rows, found[template])
    total = fill(0.0)
    for template in range(np.uint64(first), np.uint64(last)):
        total = add(total, load(rows, found[template]))
    return total


@helper
def _score_actions(search: Search, index: int, tags: Array, forms: Array) -> None:
    states, over_tags = search.states, search.templates.over_tags
    read_atoms(states, index, tags, forms, search.atoms)
    key = (
        (states[index, NEXT] << 40) + (states[index, TOP] << 20) + states[states[index, BELOW], TOP]
    )
    entry = mix(0, key) & (_MEMO_SIZE - 1)
    if search.memo_keys[entry] != key:
        search.memo_keys[entry] = key
        store(search.memo_scores, entry * LANES, _sum_rows(search, 0, over_tags))
    rest = _sum_rows(search, over_tags, len(search.templates.atoms))
    store(search.action_scores, 0, add(rest, load(search.memo_scores, entry * LANES)))


@kernel
def step(search: Search, first: int, count: int, free: int, tags: Array, forms: Array) -> int:
    """Extend the `count` states from row `first`, write the best from `free`, and count them."""
    best, moves, kept = search.best_scores, search.best_moves, 0
    for index in range(first, first + count):
        _score_actions(search, index, tags, forms)
        legal = allowed(search.states[index], len(tags), search.single_root)
        for action in range(ACTIONS):
            score = search.scores[index] + search.action_scores[action]
            if (kept < len(best) or score > best[-1]) and legal[family(action)]:
                kept = min(kept + 1, len(best))
                place = kept - 1
                while place and best[place - 1] < score:
                    best[place] = best[place - 1]
                    moves[place, 0], moves[place, 1] = moves[place - 1, 0], moves[place - 1, 1]
                    place -= 1
                best[place], moves[place, 0], moves[place, 1] = score, index, action
    for place in range(kept):
        advance(search.states, moves[place, 0], moves[place, 1], free + place)
        search.scores[free + place] = best[place]
    return kept


@kernel
def best_trees(search: Search, tags: Array, forms: Array, trees: Array, finals: Array) -> int:
    """Fill `trees[k, word]` with distinct trees, best first, and `finals[k]` with their states."""
    start(search.states)
    forget(search)
    first, count = 0, 1
    for _ in range(2 * len(tags)):
        first, count = first + count, step(search, first, count, first + count, tags, forms)
    found = 0
    for index in range(first, first + count):
        if found == len(trees):
            break
        heads = trees[found, : len(tags)]
        read_tree(search.states, index, heads, search.marks)
        lower_arcs(tags, heads, search.marks)
        # Two derivations that differ in their marks can be lowered to the same tree.
        repeated = False
        for earlier in range(found):
            word = 0
            while word < len(tags) and trees[earlier, word] == heads[word]:
                word += 1
            repeated |= word == len(tags)
        if not repeated:
            finals[found] = index
            found += 1
    return found


@kernel
def parse_corpus(
    search: Search, offsets: Array, tags: Array, forms: Array, k: int
) -> tuple[Array, Array]:
    """Heads `[k, word]` and scores `[k, sentence]`. A tree that was not found scores -inf."""
    heads = np.zeros((k, len(tags)), np.int32)
    scores = np.full((k, len(offsets) - 1), -np.inf, np.float32)
    trees, finals = np.empty((k, len(search.marks)), np.int32), np.empty(k, np.int64)
    for sentence in range(len(offsets) - 1):
        begin, end = offsets[sentence], offsets[sentence + 1]
        for rank in range(best_trees(search, tags[begin:end], forms[begin:end], trees, finals)):
            scores[rank, sentence] = search.scores[finals[rank]]
            for word in range(end - begin):
                heads[rank, begin + word] = trees[rank, word]
    return heads, scores
