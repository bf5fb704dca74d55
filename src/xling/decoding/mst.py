"""The maximum spanning tree in O(n²): Chu and Liu (1965), Edmonds (1967).

Scores are `[dependent, head]`, and index 0 is the root. Every node starts on the root and knows
its best other head. A node leaves the root when that pays, and a cycle that this closes is
contracted into a new node on the root. For a single root, the node that loses least keeps leaving
until one is left (Gabow and Tarjan, 1984). Only the rows of nodes on cycles are ever read twice.
"""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import deferred_kernel, helper, kernel

_NONE = np.float32(-np.inf)


class Workspace(NamedTuple):
    """Scratch arrays, by node. Nodes past the sentence's length are contracted cycles."""

    best_head: Array  # the best head other than the root, as a word
    best_score: Array
    root_gain: Array  # how much better than that head the root is
    cycle_scores: Array  # [cycle, head], relative to the arcs that make the cycle
    outermost: Array  # by word: the largest contracted node that holds it
    component: Array  # union-find over the trees that have been built so far
    first_member: Array
    next_member: Array
    on_root: Array
    chosen: Array


@kernel
def new_workspace(longest: int) -> Workspace:
    """Room to decode sentences of up to `longest` words."""
    nodes = 2 * longest + 2
    return Workspace(
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.float32),
        np.zeros(nodes, np.float32),
        np.empty((longest + 1, longest + 1), np.float32),
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.int32),
        np.zeros(nodes, np.int32),
    )


@helper
def _find(component: Array, node: int) -> int:
    while component[node] != node:
        component[node] = component[component[node]]
        node = component[node]
    return node


@helper
def _contract(scores: Array, length: int, start: int, cycle: int, work: Workspace) -> None:
    """Merge the cycle through `start` into the new node `cycle`."""
    merged = work.cycle_scores[cycle - length - 1]
    for head in range(length + 1):
        merged[head] = _NONE
    member, previous = start, 0
    while True:
        paid = work.best_score[member]
        if member <= length:
            for head in range(length + 1):
                merged[head] = max(merged[head], scores[member, head] - paid)
        else:
            inner = work.cycle_scores[member - length - 1]
            for head in range(length + 1):
                merged[head] = max(merged[head], inner[head] - paid)
        work.next_member[member] = previous
        work.chosen[member] = -1
        member, previous = work.outermost[work.best_head[member]], member
        if member == start:
            break
    work.first_member[cycle] = previous
    work.chosen[cycle] = 0
    work.component[cycle] = _find(work.component, start)
    best, best_head = _NONE, 0
    for head in range(1, length + 1):
        if work.chosen[work.outermost[head]] < 0:
            work.outermost[head] = cycle
        elif merged[head] > best:
            best, best_head = merged[head], head
    work.best_score[cycle], work.best_head[cycle] = best, best_head
    work.root_gain[cycle] = merged[0] - best


@helper
def _leave_root(scores: Array, length: int, node: int, cycle: int, work: Workspace) -> bool:
    """Hang `node` on its best head. If that closes a cycle, contract it and say so."""
    own = _find(work.component, node)
    other = _find(work.component, work.best_head[node])
    if own != other:
        work.component[own] = other
        return False
    _contract(scores, length, node, cycle, work)
    return True


@helper
def _expand(scores: Array, length: int, last: int, work: Workspace) -> None:
    """Hand each cycle's head down to the member that it enters; the others keep their own."""
    for cycle in range(last, length, -1):
        head = work.best_head[cycle]
        member = entered = work.first_member[cycle]
        best = _NONE
        while member:
            if member <= length:
                gain = scores[member, head] - work.best_score[member]
            else:
                gain = work.cycle_scores[member - length - 1, head] - work.best_score[member]
            if gain > best:
                best, entered = gain, member
            member = work.next_member[member]
        work.best_head[entered] = head


@helper
def resolve(scores: Array, single_root: bool, work: Workspace, heads: Array) -> None:
    """Fill `heads`, given each word's `best_head` and `best_score` in the workspace."""
    length = len(heads)
    for word in range(1, length + 1):
        work.root_gain[word] = scores[word, 0] - work.best_score[word]
        work.outermost[word] = work.component[word] = word
        work.chosen[word] = 0
    last, roots = length, 0
    for word in range(1, length + 1):
        node = word
        while node and work.root_gain[node] < 0:
            if _leave_root(scores, length, node, last + 1, work):
                node = last = last + 1
            else:
                node = 0
        if node:
            work.on_root[roots] = node
            roots += 1
    while single_root and roots > 1:
        cheapest = 0
        for index in range(1, roots):
            if work.root_gain[work.on_root[index]] <= work.root_gain[work.on_root[cheapest]]:
                cheapest = index
        if _leave_root(scores, length, work.on_root[cheapest], last + 1, work):
            work.on_root[cheapest] = last = last + 1
        else:
            roots -= 1
            work.on_root[cheapest] = work.on_root[roots]
    for index in range(roots):
        work.best_head[work.on_root[index]] = 0
    _expand(scores, length, last, work)
    for word in range(length):
        heads[word] = work.best_head[word + 1]


@helper
def decode(scores: Array, single_root: bool, work: Workspace, heads: Array) -> None:
    """Fill `heads` with the best tree under float32 `scores`. For use in other kernels."""
    length = len(heads)
    for word in range(1, length + 1):
        best, best_head = _NONE, 0
        for head in range(1, length + 1):
            if scores[word, head] > best and head != word:
                best, best_head = scores[word, head], head
        work.best_score[word], work.best_head[word] = best, best_head
    resolve(scores, single_root, work, heads)


@deferred_kernel(3_000_000)
def _decode_batch(scores: Array, single_root: bool) -> Array:
    sentences, length = scores.shape[0], scores.shape[1] - 1
    heads = np.empty((sentences, length), np.int32)
    work = new_workspace(length)
    for sentence in range(sentences):
        decode(scores[sentence], single_root, work, heads[sentence])
    return heads


def maximum_spanning_tree(scores: Array, single_root: bool = True) -> Array:
    """The heads `[..., n]` of the best trees under `scores[..., dependent, head]`.

    The last two axes have size n + 1, with the root first. Row 0 and the diagonal are ignored.
    Scores are taken in single precision and must be finite.
    """
    if scores.ndim < 2 or scores.shape[-1] != scores.shape[-2] or scores.shape[-1] < 2:
        raise ValueError("scores must end in two equal axes: the root and at least one word")
    size = scores.shape[-1]
    batch = np.require(scores, np.float32, ["C", "W"]).reshape(-1, size, size)
    if not np.isfinite(batch).all():
        raise ValueError("scores must be finite")
    return _decode_batch(batch, single_root).reshape(*scores.shape[:-2], size - 1)
