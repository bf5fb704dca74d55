"""Setups for the registered methods, and a family for each method that has none."""

from functools import partial

from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup
from xling.experiments.study import variant_of
from xling.methods import METHODS, Method, family_of, methods_of
from xling.parsers.protocol import Parser


def _build(lab: Lab, name: str) -> Parser:
    styled = METHODS[name]
    if styled.method.needs == "text":
        return styled(lab.training_text)
    if styled.method.needs == "sources":
        return method(lab, name)
    treebanks = [lab.treebank(language, variant_of(name)) for language in lab.others]
    return styled(treebanks, epochs=lab.config.parser.epochs, single_root=lab.study.single_root)


def method_setups(family: str) -> list[Setup]:
    """One setup for each method and choice of styles that the family scores."""
    return [Setup(name, partial(_build, name=name)) for name in methods_of(family)]


def family_of_method(registered: Method) -> Family:
    """The family that scores one method on every target."""
    return Family(
        lambda study, target: method_setups(family_of(registered)),
        kinds=(FIRST_ORDER,) if registered.needs == "sources" else (),
    )
