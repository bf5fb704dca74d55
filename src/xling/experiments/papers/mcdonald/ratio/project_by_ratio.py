"""Projecting to one target at each ratio, and parsing the sections that are scored."""

from collections import defaultdict

import numpy as np

from xling.archive import Array, save_archive
from xling.experiments.lab import Lab, load_parser
from xling.experiments.papers.mcdonald.parsers import multi_source_parser, pivot_of, project_in
from xling.experiments.papers.mcdonald.ratio.align_bitext import Aligned
from xling.experiments.papers.mcdonald.ratio.layout import parses_path, ratios_of
from xling.experiments.papers.mcdonald.setups.transition import ARC_EAGER
from xling.experiments.study import PARALLEL_TREES, Study
from xling.parsers.protocol import Parser


def scored_sections(study: Study, target: str) -> list[str]:
    """The test section, and the `parallel` section if it has trees."""
    sections = ("test", PARALLEL_TREES)
    return [name for name in sections if study.treebank_path(target, name, "S").exists()]


def direct_parser(lab: Lab, origin: str) -> Parser:
    """The delexicalized parser that seeds projection."""
    if origin == "multi":
        return multi_source_parser(lab)
    return load_parser(lab.study, ARC_EAGER, pivot_of(lab.study), "S")


def project_by_ratio(study: Study, target: str, origin: str) -> None:
    """Write heads `[draw, word]` as `<section>.<stage>`, for `dir`, `seed` and each ratio."""
    lab, aligned = Lab(study, target), Aligned.load(study, target)
    direct, ratios = direct_parser(lab, origin), ratios_of(study)
    parses: defaultdict[str, list[Array]] = defaultdict(list)

    def parse(stage: object, parser: Parser) -> None:
        for section in scored_sections(study, target):
            parses[f"{section}.{stage}"].append(parser.parse(lab.text(section)))

    parse("dir", direct)
    for draw in range(study.config.projection_ratio.draws):
        for ratio in ratios:
            stages = project_in(study, direct, *aligned.draw(lab, draw, ratio))
            if ratio == ratios[0]:
                parse("seed", stages.seeded)
            parse(ratio, stages.projected)
    arrays = {name: np.array(heads, np.int16) for name, heads in parses.items()}
    save_archive(parses_path(study, target, origin), "parses", {}, arrays)
