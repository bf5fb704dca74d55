"""Direct and projected transfer, and DMV: McDonald, Petrov and Hall (2011).

A setup with `predicted` in its name sees only tags that were projected from the pivot language.
"""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from xling.archive import Array
from xling.evaluation.attachment import percent
from xling.experiments.first_order import single_source_setups
from xling.experiments.lab import Lab, OpenLab, SharedParser
from xling.experiments.papers.mcdonald.parallel_text import (
    bitext_folders,
    load_pairs,
    parallel_sections,
)
from xling.experiments.papers.mcdonald.parsers import (
    direct_sources,
    multi_source_parser,
    parser_of_all,
    pivot_of,
    pivot_parser,
    project_in,
)
from xling.experiments.papers.mcdonald.setups.transition import ARC_EAGER
from xling.experiments.setup import Family, Setup
from xling.experiments.study import PARALLEL_TREES, Study
from xling.methods import METHODS
from xling.parsers.adjacency import NextWord
from xling.parsers.dmv.model import FUNCTION_TAGS, train_dmv
from xling.parsers.protocol import Parser
from xling.tagging.projected import Tagger, train_projected_tagger
from xling.transfer.alignment import align
from xling.transfer.pharaoh import read_pharaoh
from xling.transfer.projection import ParallelText, Projected, project, projected_heads
from xling.treebank.corpus import Corpus


@dataclass(frozen=True)
class _Retagging:
    parser: Parser
    tagger: Tagger

    def parse(self, corpus: Corpus) -> Array:
        return self.parser.parse(self.tagger.tag(corpus))


def _has_tagged_parallel(study: Study, target: str) -> bool:
    return {target, pivot_of(study)} <= set(study.having("parallel"))


def _has_parallel(study: Study, target: str) -> bool:
    return _has_tagged_parallel(study, target) or bool(bitext_folders(study, target))


def _shared(study: Study, target: str) -> list[SharedParser]:
    if target == pivot_of(study) or not _has_parallel(study, target):
        return []
    if target in parser_of_all(study).languages:
        return [pivot_parser(study)]
    return [pivot_parser(study), parser_of_all(study)]


def _alignment_file(study: Study, target: str) -> str | None:
    if (folder := study.config.projection.alignments) and _has_tagged_parallel(study, target):
        return str(Path(folder) / f"{target}.align")
    return None


def _files(study: Study, target: str) -> list[str]:
    if not _has_tagged_parallel(study, target):
        return list(map(str, bitext_folders(study, target)))
    return [file] if (file := _alignment_file(study, target)) else []


def _translations(lab: Lab) -> tuple[Corpus, Corpus]:
    """The `parallel` sections if both languages have one, and else the bitext."""
    if not _has_tagged_parallel(lab.study, lab.target):
        return load_pairs(lab.study, lab.target)[:2]
    return parallel_sections(lab)


def _parallel(lab: Lab) -> ParallelText:
    def parse_and_align() -> ParallelText:
        source, target = _translations(lab)
        if file := _alignment_file(lab.study, lab.target):
            links = read_pharaoh(file, source, target)
        else:
            links = align(source, target, lab.config.projection.alignment_iterations)
        parser = lab.shared_parser(pivot_parser(lab.study))
        return ParallelText(source.with_heads(parser.parse(source)), target, links)

    return lab.once("parallel text", parse_and_align)


def _tagger(lab: Lab) -> Tagger:
    return lab.once("tagger", lambda: train_projected_tagger(*_parallel(lab), seed=lab.config.seed))


def _tagged(lab: Lab, text: Corpus, predicted: bool) -> Corpus:
    return _tagger(lab).tag(text) if predicted else text


def _direct(lab: Lab, origin: str) -> Parser:
    if origin == "en":
        return lab.source(ARC_EAGER, "S", pivot_of(lab.study))
    return lab.once("multi", lambda: multi_source_parser(lab))


