from itertools import combinations, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support import all_trees, is_tree, trees

from xling.decoding.constraints import FREE, attach_projectively, constrained_scores
from xling.decoding.labelling import BREACH, LabelRules, best_labels
from xling.decoding.marginals import arc_marginals
from xling.decoding.mst import maximum_spanning_tree

SEEDS = st.integers(0, 2**32)
TREES = st.integers(1, 5).flatmap(trees)


@given(TREES, SEEDS)
def test_best_tree_and_marginals_around_given_heads_equal_enumeration(tree, seed):
    rng, words = np.random.default_rng(seed), np.arange(1, len(tree) + 1)
    scores = rng.integers(-8, 8, (len(tree) + 1, len(tree) + 1)).astype(np.float32) / 4
    kept = np.where(rng.random(len(tree)) < 0.5, tree, FREE)
    candidates = all_trees(len(tree))
    candidates = candidates[((candidates == kept) | (kept == FREE)).all(1)]
    totals = scores[words, candidates].sum(1)

    heads = maximum_spanning_tree(constrained_scores(scores, kept))
    assert heads.tolist() in candidates.tolist()
    assert scores[words, heads].sum() == totals.max()
    expected = np.zeros(scores.shape)
    for candidate, weight in zip(candidates, np.exp(totals) / np.exp(totals).sum(), strict=True):
        expected[words, candidate] += weight
    np.testing.assert_allclose(arc_marginals(constrained_scores(scores, kept)), expected, atol=1e-4)


def crossing_words(heads):
    arcs = {word: sorted((word, head)) for word, head in enumerate(heads, 1)}
    return {
        word
        for pair in combinations(arcs, 2)
        for (a, b), (c, d) in [sorted(arcs[word] for word in pair)]
        if a < c < b < d
        for word in pair
    }


@given(st.integers(2, 12).flatmap(trees), SEEDS)
def test_marks_cross_no_arc_and_nothing_else_moves(tree, seed):
    rng, tree = np.random.default_rng(seed), np.array(tree)
    is_leaf = ~np.isin(np.arange(1, len(tree) + 1), tree) & (tree > 0)
    marks = is_leaf & (rng.random(len(tree)) < 0.8)
    scores = rng.normal(size=(1, len(tree) + 1, len(tree) + 1))
    (heads,) = attach_projectively(scores, tree[None], marks[None], np.full((1, len(tree)), FREE))
    assert is_tree(heads)
    assert heads[~marks].tolist() == tree[~marks].tolist()
    assert not marks[heads[marks] - 1].any()
    assert not crossing_words(heads) & set(np.flatnonzero(marks) + 1)


def test_mark_takes_the_best_head_that_it_can_reach():
    scores = np.zeros((1, 6, 6))
    scores[0, 3] = [0, 9, 1, 0, 2, 8]
    marks, free = np.array([[False, False, True, False, False]]), np.full((1, 5), FREE)
    assert attach_projectively(scores, np.array([[0, 4, 1, 1, 1]]), marks, free)[0, 2] == 4


def labelled_score(scores, tags, heads, rules, labels):
    breaches, filled = 0, set()
    for word, head in enumerate(heads):
        if head:
            kind = rules.classes[tags[head - 1], labels[head - 1]]
            slot = (head, rules.slots[labels[word]])
            breaches += int(rules.forbidden[kind, labels[word]]) + int(slot[1] and slot in filled)
            filled.add(slot)
    return scores[np.arange(len(heads)), labels].sum() - BREACH * breaches


@given(TREES, SEEDS)
def test_best_labels_equal_enumeration(tree, seed):
    rng = np.random.default_rng(seed)
    rules = LabelRules(
        rng.integers(3, size=(2, 4)), rng.random((3, 4)) < 0.4, np.array([0, 1, 1, 2])
    )
    scores, tags = rng.integers(20, size=(len(tree), 4)), rng.integers(2, size=len(tree))
    (labels,) = best_labels(scores[None], tags[None], np.array([tree]), rules)
    best = max(
        labelled_score(scores, tags, tree, rules, list(candidate))
        for candidate in product(range(4), repeat=len(tree))
    )
    assert labelled_score(scores, tags, tree, rules, labels) == best
