"""The headline setups again, in the papers' 12-tag set."""

from dataclasses import dataclass
from functools import partial

from xling.archive import Array
from xling.experiments.first_order import headline_methods, method, single_source_setups, train
from xling.experiments.lab import Lab, SourceKind
from xling.experiments.setup import Family, Setup, UpperBound
from xling.experiments.study import Study
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus

TWELVE = SourceKind("twelve-tags", ("S",), train, view=Corpus.with_twelve_tags)


@dataclass(frozen=True)
class _InTwelveTags:
    parser: Parser

    def parse(self, corpus: Corpus) -> Array:
        return self.parser.parse(corpus.with_twelve_tags())


def _method(lab: Lab, name: str) -> Parser:
    parser = method(lab, name, TWELVE)
    # The other methods use the stored parses, which were made in twelve tags.
    return _InTwelveTags(parser) if "interpolation" in name else parser


def _setups(study: Study, target: str) -> list[Setup]:
    setups = single_source_setups("S", "tags12-", TWELVE)
    setups += [
        Setup(f"tags12-{name}", partial(_method, name=name)) for name in headline_methods("S")
    ]
    if target in study.sources:
        own = partial(Lab.source, kind=TWELVE, variant="S", language=target)
        setups.append(UpperBound("tags12-supervised-delex-S-S", own))
    return setups


FAMILY = Family(
    _setups,
    kinds=(TWELVE,),
    obstacle=lambda study: "the whole study is in 12 tags" if study.config.tagset == 12 else None,
)