def _projected(lab: Lab, origin: str, predicted: bool) -> Projected:
    parallel = _parallel(lab)
    return lab.once(
        ("projected", origin, predicted),
        lambda: project_in(
            lab.study,
            _direct(lab, origin),
            _tagged(lab, lab.training_text, predicted),
            parallel._replace(target=_tagged(lab, parallel.target, predicted)),
        ),
    )


def _build(lab: Lab, name: str, predicted: bool) -> Parser:
    origin, _, stage = name.partition("-")
    parser: Parser
    if name == "dmv":
        text = _tagged(lab, lab.training_text, predicted)
        parser = METHODS["dmv-S"](text, iterations=lab.config.projection.dmv_iterations)
    elif stage == "dir":
        parser = _direct(lab, origin)
    else:
        stages = _projected(lab, origin, predicted)
        # A copy, so that the large table that parsing unpacks does not outlive this setup.
        parser = replace(stages.seeded if stage == "seed" else stages.projected)
    return _Retagging(parser, _tagger(lab)) if predicted else parser


def _dmv_with_leaves(lab: Lab) -> Parser:
    iterations = lab.config.projection.dmv_iterations
    return METHODS["dmv-S"](lab.training_text, iterations=iterations, leaves=FUNCTION_TAGS)


def _setups(study: Study, target: str) -> list[Setup]:
    parallel = _has_parallel(study, target)
    direct = target in study.resolve(study.config.projection.languages)
    if target == pivot_of(study) or not (parallel or direct):
        return []
    stages = ("dir", "seed", "proj") if parallel else ("dir",)
    names = ["dmv", *(f"{origin}-{stage}" for origin in ("en", "multi") for stage in stages)]
    setups = [Setup(f"{name}-S", partial(_build, name=name, predicted=False)) for name in names]
    if parallel:
        setups += [
            Setup(f"{name}-predicted-S", partial(_build, name=name, predicted=True))
            for name in names
        ]
    setups += [
        Setup("next-word-S", lambda lab: NextWord()),
        Setup("dmv-function-leaves-S", _dmv_with_leaves),
    ]
    sources = direct_sources(study, target)
    return setups + single_source_setups("S", "direct-", ARC_EAGER, sources, "uas_nopunct")


def _measure(lab: OpenLab) -> dict[str, Any]:
    if not _has_parallel(lab.study, lab.target):
        return {}
    projected = projected_heads(_parallel(lab))
    figures = {
        "arc_coverage": percent(projected > 0),
        "tagging": percent(_tagger(lab).tag(lab.text()).tags == lab.text().tags),
        "linked": percent(_parallel(lab).links > 0),
        "parallel_per_seed": len(_parallel(lab).target) / len(lab.training_text),
    }
    has_trees = lab.study.treebank_path(lab.target, PARALLEL_TREES, "S").exists()
    if has_trees and _has_tagged_parallel(lab.study, lab.target):
        gold, covered = lab.gold(PARALLEL_TREES, "S"), projected > 0
        direct = _direct(lab, "en").parse(gold.text())
        figures["arc_precision"] = percent(projected == gold.heads, covered)
        figures["direct_precision"] = percent(direct == gold.heads, covered)
    return figures


def _obstacle(study: Study) -> str | None:
    if not study.resolve([study.config.projection.pivot]):
        return f"the collection lacks the pivot language, `{study.config.projection.pivot}`"
    if len(study.resolve(study.config.projection.languages)) < 2:
        return "fewer than two of its source languages are in the collection"
    return None


def _warm_up(treebank: Corpus) -> None:
    parallel = ParallelText(treebank, treebank, align(treebank, treebank, 1))
    train_projected_tagger(*parallel).tag(treebank)
    project(train_dmv(treebank, 1), treebank, parallel, rounds=1)


FAMILY = Family(
    _setups,
    kinds=(ARC_EAGER,),
    settings=("transition", "projection"),
    obstacle=_obstacle,
    measure=_measure,
    files=_files,
    warm_up=_warm_up,
    memory=4000,
    minutes=60,
    shared=_shared,
)
