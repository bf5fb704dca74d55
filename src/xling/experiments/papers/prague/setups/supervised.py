"""Lexicalized monolingual parsers in each style, and how much the style conversions lose."""

from functools import partial
from typing import Any

from xling.evaluation.attachment import percent
from xling.experiments.first_order import train
from xling.experiments.lab import OpenLab
from xling.experiments.setup import Family, Setup, UpperBound
from xling.experiments.study import Study
from xling.parsers.protocol import Parser
from xling.transfer.sources import Restyled
from xling.treebank.styles import STYLES, Style, convert
from xling.treebank.tagsets.ud import ADP


def _lexicalized(lab: OpenLab, trained: Style, output: Style) -> Parser:
    treebank = lab.gold("train", trained)
    parser = lab.once(("lex", trained), lambda: train(treebank, lab.study, lexicalized=True))
    return Restyled(parser, trained, output)


def _setups(study: Study, target: str) -> list[Setup]:
    return [
        UpperBound(
            f"supervised-lex-{trained}-{output}",
            partial(_lexicalized, trained=trained, output=output),
        )
        for trained in STYLES
        for output in STYLES
        if target in study.sources
    ]


def _round_trip(lab: OpenLab) -> dict[str, Any]:
    native = lab.study.native_style
    other: Style = "P" if native == "S" else "S"
    gold = lab.gold()
    kept = convert(gold, lab.gold("test", other).heads, other, native) == gold.heads
    return {"roundtrip": percent(kept), "roundtrip_adp": percent(kept, gold.tags == ADP)}


FAMILY = Family(_setups, measure=_round_trip, memory=3000)
