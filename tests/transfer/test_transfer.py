from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cosine, jensenshannon
from support import all_trees, sentence, trees

from xling.evaluation.attachment import uas
from xling.methods import METHODS
from xling.parsers.first_order.mira import train_first_order
from xling.transfer.combination import combine_trees
from xling.transfer.from_sources import Transfer
from xling.transfer.interpolation import interpolate
from xling.transfer.similarity import MEASURES, klcpos3
from xling.transfer.sources import Source
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights, ngram_counts
from xling.treebank.sample import ORDERS


def test_klcpos3_on_a_case_worked_by_hand():
    # Target: #DN twice, DNV, NV#, DN#. Source: #DN, DNV, NV# twice, #NV; DN# joins it with 1.
    target = Corpus.from_tags([["DET", "NOUN", "VERB"], ["DET", "NOUN"]])
    source = Corpus.from_tags([["DET", "NOUN", "VERB"], ["NOUN", "VERB"]])
    expected = 2 / 5 * log(12 / 5) + 2 * (1 / 5 * log(6 / 5)) + 1 / 5 * log(3 / 5)
    assert klcpos3(target, source) == pytest.approx(expected)


def test_weights_follow_the_inverse_fourth_power_and_stay_finite():
    np.testing.assert_allclose(inverse_power_weights(np.array([0.5, 1.0])), [16 / 17, 1 / 17])
    np.testing.assert_allclose(inverse_power_weights(np.array([0.0, 0.3])), [1, 0], atol=1e-12)


def test_rival_measures_agree_with_scipy(sample):
    target, source = (ngram_counts(sample(name)) for name in ("svo1", "sov1"))
    assert MEASURES["js"].compare(target, source[None]) == pytest.approx(
        jensenshannon(target, source) ** 2
    )
    assert MEASURES["cosine"].compare(target, source[None]) == pytest.approx(
        1 - cosine(target, source)
    )


@given(st.lists(st.tuples(trees(4), st.integers(1, 5)), min_size=1, max_size=6))
def test_combined_tree_has_the_most_votes_of_all_trees(ballots):
    parses, weights = map(np.array, zip(*ballots, strict=True))
    combined = combine_trees(sentence([0] * 4), parses, weights)
    votes = [(parses == heads).sum(1) @ weights for heads in (combined, *all_trees(4))]
    assert votes[0] == max(votes)


@pytest.mark.parametrize(
    ("normalization", "scale"),
    [("sd", np.std), ("l1", lambda w: np.abs(w).sum()), ("none", lambda w: 1)],
)
def test_interpolated_scores_are_the_weighted_sum_of_scores(sample, normalization, scale):
    parsers, text = [train_first_order(sample(name)) for name in ("svo1", "sov1")], sample("vso")
    weights = np.array([0.7, 0.3])
    expected = sum(
        weight * parser.arc_scores(text, 0) / scale(parser.weights)
        for parser, weight in zip(parsers, weights, strict=True)
    )
    found = interpolate(parsers, weights, normalization).arc_scores(text, 0)
    np.testing.assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max())


def test_similarity_picks_the_source_with_the_same_word_order(sample):
    sources = [
        Source(name, "S", ngram_counts(sample(name)), lambda n=name: train_first_order(sample(n)))
        for name in ORDERS
        if name != "sov2"
    ]
    gold = sample("sov2", "test")
    transfer = Transfer(sources, gold.text())
    scores = {
        name: uas(gold, METHODS[name](transfer).parse(gold.text()))
        for name in ("tree-S-S-S", "weighted-tree-S", "interpolation-S", "weighted-interpolation-S")
    }
    assert transfer.selected("S").name == "sov1"
    assert scores["weighted-tree-S"] > scores["tree-S-S-S"] + 5
    assert scores["weighted-interpolation-S"] > scores["interpolation-S"] + 5
