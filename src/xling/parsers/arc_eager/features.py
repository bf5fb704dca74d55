"""Feature templates: conjunctions of a state's atoms, hashed to 64 bits."""

from itertools import combinations, groupby
from typing import Literal, NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper
from xling.parsers.arc_eager import transitions as field
from xling.parsers.hashing import mix
from xling.treebank.corpus import offsets_of
from xling.treebank.tagsets.ud import TAG_COUNT

FeatureSet = Literal["paper", "extended"]

# S0 and S1 are the tags on top of the stack, B0 to B3 those at the front of the buffer.
(
    S0, S1, B0, B1, B2, B3, S0_WORD, B0_WORD, B1_WORD, S0_HEAD_WORD,
    S0_HEAD, S0_LEFTMOST, S0_RIGHTMOST, B0_LEFTMOST, DISTANCE, HEADLESS, NOTHING,
) = range(17)  # fmt: skip
ATOMS = NOTHING + 1
_LONGEST = 6
_WORDS = (S0_WORD, B0_WORD, B1_WORD, S0_HEAD_WORD)
# In training, each update makes the remembered sums wrong, so few are ever of use.
_MEMO_IN_TRAINING, _MEMO_IN_PARSING = 1 << 10, 1 << 16
Template = tuple[int, ...]
_NO_WORD, _ROOT = TAG_COUNT, TAG_COUNT + 1

# What the tree so far looks like, after Zhang and Clark (2008) and Zhang and Nivre (2011).
_STRUCTURE = (S0_HEAD, S0_LEFTMOST, S0_RIGHTMOST, B0_LEFTMOST, DISTANCE, HEADLESS)
_STRUCTURAL = [
    *((atom, *tags) for atom in _STRUCTURE for tags in ((S0,), (B0,), (S0, B0))),
    *((*pair, S0, B0) for pair in combinations(_STRUCTURE, 2)),
    *((atom, S0, B0, other) for atom in _STRUCTURE[:4] for other in (S1, B1)),
]


class Group(NamedTuple):
    """Templates that are summed together."""

    templates: list[Template]
    continues: bool


class Templates(NamedTuple):
    """`atoms[template]`, padded with `NOTHING`. The first `over_tags` read only S0 to B3.

    Templates are scored in groups, whose sums are remembered for states that agree on their atoms.
    """

    atoms: Array
    over_tags: int
    grouped: Array  # `atoms` again, in the order of the groups
    bounds: Array  # group `g` is `grouped[bounds[g] : bounds[g + 1]]`
    continues: Array  # whether a group's sum starts from that of the group before it
    read_by_group: Array  # [group, atom]: -1, which masks nothing, where its sum reads the atom
    memo_size: int


def _subsets(atoms: tuple[int, ...], largest: int) -> list[tuple[int, ...]]:
    return [subset for size in range(largest + 1) for subset in combinations(atoms, size)]


def _padded(templates: list[Template]) -> Array:
    return np.array([atoms + (NOTHING,) * (_LONGEST - len(atoms)) for atoms in templates], np.uint8)


def _groups_for_parsing(over_tags: list[Template], rest: list[Template]) -> list[Group]:
    """Averaged weights round, so the templates keep their order, and ties fall the same way."""
    groups = [Group(over_tags, continues=False)]
    for _, run in groupby(rest, lambda atoms: (_reads_words(atoms), S1 in atoms or B1 in atoms)):
        groups.append(Group(list(run), continues=len(groups) > 1))
    return groups


def _reads_words(atoms: Template) -> bool:
    return any(atom in _WORDS for atom in atoms)


def _groups_for_training(templates: list[Template]) -> list[Group]:
    """Weights in training are whole numbers, whose sum is exact in any order."""
    groups: dict[object, list[Template]] = {}
    for atoms in templates:
        groups.setdefault(_what_varies(atoms), []).append(atoms)
    return [Group(members, continues=False) for members in groups.values()]


def _what_varies(atoms: Template) -> tuple[object, ...]:
    """Templates belong together if the states of a beam tend to differ in them together."""
    if _reads_words(atoms):
        return "words", S0_HEAD_WORD in atoms
    if any(atom in _STRUCTURE for atom in atoms):
        around_top = any(atom in (S0_HEAD, S0_LEFTMOST, S0_RIGHTMOST) for atom in atoms)
        return "structure", HEADLESS in atoms, S1 in atoms or B0_LEFTMOST in atoms, around_top
    return "tags", S0 in atoms, S1 in atoms


def make_templates(features: FeatureSet, lexicalized: bool, training: bool = False) -> Templates:
    """Every conjunction of the six tags; and one or two words with any of the tags S0 and B0."""
    over_tags, rest = _subsets((S0, S1, B0, B1, B2, B3), _LONGEST), []
    if lexicalized:
        rest += [some + tags for some in _subsets(_WORDS, 2)[1:] for tags in _subsets((S0, B0), 2)]
    if features == "extended":
        rest += _STRUCTURAL
    groups = (
        _groups_for_training(over_tags + rest) if training else _groups_for_parsing(over_tags, rest)
    )
    read = np.zeros((len(groups), ATOMS), np.int64)
    for index, group in enumerate(groups):
        if group.continues:
            read[index] = read[index - 1]
        read[index, [atom for atoms in group.templates for atom in atoms]] = -1
    return Templates(
        _padded(over_tags + rest),
        len(over_tags),
        _padded([atoms for group in groups for atoms in group.templates]),
        offsets_of([len(group.templates) for group in groups]),
        np.array([group.continues for group in groups]),
        read,
        _MEMO_IN_TRAINING if training else _MEMO_IN_PARSING,
    )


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
def key_of(templates: Array, template: int, atoms: Array) -> int:
    """The key of a row of `Templates.atoms` or `Templates.grouped`. It is never 0."""
    key = 0
    for place in range(_LONGEST):
        key += atoms[templates[template, place]]
    return key | 1


@helper
def feature_key(templates: Templates, template: int, atoms: Array) -> int:
    """The feature's key, which is never 0."""
    return key_of(templates.atoms, template, atoms)
