"""Interpolation with L1 normalization and with none, beside the usual standard deviation."""

from functools import partial

from xling.experiments.first_order import FIRST_ORDER
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup
from xling.parsers.protocol import Parser


def _interpolation(lab: Lab, weighted: bool, normalization: str) -> Parser:
    return lab.transfer(FIRST_ORDER).interpolation("S", weighted, normalization)


FAMILY = Family(
    lambda study, target: [
        Setup(
            f"{name}-{normalization}-S",
            partial(_interpolation, weighted=weighted, normalization=normalization),
        )
        for name, weighted in (("interpolation", False), ("weighted-interpolation", True))
        for normalization in ("l1", "none")
    ],
    kinds=(FIRST_ORDER,),
)
