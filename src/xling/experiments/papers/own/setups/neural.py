"""The built-in parser, always as a network that was trained without the target."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from xling.archive import Array
from xling.evaluation.attachment import percent
from xling.evaluation.calibration import calibration_error, confident_half
from xling.experiments.builtin.robustness import Scores, by_amount_of_text, with_wrong_tags
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.papers.own.setups.recognition import evidence_of_having_seen, language_of
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.parser import Annotation, NeuralParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus

HOW_TO_GET_FOLDS = (
    "For networks that leave languages out, copy `models/neural/` of xling's repository to "
    "`{folder}`, or train them with the target `train_neural`"
)


@cache
def _sources_of(path: Path) -> tuple[str, ...]:
    return NeuralModel.load(path).sources


def _networks(study: Study) -> list[Path]:
    """In order of preference: that of all the study's languages, the folds, and the shipped one."""
    folder = Path(study.config.neural.models)
    paths = [folder / "all-languages.npz", *sorted(folder.glob("fold-*.npz")), BUILT_IN]
    return [path for path in paths if path.exists()]


def network_path(study: Study, target: str) -> Path | None:
    """The first network without the target's name among its sources. Its content may yet bar it."""
    for path in _networks(study):
        if language_of(target) not in map(language_of, _sources_of(path)):
            return path
    return None


class Decision(NamedTuple):
    """The network for a target, if there is one, and what the target was recognised as."""

    name: str
    model: NeuralModel | None
    recognised: dict[str, str]


def choose_network(lab: Lab) -> Decision:
    """The first network that has not seen the target, by its name or by its content."""
    sections = {name: lab.text(name) for name in (lab.study.text_section(lab.target), "test")}
    recognised: dict[str, str] = {}
    for path in _networks(lab.study):
        model = NeuralModel.load(path)
        evidence = list(evidence_of_having_seen(model, lab.target, sections))
        if not evidence:
            return Decision("built-in" if path == BUILT_IN else path.stem, model, recognised)
        for source, reason in evidence:
            recognised.setdefault(source, reason)
    return Decision("", None, recognised)


def _decision(lab: Lab) -> Decision:
    return lab.once("network", lambda: choose_network(lab))


def _network(lab: Lab) -> NeuralModel:
    model = _decision(lab).model
    assert model is not None
    return model


def _parser(lab: Lab) -> NeuralParser:
    return NeuralParser(lab.training_text.delexicalized(), _network(lab))


@dataclass(frozen=True)
class _Annotated:
    """The network's parse of the test section, which the measurements use again."""

    annotation: Annotation

    def parse(self, corpus: Corpus) -> Array:
        return self.annotation.heads


def _annotation(lab: Lab) -> Annotation:
    text = lab.text().delexicalized()
    return lab.once("annotation", lambda: _parser(lab).annotate(text, confidence=True))


def _neural(lab: Lab) -> Parser | None:
    return _Annotated(_annotation(lab)) if _decision(lab).model else None


def _baseline(lab: Lab) -> Parser | None:
    """Weighted interpolation over the network's sources, if the collection has them all."""
    if not (model := _decision(lab).model):
        return None
    languages = [
        source.name
        for source in lab.sources(FIRST_ORDER, "S")
        if source.name in model.sources or (model.trigrams == source.trigrams).all(axis=1).any()
    ]
    if len(languages) < len(model.sources):
        return None
    return method(lab, "weighted-interpolation-S", FIRST_ORDER, languages)


def _setups(study: Study, target: str) -> list[Setup]:
    if not network_path(study, target):
        return []
    return [Setup("neural-S", _neural), Setup("neural-baseline-S", _baseline)]


def _uas_of(measured: dict[str, Scores]) -> dict[str, float]:
    return {name: scores.uas for name, scores in measured.items()}


def _measure(lab: OpenLab) -> dict[str, Any]:
    decision = _decision(lab)
    decided = {"network": decision.name, "recognised": decision.recognised}
    if not decision.model:
        return decided
    gold = lab.gold("test", "S").delexicalized()
    parser, text = _parser(lab), gold.text()
    heads, labels, confidence = _annotation(lab)
    assert confidence is not None
    correct = heads == gold.heads
    other_heads = method(lab, "weighted-interpolation-S").parse(lab.text())
    other_labels = parser.annotate(text, other_heads).labels
    return decided | {
        "las": percent(correct & (labels == gold.labels)),
        "interpolation_las": percent((other_heads == gold.heads) & (other_labels == gold.labels)),
        "calibration_error": calibration_error(confidence, correct),
        "confident_half": confident_half(confidence, correct),
        "curve": _uas_of(by_amount_of_text(decision.model, gold, lab.config.seed)),
        "noise": _uas_of(with_wrong_tags(decision.model, gold, lab.config.seed)),
    }


def _obstacle(study: Study) -> str | None:
    if study.native_style != "S" or not study.single_root:
        return "the network builds UD trees, and this collection is annotated otherwise"
    if not any(network_path(study, target) for target in study.targets):
        folder = study.config.neural.models
        return f"every network has seen every target. {HOW_TO_GET_FOLDS.format(folder=folder)}"
    return None


def _warm_up(treebank: Corpus) -> None:
    NeuralParser(treebank).annotate(treebank, confidence=True)


FAMILY = Family(
    _setups,
    kinds=(FIRST_ORDER,),
    settings=("neural",),
    obstacle=_obstacle,
    measure=_measure,
    files=lambda study, target: list(map(str, _networks(study))),
    warm_up=_warm_up,
)
