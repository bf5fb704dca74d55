"""Feature templates: conjunctions of a state's atoms, hashed to 64 bits."""

from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper
from xling.parsers.arc_eager import transitions as field
from xling.parsers.hashing import mix
from xling.treebank.tags import TAG_COUNT

FeatureSet = Literal["paper", "extended"]

# S0 and S1 are the tags on top of the stack, B0 to B3 those at the front of the buffer.
(
    S0, S1, B0, B1, B2, B3, S0_WORD, B0_WORD, B1_WORD, S0_HEAD_WORD,
    S0_HEAD, S0_LEFTMOST, S0_RIGHTMOST, B0_LEFTMOST, DISTANCE, HEADLESS, NOTHING,
) = range(17)  # fmt: skip
ATOMS = NOTHING + 1
_LONGEST = 6
_NO_WORD, _ROOT = TAG_COUNT, TAG_COUNT + 1

# What the tree so far looks like, after Zhang and Clark (2008) and Zhang and Nivre (2011).
_STRUCTURE = (S0_HEAD, S0_LEFTMOST, S0_RIGHTMOST, B0_LEFTMOST, DISTANCE, HEADLESS)
_STRUCTURAL = [
    *((atom, *tags) for atom in _STRUCTURE for tags in ((S0,), (B0,), (S0, B0))),
    *((*pair, S0, B0) for pair in combinations(_STRUCTURE, 2)),
    *((atom, S0, B0, other) for atom in _STRUCTURE[:4] for other in (S1, B1)),
]


class Templates(NamedTuple):
    """`atoms[template]`, padded with `NOTHING`. The first `over_tags` read only S0 to B3."""

    atoms: Array
    over_tags: int


def _subsets(atoms: tuple[int, ...], largest: int) -> list[tuple[int, ...]]:
    return [subset for size in range(largest + 1) for subset in combinations(atoms, size)]


def make_templates(features: FeatureSet, lexicalized: bool) -> Templates:
    """Every conjunction of the six tags; and one or two words with any of the tags S0 and B0."""
    templates = _subsets((S0, S1, B0, B1, B2, B3), _LONGEST)
    over_tags = len(templates)
    if lexicalized:
        words = _subsets((S0_WORD, B0_WORD, B1_WORD, S0_HEAD_WORD), 2)[1:]
        templates += [some + tags for some in words for tags in _subsets((S0, B0), 2)]
    if features == "extended":
        templates += _STRUCTURAL
    padded = [atoms + (NOTHING,) * (_LONGEST - len(atoms)) for atoms in templates]
    return Templates(np.array(padded, np.uint8), over_tags)


@helper
def _tag(tags: Array, word: int) -> int:
    if 0 < word <= len(tags):
        return int(tags[word - 1])
    return _ROOT if word == len(tags) + 1 else _NO_WORD


@helper
def _form(forms: Array, word: int) -> int:
    return int(forms[word - 1]) if 0 < word <= len(forms) else 0


@helper
def read_atoms(states: Array, index: int, tags: Array, forms: Array, atoms: Array) -> None:
    """Fill `atoms` with hashes, such that a template's key is the sum of its atoms."""
    state = states[index]
    top, following = state[field.TOP], state[field.NEXT]
    atoms[S0], atoms[S1] = _tag(tags, top), _tag(tags, states[state[field.BELOW], field.TOP])
    for ahead in range(4):
        atoms[B0 + ahead] = _tag(tags, following + ahead)
    atoms[S0_WORD], atoms[S0_HEAD_WORD] = _form(forms, top), _form(forms, state[field.TOP_HEAD])
    atoms[B0_WORD], atoms[B1_WORD] = _form(forms, following), _form(forms, following + 1)
    atoms[S0_HEAD] = _tag(tags, state[field.TOP_HEAD])
    atoms[S0_LEFTMOST] = _tag(tags, state[field.TOP_LEFTMOST])
    atoms[S0_RIGHTMOST] = _tag(tags, state[field.TOP_RIGHTMOST])
    atoms[B0_LEFTMOST] = _tag(tags, state[field.NEXT_LEFTMOST])
    atoms[DISTANCE] = min(following - top, 5) + (following - top > 10)
    atoms[HEADLESS] = min(state[field.HEADLESS], 3)
    atoms[NOTHING] = 0
    for atom in range(ATOMS):
        atoms[atom] = mix(atom + 1, atoms[atom])


@helper
def feature_key(templates: Templates, template: int, atoms: Array) -> int:
    """The feature's key, which is never 0."""
    key = 0
    for place in range(_LONGEST):
        key += atoms[templates.atoms[template, place]]
    return key | 1
