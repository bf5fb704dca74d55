"""Training the built-in parser and its ablations, a stage a job."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from xling.archive import load_archive, save_archive
from xling.errors import XlingError, unknown_choice
from xling.experiments.study import Study
from xling.files import StrPath
from xling.parsers.neural.recipe import SHIPPED_RECIPE, Recipe
from xling.treebank.corpus import Corpus

if TYPE_CHECKING:
    from xling.parsers.neural.training.trainer import Training

PARSER, REFERENCE, OTHER_SEED = "parser", "reference", "seed"
# Each differs from the reference in one way.
ABLATIONS: dict[str, tuple[str, dict[str, Any]]] = {
    REFERENCE: ("The recipe, trained briefly", {}),
    OTHER_SEED: ("Another seed", {"seed": 2}),
    "siblings": ("No siblings or dependents in the labels", {"siblings": False}),
    "vectors": ("With KLcpos3-weighted source vectors", {"source_vectors": True}),
}
_CHECKPOINT = "checkpoint"


def recipes(study: Study) -> dict[str, dict[str, Any]]:
    """The recipe of the parser and of each ablation, as plain data."""
    settings, recipe = study.config.wide, asdict(replace(SHIPPED_RECIPE, seed=study.config.seed))
    for key, value in settings.recipe.items():
        if key not in recipe:
            raise unknown_choice("config key", f"wide.recipe.{key}", recipe)
        recipe[key] = type(recipe[key])(value)
    brief = recipe | {"words": settings.ablation_words, "stages": 1}
    return {PARSER: recipe} | {name: brief | change for name, (_, change) in ABLATIONS.items()}


def source_files(study: Study) -> dict[str, str]:
    """The arrays of every source. A `tune` or `report` language is never one."""
    for code in study.sources:
        if (group := study.languages[code].group) in ("tune", "report"):
            raise XlingError(
                f"{code} is in the group `{group}`, so it cannot have a `train` section"
            )
    return {code: str(study.treebank_path(code, "train", "S")) for code in study.sources}


def _resume(
    treebanks: Mapping[str, StrPath], recipe: Mapping[str, Any], checkpoint: StrPath | None
) -> "Training":

    from xling.parsers.neural.training.trainer import Training

    sources = {language: Corpus.load(file) for language, file in treebanks.items()}
    state = load_archive(checkpoint, _CHECKPOINT).arrays if checkpoint else None
    return Training(sources, Recipe(**recipe), state)


def train_stage(
    treebanks: Mapping[str, StrPath],
    recipe: Mapping[str, Any],
    stage: int,
    previous: StrPath | None,
    path: StrPath,
) -> None:
    """Write the checkpoint after a stage, counted from 1."""
    logging.basicConfig(level=logging.INFO, format=f"stage {stage}: %(message)s")
    training = _resume(treebanks, recipe, previous)
    training.run_stage(stage - 1)
    save_archive(path, _CHECKPOINT, {}, training.checkpoint())


def export_network(
    treebanks: Mapping[str, StrPath],
    recipe: Mapping[str, Any],
    checkpoints: Iterable[StrPath],
    path: StrPath,
) -> None:
    """Write the mean of the checkpoints' averaged weights as a model."""
    models = [_resume(treebanks, recipe, checkpoint).model() for checkpoint in checkpoints]
    from xling.parsers.neural.training.trainer import mean_model

    mean_model(models).save(path)
