"""The built-in parser on unseen languages, beside the papers' best and the format-1 network."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from xling.archive import Array
from xling.errors import XlingError
from xling.evaluation.calibration import calibration_error, confident_half
from xling.experiments.builtin.robustness import (
    by_amount_of_text,
    score_text,
    scores_of,
    with_wrong_tags,
)
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus

View = Callable[[Corpus], Corpus]
INTERPOLATION, FORMAT_1 = "wide-weighted-interpolation-S", "format-1-network-S"
VIEWS: dict[str, View] = {
    "built-in-S": lambda text: text,
    "built-in-no-features-S": lambda text: replace(text, features=np.empty(0)),
    "built-in-tags-only-S": Corpus.delexicalized,
}


def model_path(study: Study) -> Path:
    """The network that is scored."""
    return Path(study.config.wide.model or BUILT_IN)


def _format_1_path(study: Study) -> Path | None:
    path = Path(study.config.neural.models, "all-languages.npz")
    return path if path.exists() else None


def _model(lab: Lab, path: Path) -> NeuralModel:
    model = lab.once(path, lambda: NeuralModel.load(path))
    if lab.target in model.sources:
        raise XlingError(f"{path} was trained on {lab.target}, and so cannot be scored on it")
    return model


@dataclass(frozen=True)
class _AsOneFile:
    """The network on a view of a text, which is also all that it knows of the language."""

    model: NeuralModel
    view: View

    def parse(self, corpus: Corpus) -> Array:
        return NeuralParser(self.view(corpus), self.model).parse(self.view(corpus))


def _network(lab: Lab, path: Path, view: View) -> Parser:
    return _AsOneFile(_model(lab, path), view)


def _interpolation(lab: Lab) -> Parser:
    return lab.once(INTERPOLATION, lambda: method(lab, "weighted-interpolation-S"))


def _setups(study: Study, target: str) -> list[Setup]:
    setups = [Setup(INTERPOLATION, _interpolation)]
    if older := _format_1_path(study):
        setups.append(Setup(FORMAT_1, partial(_network, path=older, view=Corpus.delexicalized)))
    for name, view in VIEWS.items():
        setups.append(Setup(name, partial(_network, path=model_path(study), view=view)))
    return setups


def _measure(lab: OpenLab) -> dict[str, Any]:
    gold, text, model = lab.gold("test", "S"), lab.text(), _model(lab, model_path(lab.study))
    scores = {name: score_text(model, view(text), gold) for name, view in VIEWS.items()}
    parser = NeuralParser(text, model)
    heads, labels, _ = parser.annotate(text, _interpolation(lab).parse(text))
    scores[INTERPOLATION] = scores_of(gold, heads, labels)
    if older := _format_1_path(lab.study):
        scores[FORMAT_1] = score_text(_model(lab, older), text.delexicalized(), gold)
    heads, _, confidence = parser.annotate(text, confidence=True)
    assert confidence is not None
    return {
        "words": gold.words,
        "scores": scores,
        "calibration_error": calibration_error(confidence, heads == gold.heads),
        "overconfidence": float(np.mean(confidence - (heads == gold.heads))),
        "confident_half": confident_half(confidence, heads == gold.heads),
        "curve": by_amount_of_text(model, gold, lab.config.seed),
        "noise": with_wrong_tags(model, gold, lab.config.seed),
    }


def _files(study: Study, target: str) -> list[str]:
    return [str(path) for path in (model_path(study), _format_1_path(study)) if path]


FAMILY = Family(
    lambda study, target: _setups(study, target) if study.is_wide else [],
    kinds=(FIRST_ORDER,),
    settings=("wide", "neural"),
    obstacle=lambda study: None if study.is_wide else "it runs on the collection `ud-wide`",
    measure=_measure,
    files=_files,
    warm_up=lambda treebank: NeuralParser(treebank).annotate(treebank),
    memory=2000,
)
