"""Parsers trained on weighted interpolation's trees for the target's training text."""

from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup, with_arguments
from xling.parsers.protocol import Parser
from xling.transfer.self_training import self_train


def _self_trained(lab: Lab, lexicalized: bool) -> Parser:
    return self_train(
        lab.once("teacher", lambda: method(lab, "weighted-interpolation-S")),
        lab.training_text,
        lexicalized=lexicalized,
        epochs=lab.config.parser.epochs,
        single_root=lab.study.single_root,
    )


FAMILY = Family(
    lambda study, target: [
        Setup(f"self-trained-{name}-S", with_arguments(_self_trained, lexicalized))
        for name, lexicalized in (("lex", True), ("delex", False))
    ],
    kinds=(FIRST_ORDER,),
    memory=2000,
)
