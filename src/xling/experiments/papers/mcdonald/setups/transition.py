"""The arc-eager parser as a source, and whether it adds to the first-order parsers' vote."""

from functools import partial
from typing import Any

import numpy as np

from xling.evaluation.attachment import percent
from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab, OpenLab, SourceKind
from xling.experiments.setup import Family, Setup, UpperBound
from xling.experiments.study import Study
from xling.parsers.arc_eager.model import ArcEagerParser
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.arc_eager.projectivity import deprojectivize, projectivize
from xling.parsers.protocol import Parser
from xling.transfer.from_sources import Transfer
from xling.treebank.corpus import Corpus


def train(treebank: Corpus, study: Study, **changes: Any) -> ArcEagerParser:
    """An arc-eager parser under the study's settings."""
    settings = study.config.transition.model_dump() | changes
    return train_arc_eager(
        treebank, single_root=study.single_root, seed=study.config.seed, **settings
    )


ARC_EAGER = SourceKind("arc-eager", ("S",), train, settings=("transition",))


def _mixed(lab: Lab) -> Parser:
    sources = lab.sources(FIRST_ORDER, "S") + lab.sources(ARC_EAGER, "S")
    transfer = Transfer(sources, lab.training_text, lab.study.single_root, lab.config.exponent)
    return transfer.weighted_tree("S")


def _with_paper_features(lab: OpenLab) -> Parser:
    return train(lab.gold("train", "S"), lab.study, features="paper")


def _setups(study: Study, target: str) -> list[Setup]:
    setups = [
        Setup("arc-eager-weighted-tree-S", partial(method, name="weighted-tree-S", kind=ARC_EAGER)),
        Setup("mixed-weighted-tree-S", _mixed),
    ]
    for source in study.sources:
        build = partial(Lab.source, kind=ARC_EAGER, variant="S", language=source)
        if source == target:
            setups.append(UpperBound("arc-eager-supervised-delex-S", build))
            setups.append(UpperBound("arc-eager-paper-supervised-delex-S", _with_paper_features))
        else:
            setups.append(Setup(f"arc-eager-source-{source}-S", build, listed=False))
    return setups


def _recovery(lab: OpenLab) -> dict[str, Any]:
    """How many lifted arcs of the gold trees are lowered to their true head again."""
    gold = lab.gold("test", "S")
    heads, marks = projectivize(gold)
    right = deprojectivize(gold, heads, marks) == gold.heads
    return {
        "lifted": int(np.count_nonzero(marks)),
        "recovered": int(right[marks > 0].sum()),
        "roundtrip": percent(right),
    }


def _warm_up(treebank: Corpus) -> None:
    train_arc_eager(treebank, epochs=1).parse(treebank)
    deprojectivize(treebank, *projectivize(treebank))


FAMILY = Family(
    _setups,
    kinds=(FIRST_ORDER, ARC_EAGER),
    settings=("transition",),
    measure=_recovery,
    warm_up=_warm_up,
    memory=2000,
)
