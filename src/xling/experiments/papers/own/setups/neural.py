"""The built-in parser, always as a network that was trained without the target."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from xling.archive import Array
from xling.evaluation.attachment import percent, uas
from xling.evaluation.calibration import calibration_error, confident_half
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.neural.invent import corrupt_tags
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus

_TEXT_SIZES = (1, 3, 10, 30, 100, 300)
_NOISE = (0.05, 0.10)
# The curve and the noise table use this many test sentences, which keeps them cheap.
_CURVE_SENTENCES = 100
_NOISE_SENTENCES = 300


@dataclass(frozen=True)
class TagsOnly:
    """A parser that is shown no words and no features, like the papers' methods."""

    parser: Parser

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return self.parser.parse(corpus.delexicalized())


@cache
def _sources_of(path: Path) -> tuple[str, ...]:
    return NeuralModel.load(path).sources


def network_path(study: Study, target: str) -> Path | None:
    """The first network that has not seen the target: that of all languages, a fold's, or ours."""
    folder = Path(study.config.neural.models)
    paths = [folder / "all-languages.npz", *sorted(folder.glob("fold-*.npz")), BUILT_IN]
    language = target.partition("_")[0]
    return next(
        (path for path in paths if path.exists() and language not in _sources_of(path)), None
    )


def _network(lab: Lab) -> NeuralModel:
    path = network_path(lab.study, lab.target)
    assert path is not None
    return lab.once("network", lambda: NeuralModel.load(path))


def _parser(lab: Lab) -> NeuralParser:
    return NeuralParser(lab.training_text.delexicalized(), _network(lab))


def _baseline(lab: Lab) -> Parser:
    languages = [language for language in lab.others if language in _network(lab).sources]
    return method(lab, "weighted-interpolation-S", FIRST_ORDER, languages)


def _setups(study: Study, target: str) -> list[Setup]:
    if not (path := network_path(study, target)):
        return []
    setups = [Setup("neural-S", lambda lab: TagsOnly(_parser(lab)))]
    if set(_sources_of(path)) <= set(study.sources):
        setups.append(Setup("neural-baseline-S", _baseline))
    return setups


def _curve(lab: OpenLab, gold: Corpus) -> dict[str, float]:
    """UAS on the same sentences when a file holds each of them among `size - 1` others."""
    rng = np.random.default_rng(lab.config.seed)
    text = gold.delexicalized().text()
    chosen = rng.permutation(len(gold))[:_CURVE_SENTENCES]
    order = np.concatenate([chosen, np.setdiff1d(np.arange(len(gold)), chosen)])
    parser, scored, curve = NeuralParser(text, _network(lab)), gold.select(chosen), {}
    for size in _TEXT_SIZES:
        heads = [
            NeuralParser(text.select(order[at : at + size]), parser.model).parse(
                text.select(chosen[at : at + size])
            )
            for at in range(0, len(chosen), size)
        ]
        curve[str(size)] = uas(scored, np.concatenate(heads))
    return curve | {"all": uas(scored, parser.parse(scored.text()))}


def _noise(lab: OpenLab, gold: Corpus) -> dict[str, float]:
    rng, scores = np.random.default_rng(lab.config.seed), {}
    scored = gold.select(rng.permutation(len(gold))[:_NOISE_SENTENCES])
    for rate in (0.0, *_NOISE):
        text = corrupt_tags(scored.text(), rate, rng)
        scores[f"{rate:.0%}"] = uas(scored, NeuralParser(text, _network(lab)).parse(text))
    return scores


def _measure(lab: OpenLab) -> dict[str, Any]:
    gold, path = lab.gold("test", "S").delexicalized(), network_path(lab.study, lab.target)
    parser, text = _parser(lab), gold.text()
    heads, labels, confidence = parser.annotate(text, confidence=True)
    correct = heads == gold.heads
    other_heads = method(lab, "weighted-interpolation-S").parse(lab.text())
    other_labels = parser.annotate(text, other_heads).labels
    return {
        "network": path.stem if path and path != BUILT_IN else "built-in",
        "las": percent(correct & (labels == gold.labels)),
        "interpolation_las": percent((other_heads == gold.heads) & (other_labels == gold.labels)),
        "calibration_error": calibration_error(confidence, correct),
        "confident_half": confident_half(confidence, correct),
        "curve": _curve(lab, gold),
        "noise": _noise(lab, gold),
    }


def _obstacle(study: Study) -> str | None:
    if study.native_style != "S" or not study.single_root:
        return "the network builds UD trees, and this collection is annotated otherwise"
    if not any(network_path(study, target) for target in study.targets):
        folder = study.config.neural.models
        return f"the shipped network has seen every target, and `{folder}` has no fold without one"
    return None


def _warm_up(treebank: Corpus) -> None:
    NeuralParser(treebank).parse(treebank)


FAMILY = Family(
    _setups,
    kinds=(FIRST_ORDER,),
    settings=("neural",),
    obstacle=_obstacle,
    measure=_measure,
    files=lambda study, target: [str(network_path(study, target))],
    warm_up=_warm_up,
)
