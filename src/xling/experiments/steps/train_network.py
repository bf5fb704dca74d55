"""Training the network on all languages, on each fold, and for each ablation."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from xling.errors import unknown_choice
from xling.experiments.study import Study
from xling.files import StrPath
from xling.parsers.neural.recipe import Recipe
from xling.treebank.corpus import Corpus

ALL_LANGUAGES = "all-languages"
REFERENCE = "ablation-reference"
# Each differs from the reference in one way.
ABLATIONS: dict[str, tuple[str, dict[str, Any]]] = {
    REFERENCE: ("The recipe, trained briefly", {}),
    "ablation-seed": ("Another seed", {"seed": 2}),
    "ablation-reordered": ("No reordered sources", {"reordered": 0}),
    "ablation-thinned": ("No dropped function words or merged tags", {"thinned": 0}),
    "ablation-noisy": ("No tag noise", {"noisy": 0}),
    "ablation-profile": ("No vector from tag statistics", {"profile": False}),
    "ablation-vectors": ("No KLcpos3-weighted source vectors", {"source_vectors": False}),
    "ablation-averaging": ("No weight averaging", {"averaging": False}),
}


class Run(NamedTuple):
    """One network to train."""

    sources: list[str]
    recipe: dict[str, Any]


def training_runs(study: Study) -> dict[str, Run]:
    """Every network by name. Ablations learn from the `test` group, to be scored on `dev`."""
    settings, defaults = study.config.neural, asdict(Recipe())
    for key in settings.recipe:
        if key not in defaults:
            raise unknown_choice("config key", f"neural.recipe.{key}", defaults)
    changes = {key: type(defaults[key])(value) for key, value in settings.recipe.items()}
    recipe = replace(Recipe(seed=study.config.seed), **changes)
    runs = {ALL_LANGUAGES: Run(study.sources, asdict(recipe))}
    for number, fold in enumerate(settings.folds, 1):
        sources = [language for language in study.sources if language not in fold]
        runs[f"fold-{number}"] = Run(sources, asdict(recipe))
    sources = [language for language in study.sources if study.languages[language].group != "dev"]
    for name, (_, change) in ABLATIONS.items():
        runs[name] = Run(sources, asdict(recipe) | {"words": settings.ablation_words} | change)
    return runs


def train_run(treebanks: Mapping[str, StrPath], recipe: Mapping[str, Any], path: StrPath) -> None:
    """Train one network on these languages' arrays."""
    from xling.parsers.neural.training.trainer import train_network

    logging.basicConfig(level=logging.INFO, format=f"{Path(path).stem}: %(message)s")
    sources = {language: Corpus.load(file) for language, file in treebanks.items()}
    train_network(sources, Recipe(**recipe)).save(path)
