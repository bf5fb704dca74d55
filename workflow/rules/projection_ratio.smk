include: "projection_ratio_inputs.smk"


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
        # The page is committed, so without these a fresh clone would run nothing.
        expand(rules.project_by_ratio.output, target=RATIO_TARGETS, origin=layout.ORIGINS),
