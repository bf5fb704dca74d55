from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from support import ROOT, is_tree, needs_shared, sentence, tag_lists, tagged_trees, ud_file

from xling.evaluation.attachment import uas
from xling.evaluation.calibration import calibration_error
from xling.experiments.config import Config
from xling.parsers.neural.lessons import lessons
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.network import Network
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import Recipe
from xling.treebank.reader import read_treebank
from xling.treebank.tags import NOUN, RELATION_IDS

TORCH = "training needs the optional PyTorch"


@pytest.fixture(scope="module")
def model():
    return NeuralModel.load()


@pytest.mark.parametrize("length", [1, 7, 30])
def test_numpy_inference_equals_pytorch(model, sample, length):
    torch = pytest.importorskip("torch", reason=TORCH)
    from xling.parsers.neural.trainable import TrainableNetwork

    twin = TrainableNetwork(len(model.sources), Recipe(**model.recipe)).eval()
    weights = {name: torch.tensor(value).float() for name, value in model.weights.items()}
    twin.mean_profile = weights.pop("mean_profile")
    twin.load_state_dict(weights)
    rng = np.random.default_rng(length)
    tags, heads = rng.integers(17, size=(3, length)), rng.integers(length + 1, size=(3, length))
    profile = tag_profile(sample("sov1"))
    shares = rng.dirichlet(np.ones(len(model.sources))).astype(np.float32)
    with torch.no_grad():
        inputs = (tags, heads, np.stack([profile] * 3), np.stack([shares] * 3))
        arcs, labels = twin(*map(torch.from_numpy, inputs))

    network = Network(model.weights)
    states = network.encode(network.embed(profile, shares), tags)
    np.testing.assert_allclose(network.arc_scores(states), arcs, atol=2e-3)
    np.testing.assert_allclose(network.label_scores(states, heads), labels, atol=2e-3)


def test_training_learns_and_repeats_itself(sample):
    pytest.importorskip("torch", reason=TORCH)
    from xling.parsers.neural.training import train_network

    sources = {name: sample(name) for name in ("svo1", "vso", "sov1")}
    recipe = Recipe(words=40_000, hidden=32, layers=1, batch_words=300)
    first, second = (train_network(sources, recipe) for _ in range(2))
    assert all(np.array_equal(first.weights[name], second.weights[name]) for name in first.weights)
    gold = sample("svo2", "test")
    assert uas(gold, NeuralParser(gold.text(), first).parse(gold.text())) > 55


def test_invented_languages_have_trees(sample):
    recipe = replace(Recipe(), reordered=1, thinned=1, noisy=1)
    drawn = lessons([sample(name) for name in ("svo1", "vso", "sov1")], recipe)
    for _, lesson in zip(range(10), drawn, strict=False):
        assert all(map(is_tree, lesson.heads))
        assert np.array_equal(lesson.heads == 0, lesson.labels == RELATION_IDS["root"])


def test_trees_do_not_depend_on_batching_or_threads(model, sample):
    text = sample("mixed", "test").text()
    parser = NeuralParser(text, model)
    together = parser.annotate(text, confidence=True)
    for options in ({"batch_words": 1}, {"batch_words": 50, "threads": 2}):
        apart = parser.annotate(text, confidence=True, **options)
        assert apart.heads.tolist() == together.heads.tolist()
        assert apart.labels.tolist() == together.labels.tolist()
        np.testing.assert_allclose(apart.confidence, together.confidence, atol=1e-3)


@given(tags=tag_lists())
def test_one_sentence_alone_gets_a_labelled_tree(model, tags):
    text = sentence(tags)
    heads, labels, confidence = NeuralParser(text, model).annotate(text, confidence=True)
    assert is_tree(heads)
    assert np.array_equal(heads == 0, labels == RELATION_IDS["root"])
    assert np.all((confidence >= 0) & (confidence <= 1))


@given(tree=tagged_trees())
def test_another_parsers_trees_are_labelled_and_kept(model, tree):
    heads, labels, _ = NeuralParser(tree, model).annotate(tree.text(), tree.heads)
    assert heads.tolist() == tree.heads.tolist()
    assert np.array_equal(heads == 0, labels == RELATION_IDS["root"])


def test_sentence_of_a_thousand_words_is_parsed(model):
    text = sentence([NOUN] * 1000)
    heads, _, confidence = NeuralParser(text, model).annotate(text, confidence=True)
    assert is_tree(heads)
    assert np.isfinite(confidence).all()


def test_shipped_weights_are_small_and_each_fold_lacks_its_targets(model):
    assert BUILT_IN.stat().st_size < 5e6
    assert len(model.sources) == 30
    for number, fold in enumerate(Config().neural.folds, 1):
        sources = NeuralModel.load(ROOT / f"models/neural/fold-{number}.npz").sources
        assert set(model.sources) - set(sources) == set(fold)


@needs_shared
def test_unseen_language_is_parsed_well_and_with_honest_confidence():
    fold = NeuralModel.load(ROOT / "models/neural/fold-3.npz")
    gold = read_treebank(ud_file("Hebrew-HTB", "test"))
    heads, _, confidence = NeuralParser(gold.text(), fold).annotate(gold.text(), confidence=True)
    assert "he" not in fold.sources
    assert uas(gold, heads) > 70
    assert calibration_error(confidence, heads == gold.heads) < 0.08
