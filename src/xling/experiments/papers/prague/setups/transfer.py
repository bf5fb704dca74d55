"""The core of the Rosa papers: tree combination, source selection and interpolation."""

from functools import partial

from xling.experiments.first_order import FIRST_ORDER, single_source_setups
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.method_family import method_setups
from xling.experiments.setup import Family, Setup, UpperBound
from xling.experiments.study import Study
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.stack import ParserStack
from xling.parsers.protocol import Parser
from xling.transfer.combination import combine_trees
from xling.transfer.sources import Restyled
from xling.treebank.corpus import Corpus
from xling.treebank.styles import STYLES, Style


def _supervised(lab: OpenLab, trained: Style, output: Style) -> Parser:
    return Restyled(lab.source(FIRST_ORDER, trained, lab.target), trained, output)


def _setups(study: Study, target: str) -> list[Setup]:
    setups = method_setups("transfer")
    for style in STYLES:
        setups += single_source_setups(style)
        for source in study.sources:
            if source != target:
                build = partial(Lab.source, kind=FIRST_ORDER, variant=style, language=source)
                setups.append(Setup(f"source-{source}-{style}", build, listed=False))
        if target in study.sources:
            setups += [
                UpperBound(
                    f"supervised-delex-{style}-{to}", partial(_supervised, trained=style, output=to)
                )
                for to in STYLES
            ]
    return setups


def _warm_up(treebank: Corpus) -> None:
    parser = train_first_order(treebank)
    parser.parse(treebank)
    combine_trees(treebank, ParserStack([parser]).parse_all(treebank))


FAMILY = Family(_setups, kinds=(FIRST_ORDER,), warm_up=_warm_up)
