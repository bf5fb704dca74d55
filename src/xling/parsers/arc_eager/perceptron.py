"""The averaged perceptron with early update: Collins and Roark (2004), Zhang and Clark (2008)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.arc_eager.beam import Search, forget, new_search, step
from xling.parsers.arc_eager.features import FeatureSet, feature_key, make_templates, read_atoms
from xling.parsers.arc_eager.model import ArcEagerParser
from xling.parsers.arc_eager.projectivity import projectivize
from xling.parsers.arc_eager.transitions import ACTION, PREVIOUS, advance, oracle, start
from xling.parsers.arc_eager.weights import build_table, find_slot, home_slot
from xling.parsers.simd import SIMD_WIDTH, prefetch
from xling.treebank.corpus import Corpus

FEATURES, SENTENCES = range(2)


class Ledger(NamedTuple):
    """`lag` sums each update times its sentence's number, which gives the average at the end."""

    keys: Array
    lag: Array
    totals: Array  # of FEATURES and of SENTENCES so far


@helper
def has_room(search: Search, ledger: Ledger, length: int) -> bool:
    """Whether the table can take every feature of two derivations."""
    return bool(
        ledger.totals[FEATURES] + 4 * length * len(search.templates.atoms) <= len(ledger.keys)
    )


@helper
def _reward(search: Search, ledger: Ledger, action: int, sign: float) -> None:
    """Change one action's weights for the atoms at hand, in passes whose cache misses overlap."""
    slots, found, templates = search.table.slots, search.found, len(search.templates.atoms)
    for template in range(templates):
        found[template] = feature_key(search.templates, template, search.atoms)
        prefetch(slots, 2 * home_slot(slots, found[template]))
    for template in range(templates):
        key = found[template]
        slot = find_slot(slots, key)
        if not slots[slot, 0]:
            ledger.keys[ledger.totals[FEATURES]] = key
            ledger.totals[FEATURES] += 1
            slots[slot, 0], slots[slot, 1] = key, ledger.totals[FEATURES]
        found[template] = row = slots[slot, 1]
        prefetch(search.table.rows, row * SIMD_WIDTH)
        prefetch(ledger.lag, (row - 1) * SIMD_WIDTH + action)
    for template in range(templates):
        search.table.rows[found[template], action] += sign
        ledger.lag[found[template] - 1, action] += sign * ledger.totals[SENTENCES]


@kernel
def update(search: Search, ledger: Ledger, good: int, bad: int, tags: Array, forms: Array) -> None:
    """Move the weights toward one state's derivation and away from another's of equal length."""
    states = search.states
    while good != bad:
        for index, sign in ((good, 1.0), (bad, -1.0)):
            read_atoms(states, states[index, PREVIOUS], tags, forms, search.atoms)
            _reward(search, ledger, states[index, ACTION], sign)
        good, bad = np.int64(states[good, PREVIOUS]), np.int64(states[bad, PREVIOUS])  # type: ignore[assignment]
    forget(search)


@kernel
def _learn_trees(
    search: Search,
    ledger: Ledger,
    order: Array,
    offsets: Array,
    all_tags: Array,
    all_forms: Array,
    heads: Array,
    marks: Array,
) -> int:
    """Learn from the sentences in `order` while the table has room, and say how many that was."""
    states = search.states
    for done in range(len(order)):
        begin, end = offsets[order[done]], offsets[order[done] + 1]
        if not has_room(search, ledger, end - begin):
            return done
        tags, forms = all_tags[begin:end], all_forms[begin:end]
        start(states)
        # Numba would compile each callee once more for a literal.
        first, count, gold = 0 * done, 0 * done + 1, 0 * done
        for _ in range(2 * len(tags)):
            action = oracle(states, gold, heads[begin:end], marks[begin:end])
            first, count = first + count, step(search, first, count, first + count, tags, forms)
            index = first
            while index < first + count and (
                states[index, PREVIOUS] != gold or states[index, ACTION] != action
            ):
                index += 1
            if index == first + count:
                # The gold has left the beam: update now, then go on from it, so that the rest
                # of the sentence is learnt too.
                advance(states, gold, action, index)
                update(search, ledger, index, first, tags, forms)
                search.scores[index], first, count = 0.0, index, 1
            gold = index
        update(search, ledger, gold, first, tags, forms)
        ledger.totals[SENTENCES] += 1
    return len(order)


class Perceptron:
    """An arc-eager parser in training."""

    def __init__(
        self,
        *,
        lexicalized: bool = False,
        single_root: bool = True,
        features: FeatureSet = "extended",
        beam: int = 8,
    ) -> None:
        if beam < 1:
            raise ValueError("the beam must hold at least one state")
        self._settings = (single_root, lexicalized, features, beam)
        self._templates = make_templates(features, lexicalized, training=True)
        self._ledger = Ledger(
            np.zeros(0, np.int64), np.zeros((0, SIMD_WIDTH), np.float32), np.zeros(2, np.int64)
        )
        self._table = build_table(self._ledger.keys, self._ledger.lag)

    def _grow(self) -> None:
        keys, lag, totals = self._ledger
        used, spare = totals[FEATURES], max(len(keys), 1 << 16)
        self._table = build_table(
            keys[:used], self._table.rows[1 : used + 1], int(len(keys) - used) + spare
        )
        longer = np.zeros((len(keys) + spare, SIMD_WIDTH), np.float32)
        longer[:used] = lag[:used]
        self._ledger = Ledger(np.pad(keys, (0, spare)), longer, totals)

    def run(self, learn: Callable[..., int], corpus: Corpus, order: Array, *more: Array) -> None:
        """Call a kernel shaped like `_learn_trees`, growing the table until it has finished."""
        single_root, lexicalized, _, beam = self._settings
        if lexicalized:
            corpus.require("forms")
        while True:
            search = new_search(self._table, self._templates, single_root, beam, corpus.longest)
            columns = (corpus.offsets, corpus.tags, corpus.forms)
            order = order[learn(search, self._ledger, order, *columns, *more) :]
            if not len(order):
                return
            self._grow()

    def learn_trees(self, treebank: Corpus, epochs: int, seed: int = 1) -> None:
        """Learn from trees, shuffled anew in each epoch."""
        rng = np.random.default_rng(seed)
        order = np.concatenate([rng.permutation(len(treebank)) for _ in range(epochs)])
        self.run(_learn_trees, treebank, order, *projectivize(treebank))

    def parser(self) -> ArcEagerParser:
        """The parser with the weights averaged over all sentences so far."""
        keys, lag, (used, sentences) = self._ledger
        averaged = lag[:used].ravel() / -np.float32(max(sentences, 1))
        averaged += self._table.rows[1 : used + 1].ravel()
        cells = np.flatnonzero(averaged != 0).astype(np.int32)
        return ArcEagerParser(keys[:used].copy(), cells, averaged[cells], *self._settings)


def train_arc_eager(
    treebank: Corpus,
    *,
    epochs: int = 6,
    lexicalized: bool = False,
    single_root: bool = True,
    features: FeatureSet = "extended",
    beam: int = 8,
    seed: int = 1,
) -> ArcEagerParser:
    """Train on a treebank."""
    perceptron = Perceptron(
        lexicalized=lexicalized, single_root=single_root, features=features, beam=beam
    )
    perceptron.learn_trees(treebank, epochs, seed)
    return perceptron.parser()
