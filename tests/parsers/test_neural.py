import json
import zlib
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, is_tree, needs_shared, run, sentence, tag_lists, tagged_trees, ud_file

from xling.archive import load_archive
from xling.decoding.constraints import FREE
from xling.evaluation.attachment import uas
from xling.evaluation.calibration import calibration_error
from xling.experiments.config import Config
from xling.experiments.data.sheet import read_collection
from xling.parsers.neural.distributional import DistributionalFeatures
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.network import Network
from xling.parsers.neural.parser import Constraints, NeuralParser
from xling.parsers.neural.profile import tag_profile
from xling.parsers.neural.recipe import SHIPPED_RECIPE, Recipe
from xling.parsers.neural.training.examples import training_batches
from xling.parsers.neural.training.trainer import Training, train_network
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.features.morphology import features_id
from xling.treebank.features.shapes import shape_id
from xling.treebank.reader import read_treebank
from xling.treebank.tagsets.ud import DET, NOUN, RELATION_IDS, RELATIONS, TAGS

TORCH = "the reference is the optional PyTorch"


@pytest.fixture(scope="module")
def model():
    return NeuralModel.load()


@pytest.fixture(scope="module")
def format_1():
    return NeuralModel.load(ROOT / "models/neural/all-languages.npz")


def with_features(text, seed=1):
    rng = np.random.default_rng(seed)
    cells = ["_", "Case=Nom|Number=Sing", "Case=Acc|Number=Sing", "Number=Plur|Person=1"]
    features = np.array([features_id(cell) for cell in [*cells, "Person[psor]=1|Gender=Fem"]])
    return replace(text, features=rng.choice(features, text.words))


def test_numpy_inference_equals_pytorch_on_whole_words_and_padded_batches(model, sample):
    torch = pytest.importorskip("torch", reason=TORCH)
    from xling.parsers.neural.training.torch_network import TrainableNetwork

    twin = TrainableNetwork(len(model.sources), Recipe(**model.recipe)).eval()
    twin.adopt(model.weights)
    text, rng = with_features(sample("sov1").text()), np.random.default_rng(0)
    parser, length = NeuralParser(text, model), 9
    at = text.offsets[:-1][text.lengths == length][:4, None] + np.arange(length)
    words, heads = parser.words(text, at), rng.integers(length + 1, size=at.shape)
    probabilities = rng.dirichlet(np.ones(17), at.shape).astype(np.float32)
    language = [torch.tensor(one[None]).float() for one in (parser.profile, parser.source_weights)]
    padded = parser.words(text, at[:, :1] + np.arange(length + 3))
    with torch.no_grad():
        inputs = torch.from_numpy(np.pad(probabilities, ((0, 0), (0, 3), (0, 0))))
        lengths = torch.full((len(at),), length)
        expected = twin.encode(inputs, *language, padded, lengths)[:, : length + 1]
        arcs = twin.arc_scores(expected, words)
        labels = twin.label_scores(expected, torch.from_numpy(heads), words)

    network = model.network
    states = network.encode(
        network.embed(parser.profile, parser.source_weights), probabilities, words
    )
    np.testing.assert_allclose(network.arc_scores(states, words), arcs, atol=5e-3)
    np.testing.assert_allclose(network.label_scores(states, heads, words), labels, atol=5e-3)


def test_distributional_features_on_a_case_worked_by_hand():
    text = Corpus.from_tags([["DET", "NOUN"], ["DET", "NOUN"], ["NOUN", "VERB"]])
    forms = ["the", "dog", "the", "dog", "rain", "falls"]
    text = replace(text, forms=list(map(word_id, forms)), shapes=list(map(shape_id, forms)))
    described = DistributionalFeatures(text).describe(text, np.arange(6))
    # "dog" follows DET 2 times of 2, and nouns do 2 times of 3: (2 + 4 * 2/3) / (2 + 4) = 7/9.
    assert described[1, DET] == pytest.approx(4 * ((7 / 9) ** 0.5 - (2 / 3) ** 0.5), abs=1e-6)
    assert described[:, -4].tolist() == [1, 0, 1, 0, 0, 0]
    assert (
        not DistributionalFeatures(text.delexicalized())
        .describe(text.delexicalized(), np.arange(6))
        .any()
    )


@pytest.mark.parametrize("length", [1, 7, 30])
def test_numpy_inference_equals_pytorch(format_1, sample, length):
    model = format_1
    torch = pytest.importorskip("torch", reason=TORCH)
    from xling.parsers.neural.training.torch_network import TrainableNetwork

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


@pytest.mark.slow
def test_training_learns_and_resumes_to_the_same_weights(sample):
    sources = {name: sample(name) for name in ("svo1", "vso", "sov1")}
    recipe = replace(SHIPPED_RECIPE, words=40_000, stages=2, hidden=32, layers=1, batch_words=300)
    first, killed = train_network(sources, recipe), Training(sources, recipe)
    killed.run_stage(0)
    resumed = Training(sources, recipe, killed.checkpoint())
    resumed.run_stage(1)
    second = resumed.model()
    assert all(np.array_equal(first.weights[name], second.weights[name]) for name in first.weights)
    gold = sample("svo2", "test")
    assert uas(gold, NeuralParser(gold.text(), first).parse(gold.text())) > 55


