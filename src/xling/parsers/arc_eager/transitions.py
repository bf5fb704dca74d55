"""The arc-eager system (Nivre, 2008), with the root after the last word.

A state is one row of an array. It points to the state before it, and to the state in which the
second word of its stack was on top, so a beam shares its stacks and a step copies one row.
Every derivation has 2n steps, and no shift follows a reduce, so a tree has exactly one.
"""

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.arc_eager.projectivity import MARKS

SHIFT, REDUCE, LEFT_ARC = 0, 1, 2
RIGHT_ARC = LEFT_ARC + MARKS
ACTIONS = RIGHT_ARC + MARKS

# Words count from 1, and 0 means none. TOP and NEXT start the stack and the buffer.
(
    PREVIOUS, ACTION, TOP, BELOW, NEXT, HEADLESS,
    TOP_HEAD, TOP_LEFTMOST, TOP_RIGHTMOST, NEXT_LEFTMOST,
) = range(10)  # fmt: skip
FIELDS = 10


@helper
def start(states: Array) -> None:
    """Make row 0 the initial state."""
    for field in range(FIELDS):
        states[0, field] = 0
    states[0, NEXT] = 1


@helper
def allowed(state: Array, length: int, single_root: bool) -> tuple[bool, bool, bool, bool]:
    """Whether shift, reduce, left-arc and right-arc can still lead to a tree."""
    has_next = state[NEXT] <= length
    closing = single_root and state[NEXT] == length
    shift = has_next and state[ACTION] != REDUCE and not (closing and state[HEADLESS] != 0)
    right = has_next and state[TOP] != 0 and not (closing and state[HEADLESS] != 1)
    return shift, state[TOP_HEAD] != 0, state[TOP] != 0 and state[TOP_HEAD] == 0, right


@helper
def advance(states: Array, source: int, action: int, target: int) -> None:
    """Write to row `target` the state that `action` makes of row `source`."""
    old, new = states[source], states[target]
    new[PREVIOUS], new[ACTION] = source, action
    if action == SHIFT or action >= RIGHT_ARC:
        new[TOP], new[BELOW], new[NEXT] = old[NEXT], source, old[NEXT] + 1
        new[HEADLESS] = old[HEADLESS] + (action == SHIFT)
        new[TOP_HEAD] = 0 if action == SHIFT else old[TOP]
        new[TOP_LEFTMOST], new[TOP_RIGHTMOST], new[NEXT_LEFTMOST] = old[NEXT_LEFTMOST], 0, 0
    else:
        below = states[old[BELOW]]
        new[TOP], new[BELOW], new[NEXT] = below[TOP], below[BELOW], old[NEXT]
        new[HEADLESS] = old[HEADLESS] - (action != REDUCE)
        new[TOP_HEAD], new[TOP_LEFTMOST] = below[TOP_HEAD], below[TOP_LEFTMOST]
        new[TOP_RIGHTMOST] = old[TOP] if action == REDUCE else below[TOP_RIGHTMOST]
        new[NEXT_LEFTMOST] = old[NEXT_LEFTMOST] if action == REDUCE else old[TOP]


@helper
def oracle(states: Array, index: int, heads: Array, marks: Array) -> int:
    """The action that leads from a correct state toward the projective tree `heads`."""
    top, following = states[index, TOP], states[index, NEXT]
    if not top:
        return SHIFT
    if heads[top - 1] == following % (len(heads) + 1):
        return int(LEFT_ARC + marks[top - 1])
    if following > len(heads):
        return REDUCE
    if heads[following - 1] == top:
        return int(RIGHT_ARC + marks[following - 1])
    index = states[index, BELOW]
    while states[index, TOP]:
        deeper = states[index, TOP]
        if heads[following - 1] == deeper or heads[deeper - 1] == following:
            return REDUCE
        index = states[index, BELOW]
    return SHIFT


@helper
def read_tree(states: Array, index: int, heads: Array, marks: Array) -> None:
    """Fill `heads` and `marks` from the derivation that ends in row `index`."""
    while index:
        action, index = states[index, ACTION], states[index, PREVIOUS]
        top, following = states[index, TOP], states[index, NEXT]
        if action >= RIGHT_ARC:
            heads[following - 1], marks[following - 1] = top, action - RIGHT_ARC
        elif action >= LEFT_ARC:
            heads[top - 1], marks[top - 1] = following % (len(heads) + 1), action - LEFT_ARC


@helper
def family(action: int) -> int:
    """The action's index in what `allowed` returns."""
    return action if action < LEFT_ARC else 2 + (action >= RIGHT_ARC)


@kernel
def replay_oracle(heads: Array, marks: Array, single_root: bool) -> tuple[Array, Array]:
    """The heads and marks that the oracle's actions build for one sentence."""
    states = np.empty((2 * len(heads) + 1, FIELDS), np.int32)
    start(states)
    for step in range(2 * len(heads)):
        action = oracle(states, step, heads, marks)
        if not allowed(states[step], len(heads), single_root)[family(action)]:
            raise ValueError("the oracle cannot build this tree")
        advance(states, step, action, step + 1)
    built, built_marks = np.empty_like(heads), np.empty_like(marks)
    read_tree(states, 2 * len(heads), built, built_marks)
    return built, built_marks
