"""HamleDT's full Stanford version, for Table 2 of *Prague or Stanford?*. Its setups end in `F`."""

from functools import partial

from xling.experiments.first_order import train
from xling.experiments.lab import Lab, OpenLab, SourceKind
from xling.experiments.setup import Family, Setup, UpperBound
from xling.experiments.study import Study
from xling.parsers.protocol import Parser
from xling.transfer.combination import TreeCombination

STANFORD = SourceKind("full-stanford", ("F",), train, section="stanford-train")


def _lexicalized(lab: OpenLab) -> Parser:
    return train(lab.gold("stanford-train", "F"), lab.study, lexicalized=True)


def _combination(lab: Lab) -> Parser:
    return TreeCombination(lab.sources(STANFORD, "F"), "S", None, lab.study.single_root)


def _setups(study: Study, target: str) -> list[Setup]:
    setups = [Setup("tree-F-F-F", _combination)]
    if target in study.sources:
        own = partial(Lab.source, kind=STANFORD, variant="F", language=target)
        setups += [
            UpperBound("supervised-lex-F-F", _lexicalized),
            UpperBound("supervised-delex-F-F", own),
        ]
    return setups


def _obstacle(study: Study) -> str | None:
    if study.having("train", "stanford-train") != study.sources:
        return "it needs HamleDT's full Stanford version of every language"
    if study.having("test", "stanford-test") != study.scorable:
        return "it needs HamleDT's full Stanford version of every test section"
    return None


FAMILY = Family(_setups, kinds=(STANFORD,), obstacle=_obstacle, memory=2000)
