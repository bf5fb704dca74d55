"""The first-order source parsers, and the setups over them that several families share."""

from collections.abc import Sequence
from functools import partial

from xling.evaluation.attachment import percent, scored_words
from xling.experiments.lab import Lab, OpenLab, SourceKind
from xling.experiments.setup import Setup, UpperBound
from xling.experiments.study import Study
from xling.methods import METHODS
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.protocol import Parser
from xling.transfer.sources import Source
from xling.treebank.corpus import Corpus
from xling.treebank.styles import Style

Languages = Sequence[str] | None


def train(treebank: Corpus, study: Study, lexicalized: bool = False) -> FirstOrderParser:
    """A first-order parser under the study's settings."""
    epochs, single_root = study.config.parser.epochs, study.single_root
    return train_first_order(
        treebank, epochs=epochs, single_root=single_root, lexicalized=lexicalized
    )


FIRST_ORDER = SourceKind("first-order", ("P", "S"), train)


def method(
    lab: Lab, name: str, kind: SourceKind = FIRST_ORDER, languages: Languages = None
) -> Parser:
    """One of the papers' methods, by default over all the other languages."""
    return METHODS[name](lab.transfer(kind, languages))


def oracle(
    lab: OpenLab,
    style: Style,
    kind: SourceKind = FIRST_ORDER,
    languages: Languages = None,
    metric: str = "uas",
) -> Source:
    """The source that parses the target's test section best, by the metric."""
    gold = lab.gold("test", style)
    counted, sources = scored_words(gold)[metric], lab.sources(kind, style, languages)
    return max(sources, key=lambda source: percent(source.parse(lab.text()) == gold.heads, counted))


def single_source_setups(
    style: Style,
    prefix: str = "",
    kind: SourceKind = FIRST_ORDER,
    languages: Languages = None,
    metric: str = "uas",
) -> list[Setup]:
    """The oracle source, by the metric that its table shows, and the average over the sources."""
    best = partial(oracle, style=style, kind=kind, languages=languages, metric=metric)
    each = partial(Lab.sources, kind=kind, variant=style, languages=languages)
    return [
        UpperBound(f"{prefix}oracle-source-{style}", best),
        Setup(f"{prefix}average-source-{style}", each),
    ]


def headline_methods(style: Style) -> list[str]:
    """The methods that the papers compare, in one style."""
    names = ("selected-source", "weighted-tree", "interpolation", "weighted-interpolation")
    return [f"tree-{style}-{style}-{style}", *(f"{name}-{style}" for name in names)]
