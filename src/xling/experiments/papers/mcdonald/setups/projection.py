"""Direct and projected transfer, and DMV: McDonald, Petrov and Hall (2011).

A setup with `predicted` in its name sees only tags that were projected from the pivot language.
"""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from xling.archive import Array
from xling.errors import XlingError
from xling.evaluation.attachment import percent
from xling.experiments.first_order import single_source_setups
from xling.experiments.lab import Lab, OpenLab, SharedParser
from xling.experiments.papers.mcdonald.setups.transition import ARC_EAGER, train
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


def _pivot(study: Study) -> str:
    return study.resolve([study.config.projection.pivot])[0]


def _direct_sources(study: Study, target: str) -> list[str]:
    return [code for code in study.resolve(study.config.projection.languages) if code != target]


def _has_parallel(study: Study, target: str) -> bool:
    return {target, _pivot(study)} <= set(study.having("parallel"))


def _pivot_parser(study: Study) -> SharedParser:
    return SharedParser("pivot", (_pivot(study),), partial(train, lexicalized=True))


def _parser_of_all(study: Study) -> SharedParser:
    """Multi-source transfer to any target that is not among the sources."""
    languages = study.resolve(study.config.projection.languages)
    return SharedParser("multi-source", tuple(languages), train)


def _shared(study: Study, target: str) -> list[SharedParser]:
    if target == _pivot(study) or not _has_parallel(study, target):
        return []
    if target in _parser_of_all(study).languages:
        return [_pivot_parser(study)]
    return [_pivot_parser(study), _parser_of_all(study)]


def _alignment_files(study: Study, target: str) -> list[str]:
    folder = study.config.projection.alignments
    return (
        [str(Path(folder) / f"{target}.align")] if folder and _has_parallel(study, target) else []
    )


def _parallel(lab: Lab) -> ParallelText:
    def parse_and_align() -> ParallelText:
        pivot = _pivot(lab.study)
        source, target = lab.parallel_text(pivot), lab.parallel_text(lab.target)
        if len(source) != len(target):
            raise XlingError(
                f"the parallel text has {len(source)} sentences in {pivot} "
                f"but {len(target)} in {lab.target}"
            )
        if files := _alignment_files(lab.study, lab.target):
            links = read_pharaoh(files[0], source, target)
        else:
            links = align(source, target, lab.config.projection.alignment_iterations)
        parser = lab.shared_parser(_pivot_parser(lab.study))
        return ParallelText(source.with_heads(parser.parse(source)), target, links)

    return lab.once("parallel text", parse_and_align)


def _tagger(lab: Lab) -> Tagger:
    return lab.once("tagger", lambda: train_projected_tagger(*_parallel(lab), seed=lab.config.seed))


def _tagged(lab: Lab, text: Corpus, predicted: bool) -> Corpus:
    return _tagger(lab).tag(text) if predicted else text


def _direct(lab: Lab, origin: str) -> Parser:
    if origin == "en":
        return lab.source(ARC_EAGER, "S", _pivot(lab.study))
    if lab.target not in (of_all := _parser_of_all(lab.study)).languages:
        return lab.once("multi", lambda: lab.shared_parser(of_all))
    treebanks = (lab.treebank(code, "S") for code in _direct_sources(lab.study, lab.target))
    return lab.once("multi", lambda: train(Corpus.concatenate(list(treebanks)), lab.study))


def _projected(lab: Lab, origin: str, predicted: bool) -> Projected:
    parallel = _parallel(lab)
    return lab.once(
        ("projected", origin, predicted),
        lambda: project(
            _direct(lab, origin),
            _tagged(lab, lab.training_text, predicted),
            parallel._replace(target=_tagged(lab, parallel.target, predicted)),
            rounds=lab.config.projection.rounds,
            single_root=lab.study.single_root,
            features=lab.config.transition.features,
            beam=lab.config.transition.beam,
            seed=lab.config.seed,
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
    if target == _pivot(study) or not (parallel or direct):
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
    sources = _direct_sources(study, target)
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
    if lab.study.treebank_path(lab.target, PARALLEL_TREES, "S").exists():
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
    files=_alignment_files,
    warm_up=_warm_up,
    memory=4000,
    minutes=60,
    shared=_shared,
)
