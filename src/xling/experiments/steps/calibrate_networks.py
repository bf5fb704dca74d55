"""Fitting the one temperature of the networks on the `dev` languages."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from xling.errors import XlingError
from xling.evaluation.temperature import best_temperature
from xling.experiments.lab import OpenLab
from xling.experiments.steps.train_network import ALL_LANGUAGES
from xling.experiments.study import Study
from xling.files import StrPath
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser

DEV_SENTENCES = 600


def dev_labs(study: Study) -> list[OpenLab]:
    """A lab for each target in the `dev` group."""
    labs = [OpenLab(study, code) for code in study.scorable if study.languages[code].group == "dev"]
    if not labs:
        raise XlingError("tuning the network needs a target in the `dev` group")
    return labs


def fit_temperature(study: Study, folds: Iterable[NeuralModel]) -> float:
    """The temperature with the least calibration error on `dev` languages that a fold never saw."""
    cases = [
        (
            NeuralParser(lab.training_text.delexicalized(), model),
            lab.gold("test", "S").first(DEV_SENTENCES).delexicalized(),
        )
        for model in folds
        for lab in dev_labs(study)
        if lab.target not in model.sources
    ]
    if not cases:
        raise XlingError("no fold leaves out a `dev` language; set `neural.folds`")
    return best_temperature(cases)


def calibrate_networks(study: Study, paths: Mapping[str, StrPath]) -> list[Path]:
    """Write the networks with their temperature, and return the files."""
    models = {name: NeuralModel.load(path) for name, path in paths.items()}
    temperature = fit_temperature(study, (models[name] for name in models if name != ALL_LANGUAGES))
    for name, model in models.items():
        replace(model, temperature=temperature).save(study.calibrated_path(name))
    return [study.calibrated_path(name) for name in models]
