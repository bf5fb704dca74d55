"""Both NumPy networks, and the optimizer, against PyTorch."""

from dataclasses import replace

import numpy as np
import pytest

from xling.parsers.neural.network import Network
from xling.parsers.neural.profile import PROFILE_WIDTH
from xling.parsers.neural.recipe import SHIPPED_RECIPE, Recipe
from xling.parsers.neural.training.autodiff import IGNORED, cross_entropy
from xling.parsers.neural.training.forward import ForwardPass, Inputs
from xling.parsers.neural.training.optimizer import Adam
from xling.parsers.neural.training.weights import initial_weights
from xling.parsers.neural.words import Words
from xling.treebank.features.morphology import feature_rows

torch = pytest.importorskip("torch", reason="the reference is the optional PyTorch")

SOURCES, SUBTYPES, ENTRIES = 3, 4, 6
WHOLE_WORD = replace(SHIPPED_RECIPE, hidden=12, source_vectors=True)
RECIPES = {
    "whole word": WHOLE_WORD,
    "switched off": replace(WHOLE_WORD, profile=False, habits=False, agreement=False, layers=1),
    "tags alone": Recipe(hidden=12, layers=3),
}


def reference(recipe, rng):
    """PyTorch's network, with no weight at zero but the rows that stand for an absence."""
    from xling.parsers.neural.training.torch_network import TrainableNetwork

    learnt = (SUBTYPES, ENTRIES) if recipe.whole_word else ()
    network = TrainableNetwork(SOURCES, recipe, *learnt).eval()
    weights = {name: rng.normal(0, 0.15, one.shape) for name, one in network.export().items()}
    if learnt:
        weights["word_vectors"][0] = weights["feature_vectors"][feature_rows(np.array(0))] = 0
    network.adopt(weights)
    return network


def random_words(count, rng):
    return Words(
        features=rng.integers(1 << 60, size=count),
        shapes=rng.integers(20, size=count),
        distributional=rng.normal(size=(count, 164)).astype(np.float32),
        traits=rng.integers(3, size=(count, 2, 8)).astype(np.int32),
        entries=rng.integers(1 + ENTRIES, size=(count, 3)),
    )


def random_inputs(recipe, lengths, languages, soft_tags, rng):
    count = sum(lengths)
    tags = rng.dirichlet(np.ones(17), count).astype(np.float32)
    return Inputs(
        np.array(lengths),
        tags if soft_tags else tags.argmax(1),
        rng.random((languages, 17, PROFILE_WIDTH), np.float32),
        rng.dirichlet(np.ones(SOURCES), languages).astype(np.float32),
        random_words(count, rng) if recipe.whole_word else None,
    )


