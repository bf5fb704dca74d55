"""Small texts compile nothing, and get what the kernels would give."""

import numpy as np
import pytest
from support import ROOT, run

from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.tagging.tagger import train_tagger
from xling.treebank.strings import Strings

MODELS = ["src/xling/parsers/neural/weights.npz", "models/neural/fold-1.npz"]


def test_a_partly_tagged_text_compiles_nothing_and_gives_the_same_bytes(write, tmp_path):
    path = write("The/DET dog/NOUN barks/VERB ./PUNCT\nThe/DET cat sleeps/VERB ./PUNCT\n")
    cold = run("xling", "parse", path, "--confidence", XLING_CACHE=tmp_path / "cache")
    assert not list((tmp_path / "cache").rglob("*.nbi"))
    assert "compiling" not in cold.stderr
    assert cold.stdout == run("xling", "parse", path, "--confidence").stdout


@pytest.mark.slow
@pytest.mark.parametrize("path", [*MODELS, "tests/released/d6e3fba-learnt.npz"])
def test_numpy_and_python_parse_as_the_kernels_do(sample, monkeypatch, path):
    text, model = sample("svo2", "test", 30).text(), NeuralModel.load(ROOT / path)
    noisy = np.random.default_rng(1).dirichlet(np.ones(17), text.words).astype(np.float32)
    probabilities = (noisy + np.eye(17, dtype=np.float32)[text.tags]) / 2

    def parses():
        parser = NeuralParser(text, model)
        given = (None, probabilities)
        return [parser.annotate(text, confidence=True, tag_probabilities=one) for one in given]

    monkeypatch.setattr("xling.jit.worth_compiling", lambda size, least: False)
    plain = parses()
    monkeypatch.undo()
    monkeypatch.setenv("XLING_COMPILE", "always")
    for first, second in zip(plain, parses(), strict=True):
        assert np.array_equal(first.heads, second.heads)
        assert np.array_equal(first.labels, second.labels)
        np.testing.assert_allclose(first.confidence, second.confidence, atol=2e-3)


@pytest.mark.slow
def test_numpy_trains_the_tagger_that_the_kernels_do(sample, monkeypatch):
    gold = sample("svo1", "train", 60)
    gold = gold.with_feats(
        Strings.of(f"Vowel={form[-2:-1].upper()}" for form in gold.written.cells())
    )
    hidden = np.random.default_rng(1).random(gold.words) < 0.4
    text, trigrams = gold.without_tags(hidden), NeuralModel.load().trigrams
    plain = train_tagger(text, trigrams).tag(text)
    monkeypatch.setenv("XLING_COMPILE", "always")
    compiled = train_tagger(text, trigrams).tag(text)
    assert np.abs(plain.probabilities - compiled.probabilities)[hidden].sum(1).mean() < 0.05
    assert np.equal(plain.feats.cells(), compiled.feats.cells())[hidden].mean() > 0.93
