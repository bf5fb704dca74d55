"""Other measures, n-gram lengths and exponents in place of KLcpos3⁻⁴, on the `dev` languages."""

from functools import partial

import numpy as np

from xling.archive import Array
from xling.experiments.first_order import FIRST_ORDER
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.protocol import Parser
from xling.transfer.combination import TreeCombination
from xling.transfer.similarity import MEASURES


def weighted_name(measure: str, n: int, exponent: float) -> str:
    """The name of weighted tree combination under one choice of measure."""
    power = f"-power{exponent:g}" if MEASURES[measure].is_divergence else ""
    return f"weighted-tree-{measure}{n}{power}-S"


def selected_name(measure: str, n: int) -> str:
    """The name of source selection under one choice of measure."""
    return f"selected-source-{measure}{n}-S"


def _weights(lab: Lab, measure: str, n: int, exponent: float) -> Array:
    sources = np.stack([lab.ngrams(language, n) for language in lab.others])
    return MEASURES[measure].weights(lab.ngrams(lab.target, n), sources, exponent)


def _weighted(lab: Lab, measure: str, n: int, exponent: float) -> Parser:
    weights = _weights(lab, measure, n, exponent)
    return TreeCombination(lab.sources(FIRST_ORDER, "S"), "S", weights, lab.study.single_root)


def _selected(lab: Lab, measure: str, n: int) -> Parser:
    return lab.sources(FIRST_ORDER, "S")[int(_weights(lab, measure, n, 1).argmax())]


def _setups(study: Study, target: str) -> list[Setup]:
    if study.languages[target].group != "dev":
        return []
    sweep, usual = study.config.sweep, study.config.exponent
    measures = dict.fromkeys([(name, 3) for name in MEASURES] + [("kl", n) for n in sweep.ngrams])
    choices = [(*measure, usual) for measure in measures]
    choices += [("kl", 3, exponent) for exponent in sweep.exponents]
    weighted = [
        Setup(
            weighted_name(measure, n, power),
            partial(_weighted, measure=measure, n=n, exponent=power),
        )
        for measure, n, power in dict.fromkeys(choices)
    ]
    selected = [
        Setup(selected_name(measure, n), partial(_selected, measure=measure, n=n))
        for measure, n in measures
    ]
    return weighted + selected


def _obstacle(study: Study) -> str | None:
    groups = {study.languages[target].group for target in study.targets}
    return None if "dev" in groups else "no target is in the `dev` group"


FAMILY = Family(_setups, kinds=(FIRST_ORDER,), settings=("sweep",), obstacle=_obstacle)
