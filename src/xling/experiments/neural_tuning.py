"""What is chosen or compared on the `dev` languages: the temperature and the ablations."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from xling.archive import Array
from xling.decoding.mst import maximum_spanning_tree
from xling.errors import XlingError
from xling.evaluation.attachment import uas
from xling.evaluation.calibration import calibration_error
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.neural_training import ABLATIONS, REFERENCE, SHIPPED
from xling.experiments.study import Study
from xling.files import StrPath, write_text
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.neural.invent import corrupt_tags
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.parser import NeuralParser, chance_of
from xling.transfer.self_training import self_train
from xling.treebank.corpus import Corpus

_TEMPERATURES = np.arange(20, 41) / 20
_SENTENCES = 600
_NOISE = 0.1
# Brings the interpolated model's scores, whose weights have unit deviation, near the network's.
_INTERPOLATED_SHARE = 0.03


def _dev_labs(study: Study) -> list[OpenLab]:
    labs = [OpenLab(study, code) for code in study.scorable if study.languages[code].group == "dev"]
    if not labs:
        raise XlingError("tuning the network needs a target in the `dev` group")
    return labs


def fit_temperature(study: Study, folds: Iterable[NeuralModel]) -> float:
    """The temperature with the least calibration error on `dev` languages that a fold never saw."""
    errors = []
    for model in folds:
        for lab in _dev_labs(study):
            if lab.target not in model.sources:
                gold = lab.gold("test", "S").first(_SENTENCES)
                confidence, correct = (
                    np.empty((len(_TEMPERATURES), gold.words)),
                    np.empty(gold.words),
                )
                for words, scores in NeuralParser(lab.training_text, model).arc_scores(gold.text()):
                    heads = maximum_spanning_tree(scores)
                    correct[words] = heads == gold.heads[words]
                    confidence[:, words] = [chance_of(scores, heads, t) for t in _TEMPERATURES]
                errors.append([calibration_error(row, correct) for row in confidence])
    if not errors:
        raise XlingError("no fold leaves out a `dev` language; set `neural.folds`")
    return float(_TEMPERATURES[np.mean(errors, axis=0).argmin()])


def install_networks(study: Study, paths: Mapping[str, StrPath]) -> list[Path]:
    """Calibrate the networks; put the folds in their folder, and the shipped one in the package."""
    models = {name: NeuralModel.load(path) for name, path in paths.items()}
    temperature = fit_temperature(study, (models[name] for name in models if name != SHIPPED))
    written = []
    for name, model in models.items():
        # Another collection's network must not replace the one that the model card describes.
        ships = name == SHIPPED and study.name == "ud"
        written.append(BUILT_IN if ships else Path(study.config.neural.models) / f"{name}.npz")
        replace(model, temperature=temperature).save(written[-1])
    return written


def _decode(text: Corpus, batches: Iterable[tuple[Array, Array]]) -> Array:
    heads = np.empty(text.words, np.int32)
    for words, scores in batches:
        heads[words] = maximum_spanning_tree(scores)
    return heads


def _with_interpolated(
    lab: Lab, parser: NeuralParser, text: Corpus
) -> Iterator[tuple[Array, Array]]:
    linear = method(lab, "weighted-interpolation-S", FIRST_ORDER, parser.model.sources)
    assert isinstance(linear, FirstOrderParser)
    for words, scores in parser.arc_scores(text):
        sentences = np.searchsorted(text.offsets, words[:, 0])
        extra = np.stack([linear.arc_scores(text, sentence) for sentence in sentences])
        yield words, scores + _INTERPOLATED_SHARE * extra


def _ablate(lab: OpenLab, models: Mapping[str, NeuralModel]) -> dict[str, tuple[float, float]]:
    gold, scores = lab.gold("test", "S").first(_SENTENCES), {}
    text = gold.text()
    noisy = corrupt_tags(text, _NOISE, np.random.default_rng(lab.config.seed))
    for name, (label, _) in ABLATIONS.items():
        clean = NeuralParser(lab.training_text, models[name]).parse(text)
        scores[label] = uas(gold, clean), uas(gold, NeuralParser(noisy, models[name]).parse(noisy))

    first, second = (
        NeuralParser(lab.training_text, models[n]) for n in (REFERENCE, "ablation-seed")
    )
    pairs = zip(first.arc_scores(text), second.arc_scores(text), strict=True)
    baseline = method(lab, "weighted-interpolation-S", FIRST_ORDER, first.model.sources)
    others = {
        "Ensemble of both seeds": _decode(text, ((w, a + b) for (w, a), (_, b) in pairs)),
        "Ensemble with the interpolated model": _decode(text, _with_interpolated(lab, first, text)),
        "First-order parser self-trained on its trees": self_train(
            first, lab.training_text, lexicalized=True
        ).parse(text),
        "Weighted interpolation, same sources": baseline.parse(text),
    }
    return scores | {label: (uas(gold, heads), float("nan")) for label, heads in others.items()}


def write_ablations(study: Study, paths: Mapping[str, StrPath], table: StrPath) -> None:
    """Write each variant's mean UAS over the `dev` languages, with clean and with noisy tags.

    A copy is kept with the folds, where the report finds it.
    """
    models = {name: NeuralModel.load(path) for name, path in paths.items()}
    by_target = [_ablate(lab, models) for lab in _dev_labs(study)]
    lines = [f"variant\tUAS\tUAS, {_NOISE:.0%} of tags wrong\n"]
    for label in by_target[0]:
        means = np.mean([scores[label] for scores in by_target], axis=0)
        lines.append("\t".join([label, *("" if np.isnan(m) else f"{m:.2f}" for m in means)]) + "\n")
    for path in (Path(study.config.neural.models) / "ablation.tsv", table):
        write_text(path, "".join(lines))
