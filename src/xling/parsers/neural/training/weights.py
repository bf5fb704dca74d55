"""The network's weights by name: their shapes, and their values before and after training."""

from collections.abc import Mapping

import numpy as np

from xling.archive import Array
from xling.parsers.neural.distributional import DISTRIBUTIONAL_WIDTH
from xling.parsers.neural.network import DISTANCE_BUCKETS
from xling.parsers.neural.profile import PROFILE_WIDTH
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.recurrence import LSTM_PARTS
from xling.parsers.neural.words import AGREEMENTS
from xling.treebank.features.morphology import FEATURE_ROWS
from xling.treebank.features.shapes import SHAPES
from xling.treebank.tagsets.ud import RELATIONS, TAG_COUNT

_TAG_WIDTH, _WORD_WIDTH, _LANGUAGE_WIDTH = 48, 80, 32
_PROFILE_HIDDEN, _DISTRIBUTIONAL_HIDDEN = 64, 96
_ARC_WIDTH, _LABEL_WIDTH = 128, 96
# The weights that each of a recipe's switches turns off.
_SWITCHED = {
    "profile": ("language_in.weight", "usage_in.weight"),
    "habits": ("habit_in.weight",),
    "agreement": ("agreement_", "label_agreement"),
}


def _word_width(recipe: Recipe) -> int:
    return _WORD_WIDTH if recipe.whole_word else _TAG_WIDTH


def table_shapes(sources: int, recipe: Recipe) -> dict[str, tuple[int, int]]:
    """The rows and the width of each table of vectors."""
    width = _word_width(recipe)
    shapes = {
        "tag_vectors": (TAG_COUNT + 1, width),
        "source_vectors": (sources, _LANGUAGE_WIDTH),
        "label_distance": (DISTANCE_BUCKETS, _LABEL_WIDTH),
    }
    if recipe.whole_word:
        shapes |= {"feature_vectors": (FEATURE_ROWS, width), "shape_vectors": (SHAPES, width)}
    return shapes


def linear_shapes(recipe: Recipe) -> dict[str, tuple[int, int]]:
    """The inputs and the outputs of each linear layer."""
    state_width = 2 * recipe.hidden
    shapes = {
        "language_in": (TAG_COUNT * PROFILE_WIDTH, _PROFILE_HIDDEN),
        "language_out": (_PROFILE_HIDDEN, _LANGUAGE_WIDTH),
        "usage_in": (PROFILE_WIDTH, _PROFILE_HIDDEN),
        "usage_out": (_PROFILE_HIDDEN, _word_width(recipe)),
        "as_dependent": (state_width, _ARC_WIDTH),
        "as_head": (state_width, _ARC_WIDTH),
        "arc": (_ARC_WIDTH, _ARC_WIDTH),
        "distance": (_ARC_WIDTH, DISTANCE_BUCKETS),
        "label_dependent": (state_width, _LABEL_WIDTH),
        "label_head": (state_width, _LABEL_WIDTH),
        "label": (_LABEL_WIDTH, len(RELATIONS)),
    }
    if recipe.whole_word:
        shapes |= {
            "habit_in": (DISTRIBUTIONAL_WIDTH, _DISTRIBUTIONAL_HIDDEN),
            "habit_out": (_DISTRIBUTIONAL_HIDDEN, _WORD_WIDTH),
            "agreement_dependent": (_ARC_WIDTH, AGREEMENTS),
            "agreement_head": (_ARC_WIDTH, AGREEMENTS),
            "label_agreement": (AGREEMENTS, _LABEL_WIDTH),
        }
    if recipe.siblings:
        shapes["label_family"] = (2 * _LABEL_WIDTH, _LABEL_WIDTH)
    return shapes


def encoder_inputs(recipe: Recipe) -> list[int]:
    """The width of each LSTM layer's input."""
    return [_word_width(recipe) + _LANGUAGE_WIDTH] + [2 * recipe.hidden] * (recipe.layers - 1)


def initial_weights(sources: int, recipe: Recipe, rng: np.random.Generator) -> dict[str, Array]:
    """Layers start uniform, narrower the more inputs they have. Tables but the tags' start at 0."""
    weights = {name: np.zeros(shape) for name, shape in table_shapes(sources, recipe).items()}
    weights["tag_vectors"] = rng.normal(size=weights["tag_vectors"].shape)
    for name, (inputs, outputs) in linear_shapes(recipe).items():
        for part, shape in (("weight", (outputs, inputs)), ("bias", (outputs,))):
            weights[f"{name}.{part}"] = rng.uniform(-1, 1, shape) / np.sqrt(inputs)
    gates = 4 * recipe.hidden
    for depth, inputs in enumerate(encoder_inputs(recipe)):
        sizes = [(gates, inputs), (gates, recipe.hidden), (gates,), (gates,)]
        for end in ("", "_reverse"):
            for part, size in zip(LSTM_PARTS, sizes, strict=True):
                drawn = rng.uniform(-1, 1, size) / np.sqrt(recipe.hidden)
                weights[f"encoder.{depth}.{part}_l0{end}"] = drawn
    return {name: weight.astype(np.float32) for name, weight in weights.items()}


def exported(weights: Mapping[str, Array], recipe: Recipe) -> dict[str, Array]:
    """The weights as `Network` reads them: a part that the recipe switches off is zero."""
    off = tuple(
        start for key, starts in _SWITCHED.items() if not getattr(recipe, key) for start in starts
    )
    return {
        name: np.zeros_like(weight) if name.startswith(off) else weight
        for name, weight in weights.items()
    }
