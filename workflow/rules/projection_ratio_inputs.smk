from xling.experiments.papers.mcdonald import parsers as mcdonald
from xling.experiments.papers.mcdonald.parallel_text import bitext_folders
from xling.experiments.papers.mcdonald.ratio import layout

RATIO_RESULTS = f"{RESULTS}/{layout.FOLDER}"
RATIO_TARGETS = layout.ratio_targets(STUDY)
ALIGNED = str(layout.aligned_path(STUDY, "{target}"))


def ratio_job(module, *settings):
    shared = ("collection", "seed", "tagset", "transition", "projection", "projection_ratio")
    return {
        "study": narrowed(STUDY, *shared, *settings),
        "code": source_hash(f"xling.experiments.papers.mcdonald.ratio.{module}"),
    }


def pivot_inputs(wildcards):
    """What parses the pivot's side of the parallel text."""
    shared = STUDY.shared_path(mcdonald.pivot_parser(STUDY).name)
    return [str(shared), *treebanks([mcdonald.pivot_of(STUDY), wildcards.target])]


def direct_inputs(target, origin):
    """The direct transfer parser, or the treebanks that the job trains it on."""
    if origin == "en":
        return model_files("arc-eager", [mcdonald.pivot_of(STUDY)])
    if target in (of_all := mcdonald.parser_of_all(STUDY)).languages:
        return treebanks(mcdonald.direct_sources(STUDY, target))
    return [str(STUDY.shared_path(of_all.name))]


def bitext_inputs(target):
    return list(map(str, bitext_folders(STUDY, target)))