def test_synthetic_languages_have_trees(sample):
    recipe = replace(SHIPPED_RECIPE, reordered=1, thinned=1, noisy=1)
    drawn = training_batches([sample(name) for name in ("svo1", "vso", "sov1")], recipe)
    for _, batch in zip(range(10), drawn, strict=False):
        assert all(map(is_tree, batch.heads))
        assert np.array_equal(batch.heads == 0, batch.labels == RELATION_IDS["root"])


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
    heads, labels, _ = NeuralParser(text, model).annotate(text)
    assert is_tree(heads)
    assert np.array_equal(heads == 0, labels == RELATION_IDS["root"])


@pytest.mark.parametrize(
    "tags", ["VERB", "NOUN NOUN ADJ", "PRON VERB NOUN ADP", "X ADV VERB PUNCT"]
)
def test_confidence_is_the_arcs_share_of_all_trees(model, tags):
    text = Corpus.from_tags([tags.split()])
    parser, words = NeuralParser(text, model), np.arange(1, text.words + 1)
    heads, _, confidence = parser.annotate(text, confidence=True)
    [(_, [scores])] = parser.arc_scores(text)
    trees = np.array(list(filter(is_tree, product(range(text.words + 1), repeat=text.words))))
    weights = np.exp(scores[words, trees].sum(1, np.float64) / model.temperature)
    np.testing.assert_allclose(confidence, weights @ (trees == heads) / weights.sum(), atol=1e-4)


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


@pytest.mark.parametrize("name", ["model", "format_1"])
@given(tree=tagged_trees(), seed=st.integers(0, 2**32))
def test_given_heads_and_labels_never_change(request, name, tree, seed):
    rng = np.random.default_rng(seed)
    labels = np.where(tree.heads == 0, RELATION_IDS["root"], rng.integers(33, size=tree.words))
    kept = Constraints(
        *(np.where(rng.random(tree.words) < 0.6, c, FREE) for c in (tree.heads, labels))
    )
    parser = NeuralParser(tree.text(), request.getfixturevalue(name))
    found = parser.annotate(tree.text(), constraints=kept)
    assert is_tree(found.heads)
    assert np.array_equal(found.heads == 0, found.labels == RELATION_IDS["root"])
    for wanted, column in zip(kept, found, strict=False):
        assert column[wanted != FREE].tolist() == wanted[wanted != FREE].tolist()


@pytest.mark.slow
def test_trees_of_any_tags_pass_level_3_of_the_validator(model, write):
    rng = np.random.default_rng(0)
    common = [*TAGS, *["NOUN", "PUNCT", "ADP", "PRON"] * 2]
    sentences = [["VERB", *rng.choice(common, rng.integers(1, 25))] for _ in range(150)]
    text = Corpus.from_tags([rng.permutation(tags).tolist() for tags in sentences])
    heads, labels, _ = NeuralParser(text, model).annotate(text)
    lines = []
    for number, span in enumerate(text.spans()):
        rows = zip(text.tags[span], heads[span], labels[span], strict=True)
        lines += [f"# sent_id = {number}", "# text = " + " ".join("w" * len(heads[span]))]
        for word, (tag, head, label) in enumerate(rows, 1):
            lines.append(f"{word}\tw\t_\t{TAGS[tag]}\t_\t_\t{head}\t{RELATIONS[label]}\t_\t_")
        lines.append("")
    path = write("\n".join(lines) + "\n")
    assert "PASSED" in run("udvalidate", "--lang", "ud", "--level", "3", path).stderr


# CRC-32 of the heads and labels that commit 1a7fc91 gave with each of its networks.
RELEASED_TREES = {
    "all-languages": 2837647363,
    "fold-1": 2002764056,
    "fold-2": 834024222,
    "fold-3": 998622542,
    "fold-4": 3131459441,
    "fold-5": 1859455958,
}


@pytest.mark.parametrize("name", RELEASED_TREES)
def test_format_1_models_give_the_trees_that_they_gave(sample, name):
    path, text = ROOT / f"models/neural/{name}.npz", sample("mixed", "test", 30).text()
    heads, labels, _ = NeuralParser(text, NeuralModel.load(path)).annotate(text)
    assert json.loads(np.load(path)["__header__"].tobytes())["format"] == 1
    assert zlib.crc32(bytes([*heads, *labels])) == RELEASED_TREES[name]


def test_shipped_weights_are_small_and_come_from_the_sources_alone(model):
    sheet = read_collection(ROOT / "workflow/collections/ud-wide.tsv")
    assert BUILT_IN.stat().st_size < 15e6
    assert set(model.sources) == {row.language for row in sheet.entries if row.group == "source"}
    assert Recipe(**model.recipe) == SHIPPED_RECIPE
    assert load_archive(BUILT_IN).meta["provenance"]["licence"] == "CC-BY-SA-4.0"


def test_each_fold_lacks_its_targets(format_1):
    model = format_1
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
