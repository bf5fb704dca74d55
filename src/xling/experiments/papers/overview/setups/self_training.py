"""Parsers trained on weighted interpolation's trees for the target's training text."""

from functools import partial

from xling.experiments.first_order import FIRST_ORDER
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup
from xling.methods import METHODS, methods_of
from xling.parsers.protocol import Parser


def _student(lab: Lab, name: str) -> Parser:
    return METHODS[name](lab.transfer(FIRST_ORDER), epochs=lab.config.parser.epochs)


FAMILY = Family(
    lambda study, target: [
        Setup(name, partial(_student, name=name)) for name in methods_of("self_training")
    ],
    kinds=(FIRST_ORDER,),
    memory=2000,
)
