import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import all_trees, is_tree

from xling.decoding.marginals import arc_marginals
from xling.decoding.mst import maximum_spanning_tree

SEEDS = st.integers(0, 2**32)


def tree_scores(scores, heads):
    return scores[np.arange(1, len(scores)), heads].sum(-1)


@pytest.mark.parametrize("single_root", [True, False])
@pytest.mark.parametrize("levels", [1, 2, 3, 1000], ids=lambda levels: f"{levels} score levels")
def test_decoder_finds_the_best_of_all_trees(single_root, levels):
    rng = np.random.default_rng(levels)
    for length in range(1, 6):
        batch = rng.integers(levels, size=(100, length + 1, length + 1)) - levels // 2
        for scores, heads in zip(batch, maximum_spanning_tree(batch, single_root), strict=True):
            assert is_tree(heads, single_root)
            best = tree_scores(scores, all_trees(length, single_root)).max()
            assert tree_scores(scores, heads) == best


@given(st.integers(6, 16), SEEDS)
def test_decoder_agrees_with_networkx_on_longer_sentences(length, seed):
    scores = np.random.default_rng(seed).integers(1, 500, size=(length + 1, length + 1))
    graph = nx.DiGraph()
    for word in range(1, length + 1):
        others = (head for head in range(length + 1) if head != word)
        graph.add_weighted_edges_from((head, word, scores[word, head]) for head in others)
    best = nx.maximum_spanning_arborescence(graph).size("weight")
    assert tree_scores(scores, maximum_spanning_tree(scores, False)) == best


@pytest.mark.parametrize("scores", [np.full((3, 3), np.nan), np.zeros((3, 4)), np.zeros((1, 1))])
def test_decoder_refuses_unusable_scores(scores):
    with pytest.raises(ValueError, match="scores must"):
        maximum_spanning_tree(scores)


@given(st.integers(1, 5), st.booleans(), st.sampled_from([0.1, 1, 4]), SEEDS)
def test_marginals_equal_enumeration(length, single_root, spread, seed):
    scores = np.random.default_rng(seed).normal(0, spread, (length + 1, length + 1))
    candidates = all_trees(length, single_root)
    weights = np.exp(tree_scores(scores, candidates))
    expected = np.zeros_like(scores)
    for heads, weight in zip(candidates, weights / weights.sum(), strict=True):
        expected[np.arange(1, length + 1), heads] += weight
    np.testing.assert_allclose(arc_marginals(scores, single_root), expected, atol=1e-5)


def test_marginals_stay_probabilities_when_the_best_arcs_form_cycles():
    scores = np.zeros((41, 41))
    scores[np.arange(1, 41), ((np.arange(40) ^ 1) + 1)] = 500
    np.testing.assert_allclose(arc_marginals(scores)[1:].sum(1), 1, atol=1e-3)
