"""Comparing the variants of the network's recipe on the `dev` languages."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.decoding.mst import maximum_spanning_tree
from xling.evaluation.attachment import uas
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.steps.calibrate_networks import DEV_SENTENCES, dev_labs
from xling.experiments.steps.train_network import ABLATIONS, REFERENCE
from xling.experiments.study import Study
from xling.experiments.tsv import tsv_text
from xling.files import StrPath, write_text
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.neural.training.augmentation import corrupt_tags
from xling.parsers.protocol import Parser
from xling.transfer.self_training import self_train
from xling.treebank.corpus import Corpus

_NOISE = 0.1
# Brings the interpolated model's scores, whose weights have unit deviation, near the network's.
_INTERPOLATED_SHARE = 0.03


@dataclass(frozen=True)
class _TagsOnly:
    """A parser that is shown no words and no features, like the papers' methods."""

    parser: Parser

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return self.parser.parse(corpus.delexicalized())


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
    gold, scores = lab.gold("test", "S").first(DEV_SENTENCES).delexicalized(), {}
    text, training_text = gold.text(), lab.training_text.delexicalized()
    noisy = corrupt_tags(text, _NOISE, np.random.default_rng(lab.config.seed))
    for name, (label, _) in ABLATIONS.items():
        clean = NeuralParser(training_text, models[name]).parse(text)
        scores[label] = uas(gold, clean), uas(gold, NeuralParser(noisy, models[name]).parse(noisy))

    first, second = (NeuralParser(training_text, models[n]) for n in (REFERENCE, "ablation-seed"))
    pairs = zip(first.arc_scores(text), second.arc_scores(text), strict=True)
    baseline = method(lab, "weighted-interpolation-S", FIRST_ORDER, first.model.sources)
    others = {
        "Ensemble of both seeds": _decode(text, ((w, a + b) for (w, a), (_, b) in pairs)),
        "Ensemble with the interpolated model": _decode(text, _with_interpolated(lab, first, text)),
        "First-order parser self-trained on its trees": self_train(
            _TagsOnly(first), lab.training_text, lexicalized=True
        ).parse(lab.text().first(DEV_SENTENCES)),
        "Weighted interpolation, same sources": baseline.parse(text),
    }
    return scores | {label: (uas(gold, heads), float("nan")) for label, heads in others.items()}


def write_ablations(study: Study, paths: Mapping[str, StrPath], table: StrPath) -> None:
    """Write each variant's mean UAS over the `dev` languages, with clean and with noisy tags."""
    models = {name: NeuralModel.load(path) for name, path in paths.items()}
    by_target = [_ablate(lab, models) for lab in dev_labs(study)]
    rows = [["variant", "UAS", f"UAS, {_NOISE:.0%} of tags wrong"]]
    for label in by_target[0]:
        means = np.mean([scores[label] for scores in by_target], axis=0)
        rows.append([label, *("" if np.isnan(mean) else f"{mean:.2f}" for mean in means)])
    write_text(table, tsv_text(rows))
