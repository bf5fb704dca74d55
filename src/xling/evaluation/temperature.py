"""Fitting the temperature under which the network's confidence is honest."""

from collections.abc import Iterable

import numpy as np

from xling.decoding.mst import maximum_spanning_tree
from xling.evaluation.calibration import calibration_error
from xling.parsers.neural.parser import NeuralParser, arc_probabilities
from xling.treebank.corpus import Corpus

_TEMPERATURES = np.arange(20, 41) / 20


def _errors(parser: NeuralParser, gold: Corpus) -> list[float]:
    confidence, correct = np.empty((len(_TEMPERATURES), gold.words)), np.empty(gold.words)
    for words, scores in parser.arc_scores(gold.text()):
        heads = maximum_spanning_tree(scores)
        correct[words] = heads == gold.heads[words]
        confidence[:, words] = [arc_probabilities(scores, heads, value) for value in _TEMPERATURES]
    return [calibration_error(row, correct) for row in confidence]


def best_temperature(cases: Iterable[tuple[NeuralParser, Corpus]]) -> float:
    """The one with the least mean calibration error, over parsers and their gold treebanks."""
    errors = [_errors(parser, gold) for parser, gold in cases]
    return float(_TEMPERATURES[np.mean(errors, axis=0).argmin()])
