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


rule align_bitext:
    """Draw one target's pairs, parse the pivot's side, and align them at each ratio."""
    input:
        pivot_inputs,
        lambda wildcards: bitext_inputs(wildcards.target),
    output:
        directory(ALIGNED),
    log:
        f"{WORK}/logs/align_bitext/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/align_bitext/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(4000),
        runtime=growing(30),
    params:
        job=lambda wildcards: ratio_job("align_bitext"),
    script:
        "../scripts/align_bitext.py"


rule project_by_ratio:
    """Project to one target at each ratio, from the pivot or from several sources."""
    input:
        ALIGNED,
        lambda wildcards: treebanks([wildcards.target]),
        lambda wildcards: direct_inputs(wildcards.target, wildcards.origin),
    output:
        str(layout.parses_path(STUDY, "{target}", "{origin}")),
    log:
        f"{WORK}/logs/project_by_ratio/{{target}}.{{origin}}.log",
    benchmark:
        f"{WORK}/benchmarks/project_by_ratio/{{target}}.{{origin}}.tsv"
    wildcard_constraints:
        origin=any_of(layout.ORIGINS),
    threads: 1
    resources:
        mem_mb=growing(4000),
        runtime=growing(60),
    params:
        job=lambda wildcards: ratio_job("project_by_ratio"),
    script:
        "../scripts/project_by_ratio.py"


rule compare_stages:
    """Put gold data in the place of each stage of projection."""
    input:
        ALIGNED,
        pivot_inputs,
        lambda wildcards: bitext_inputs(wildcards.target),
        lambda wildcards: direct_inputs(wildcards.target, "en"),
    output:
        str(layout.stages_path(STUDY, "{target}")),
    log:
        f"{WORK}/logs/compare_stages/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/compare_stages/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(4000),
        runtime=growing(60),
    params:
        job=lambda wildcards: ratio_job("compare_stages"),
    script:
        "../scripts/compare_stages.py"


rule ratio_page:
    """The verdicts, the figure and the tables."""
    input:
        expand(rules.project_by_ratio.output, target=RATIO_TARGETS, origin=layout.ORIGINS),
        expand(rules.compare_stages.output, target=RATIO_TARGETS),
        expand(ALIGNED, target=RATIO_TARGETS),
        [bitext_inputs(target) for target in RATIO_TARGETS],
        treebanks(RATIO_TARGETS),
        treebanks(STUDY.resolve([CONFIG.projection.pivot, *CONFIG.projection.languages])),
    output:
        page=f"{RATIO_RESULTS}/README.md",
        scores=f"{RATIO_RESULTS}/scores.tsv",
        config=f"{RATIO_RESULTS}/config.yaml",
        tables=directory(f"{RATIO_RESULTS}/tables"),
        figures=directory(f"{RATIO_RESULTS}/figures"),
    log:
        f"{WORK}/logs/ratio_page.log",
    benchmark:
        f"{WORK}/benchmarks/ratio_page.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        job=lambda wildcards: report_job()
        | {"code": source_hash("xling.experiments.papers.mcdonald.ratio.page")},
    script:
        "../scripts/ratio_page.py"


rule projection_ratio:
    """Projected transfer over more and more plain parallel text. `all` never asks for it."""
    input:
        rules.ratio_page.output,
