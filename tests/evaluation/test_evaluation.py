import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, bootstrap

from xling.evaluation.attachment import scored_words
from xling.evaluation.calibration import calibration_error, confident_half
from xling.evaluation.significance import interval, interval_of_mean, mcnemar, resample
from xling.experiments.report.claims import verdict
from xling.treebank.corpus import Corpus


@given(st.integers(1, 3000), st.integers(0, 3000), st.integers(0, 50))
def test_mcnemar_agrees_with_scipy(wins, losses, ties):
    first = np.repeat([True, False, True], [wins, losses, ties])
    second = np.repeat([False, True, True], [wins, losses, ties])
    expected = binomtest(wins, wins + losses).pvalue
    assert mcnemar(first, second) == pytest.approx(expected, rel=1e-6, abs=1e-200)


def test_paired_bootstrap_agrees_with_scipy():
    rng = np.random.default_rng(0)
    lengths = rng.integers(3, 30, 300)
    first = rng.binomial(lengths, 0.7)
    second = np.maximum(first - rng.binomial(2, 0.2, 300), 0)
    scores = resample(np.stack([first, second]), lengths, 4000, rng)
    expected = bootstrap(
        (first, second, lengths),
        lambda a, b, n, axis: 100 * (a - b).sum(axis) / n.sum(axis),
        paired=True,
        method="percentile",
        n_resamples=4000,
        random_state=rng,
    ).confidence_interval
    assert interval(scores[0] - scores[1]) == pytest.approx(tuple(expected), abs=0.04)


def test_short_sentences_are_counted_without_their_punctuation():
    counted = scored_words(Corpus.from_tags([["NOUN"] * 10 + ["PUNCT"], ["NOUN"] * 11]))
    totals = {name: words.sum() for name, words in counted.items()}
    assert totals == {"uas": 22, "uas_nopunct": 21, "uas_short": 10}


def test_calibration_on_a_case_worked_by_hand():
    confidence, correct = np.array([0.95, 0.95, 0.25, 0.25]), np.array([True, True, True, False])
    assert calibration_error(confidence, correct) == pytest.approx((0.05 + 0.25) / 2)
    assert confident_half(confidence, correct) == 100


@pytest.mark.parametrize(
    ("low", "high", "comparable", "expected"),
    [
        (0.1, 2, False, "holds"),
        (-2, -0.1, False, "does not hold"),
        (-1, 1, False, "no significant difference"),
        (0.2, 0.9, True, "holds"),
        (1.5, 3, True, "does not hold"),
    ],
)
def test_verdict_follows_the_interval(low, high, comparable, expected):
    assert verdict(low, high, comparable) == expected


def test_interval_over_languages_agrees_with_scipy():
    gains = np.random.default_rng(1).exponential(3, 30) - 2
    expected = bootstrap((gains,), np.mean, method="percentile", random_state=2).confidence_interval
    assert interval_of_mean(gains, 0.05, np.random.default_rng(3)) == pytest.approx(
        expected, abs=0.1
    )
