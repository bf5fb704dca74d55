"""Beam search over arc-eager derivations."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.arc_eager.features import ATOMS, Templates, key_of, read_atoms
from xling.parsers.arc_eager.projectivity import lower_arcs
from xling.parsers.arc_eager.transitions import (
    ACTIONS,
    FIELDS,
    advance,
    allowed,
    family,
    read_tree,
    start,
)
from xling.parsers.arc_eager.weights import Table, find_slot, home_slot
from xling.parsers.hashing import mix
from xling.parsers.simd import SIMD_WIDTH, add, fill, load, prefetch, store

# Keeps apart the keys of two groups that read the same atoms.
_GROUP_STRIDE = 0x1E3779B97F4A7C15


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
    # Many states agree on the atoms of a group of templates, and so share its sum.
    memo_keys: Array
    memo_scores: Array
    memo_entries: Array  # [state of the step, group]; `~entry` where the sum is yet to be made
    memo_salt: Array  # part of every key, so that changing it empties the memo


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
        np.zeros(beam * len(templates.atoms), np.int64),
        np.zeros(beam * SIMD_WIDTH, np.float32),
        np.zeros(beam, np.float32),
        np.zeros((beam, 2), np.int64),
        np.zeros(longest, np.int32),
        np.zeros(templates.memo_size, np.int64),
        np.empty((templates.memo_size, SIMD_WIDTH), np.float32),
        np.zeros((beam, len(templates.continues)), np.int64),
        np.zeros(1, np.int64),
    )


@helper
def forget(search: Search) -> None:
    """Empty the memo, for new weights."""
    search.memo_salt[0] = mix(1, search.memo_salt[0])


@helper
def _list_features(search: Search, place: int, listed: int) -> int:
    """Add to `found` the keys of each group that is not in the memo, for the atoms at hand."""
    templates, slots, atoms = search.templates, search.table.slots, search.atoms
    for group in range(np.uint64(len(templates.continues))):
        key = search.memo_salt[0] + np.int64(group) * _GROUP_STRIDE
        for atom in range(ATOMS):
            key += atoms[atom] & templates.read_by_group[group, atom]
        entry = (key >> 8) & (templates.memo_size - 1)
        if search.memo_keys[np.uint64(entry)] == key | 1:
            search.memo_entries[place, group] = entry
            prefetch(search.memo_scores, entry * SIMD_WIDTH)
            continue
        search.memo_keys[np.uint64(entry)], search.memo_entries[place, group] = key | 1, ~entry
        first, last = templates.bounds[group], templates.bounds[np.int64(group) + 1]
        for template in range(np.uint64(first), np.uint64(last)):
            feature = key_of(templates.grouped, template, atoms)
            search.found[np.uint64(listed)] = feature
            prefetch(slots, 2 * home_slot(slots, feature))
            listed += 1
    return listed


@helper
def _sum_groups(search: Search, place: int, used: int) -> int:
    """Score one state's actions, from the memo and from the rows in `found` after `used`."""
    templates, total, part = search.templates, fill(0.0), fill(0.0)
    for group in range(len(templates.continues)):
        if not templates.continues[group]:
            total, part = add(total, part), fill(0.0)
        entry = search.memo_entries[place, group]
        if entry >= 0:
            part = load(search.memo_scores, entry * SIMD_WIDTH)
            continue
        size = templates.bounds[group + 1] - templates.bounds[group]
        for index in range(np.uint64(used), np.uint64(used + size)):
            part = add(part, load(search.table.rows, search.found[index]))
        store(search.memo_scores, ~entry * SIMD_WIDTH, part)
        used += size
    store(search.action_scores, place * SIMD_WIDTH, add(total, part))
    return used


@helper
def _score_actions(search: Search, first: int, count: int, tags: Array, forms: Array) -> None:
    """Three passes over all the states of a step, so that the cache misses of each overlap."""
    slots, found, listed, used = search.table.slots, search.found, 0, 0
    for place in range(count):
        read_atoms(search.states, first + place, tags, forms, search.atoms)
        listed = _list_features(search, place, listed)
    for index in range(np.uint64(listed)):
        found[index] = slots[np.uint64(find_slot(slots, found[index])), 1] * SIMD_WIDTH
        prefetch(search.table.rows, found[index])
    for place in range(count):
        used = _sum_groups(search, place, used)


@kernel
def step(search: Search, first: int, count: int, free: int, tags: Array, forms: Array) -> int:
    """Extend the `count` states from row `first`, write the best from `free`, and count them."""
    best, moves, kept = search.best_scores, search.best_moves, 0
    _score_actions(search, first, count, tags, forms)
    for index in range(first, first + count):
        legal = allowed(search.states[index], len(tags), search.single_root)
        for action in range(ACTIONS):
            score = (
                search.scores[index] + search.action_scores[(index - first) * SIMD_WIDTH + action]
            )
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
