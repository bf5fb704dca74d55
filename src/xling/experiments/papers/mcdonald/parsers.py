"""The paper's parsers under a study's settings."""

from functools import partial
from typing import Any

from xling.experiments.lab import Lab, SharedParser
from xling.experiments.papers.mcdonald.setups.transition import train
from xling.experiments.study import Study
from xling.parsers.protocol import Parser
from xling.transfer.projection import ParallelText, Projected, project
from xling.treebank.corpus import Corpus


def pivot_of(study: Study) -> str:
    """The language that is projected from."""
    return study.resolve([study.config.projection.pivot])[0]


def direct_sources(study: Study, target: str) -> list[str]:
    """The sources of multi-source transfer to a target."""
    return [code for code in study.resolve(study.config.projection.languages) if code != target]


def pivot_parser(study: Study) -> SharedParser:
    """The lexicalized parser for the pivot's side of the parallel text."""
    return SharedParser("pivot", (pivot_of(study),), partial(train, lexicalized=True))


def parser_of_all(study: Study) -> SharedParser:
    """Multi-source transfer to any target that is not among the sources."""
    languages = study.resolve(study.config.projection.languages)
    return SharedParser("multi-source", tuple(languages), train)


def multi_source_parser(lab: Lab) -> Parser:
    """The delexicalized parser of all sources but the target."""
    if lab.target not in (of_all := parser_of_all(lab.study)).languages:
        return lab.shared_parser(of_all)
    treebanks = [lab.treebank(code, "S") for code in direct_sources(lab.study, lab.target)]
    return train(Corpus.concatenate(treebanks), lab.study)


def project_in(
    study: Study, direct: Parser, text: Corpus, parallel: ParallelText, **changes: Any
) -> Projected:
    """Seed a parser on `text`, and project."""
    config = study.config
    settings: dict[str, Any] = {
        "rounds": config.projection.rounds,
        "single_root": study.single_root,
        "features": config.transition.features,
        "beam": config.transition.beam,
        "seed": config.seed,
    }
    return project(direct, text, parallel, **settings | changes)