def reference_scores(network, inputs, heads):
    """Each sentence alone, so that the reference pads nothing."""
    for index, end in enumerate(np.cumsum(inputs.lengths)):
        own, language = slice(end - inputs.lengths[index], end), [index % len(inputs.profiles)]
        arrays = inputs.tags[None, own], heads[None, own]
        arrays += inputs.profiles[language], inputs.source_weights[language]
        words = inputs.words and Words(*(column[None, own] for column in inputs.words))
        yield own, *network(*map(torch.from_numpy, arrays), words)


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
@pytest.mark.parametrize(
    ("lengths", "languages", "soft_tags"),
    [([4, 1, 12, 4, 7], 1, True), ([5, 5, 5], 3, False), ([1], 1, False)],
)
def test_gradients_equal_pytorchs(recipe, lengths, languages, soft_tags):
    from xling.parsers.neural.training.torch_network import without_loops

    rng = np.random.default_rng(len(lengths))
    network = reference(recipe, rng)
    inputs = random_inputs(recipe, lengths, languages, soft_tags, rng)
    trees = np.concatenate([rng.integers(np.arange(1, length + 1)) for length in lengths])
    heads = np.where(np.arange(len(trees)) % 5 == 4, IGNORED, trees)
    labels, subtypes = rng.integers(-1, 37, len(trees)), rng.integers(SUBTYPES, size=len(trees))

    def summed(scores, targets):
        return torch.nn.functional.cross_entropy(
            scores, torch.from_numpy(targets), ignore_index=IGNORED, reduction="sum"
        )

    expected = 0
    for own, arcs, relations in reference_scores(network, inputs, trees):
        expected += summed(without_loops(arcs)[0], heads[own])
        expected += summed(relations[0, :, :37], labels[own])
        if recipe.whole_word:
            expected += summed(relations[0, :, 37:], subtypes[own])
    expected.backward()

    weights = {name: value.detach().numpy() for name, value in network.named_parameters()}
    weights["mean_profile"] = network.mean_profile.numpy()
    forward = ForwardPass(weights, recipe, inputs, 0, rng)
    label_scores, subtype_scores = forward.label_scores(trees)
    loss = forward.arc_loss(heads) + cross_entropy(label_scores, labels)
    if recipe.whole_word:
        loss += cross_entropy(subtype_scores, subtypes)
    found = forward.gradients(loss)
    assert loss.data == pytest.approx(expected.item(), rel=1e-5)
    wanted = {name: one.grad for name, one in network.named_parameters() if one.grad is not None}
    assert found.keys() == wanted.keys()
    for name, gradient in wanted.items():
        assert found[name].dtype == np.float32
        np.testing.assert_allclose(found[name], gradient, atol=2e-4, rtol=1e-4, err_msg=name)


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_the_fast_network_equals_pytorch_with_word_vectors_and_subtypes(recipe):
    rng = np.random.default_rng(0)
    twin, inputs = reference(recipe, rng), random_inputs(recipe, [9], 1, True, rng)
    heads = rng.integers(10, size=9)
    with torch.no_grad():
        [(_, arcs, labels)] = reference_scores(twin, inputs, heads)

    network = Network({name: value.numpy() for name, value in twin.export().items()})
    words = inputs.words and Words(*(column[None] for column in inputs.words))
    embeddings = network.embed(inputs.profiles[0], inputs.source_weights[0])
    states = network.encode(embeddings, inputs.tags[None], words)
    assert labels.shape[-1] == 37 + SUBTYPES * recipe.whole_word
    np.testing.assert_allclose(network.arc_scores(states, words), arcs, atol=1e-3)
    np.testing.assert_allclose(network.label_scores(states, heads[None], words), labels, atol=1e-3)


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_initial_weights_are_spread_as_pytorchs(recipe):
    from xling.parsers.neural.training.torch_network import TrainableNetwork

    torch.manual_seed(0)
    expected = dict(TrainableNetwork(SOURCES, recipe).named_parameters())
    found = initial_weights(SOURCES, recipe, np.random.default_rng(0))
    assert found.keys() == expected.keys()
    for name, weight in found.items():
        assert weight.shape == expected[name].shape
        assert abs(weight).max() == pytest.approx(expected[name].abs().max().item(), rel=0.35)


def test_adam_equals_pytorchs_with_clipping_and_decay():
    rng = np.random.default_rng(0)
    start = {name: rng.normal(size=(4, 3)).astype(np.float32) for name in "ab"}
    parameters = {name: torch.tensor(value, requires_grad=True) for name, value in start.items()}
    theirs = torch.optim.AdamW(parameters.values(), 0.01, (0.9, 0.98), weight_decay=0.05)
    ours = Adam.starting_at(start)
    for scale in (5, 0.01, 1, 0.1):
        gradients = {name: scale * rng.random((4, 3), np.float32) for name in start}
        for name, parameter in parameters.items():
            parameter.grad = torch.tensor(gradients[name])
        torch.nn.utils.clip_grad_norm_(parameters.values(), 1.0)
        theirs.step()
        ours = Adam.from_arrays(ours.arrays())
        ours.step(gradients, lambda name: 0.01, 0.5, 0.05)
    for name, parameter in parameters.items():
        np.testing.assert_allclose(ours.weights[name], parameter.detach(), atol=1e-6)
