rule run_family:
    """Parse one target with each setup of one family."""
    input:
        family_inputs,
        lambda wildcards: compiled(PLAN.family_code(wildcards.family)),
    output:
        str(STUDY.parses_path("{family}", "{target}")),
    log:
        f"{WORK}/logs/run_family/{{family}}.{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/run_family/{{family}}.{{target}}.tsv"
    group:
        "target"
    threads: 1
    resources:
        mem_mb=of_family("memory"),
        runtime=of_family("minutes"),
    params:
        job=lambda wildcards: PLAN.family_job(wildcards.family, wildcards.target),
    script:
        "../scripts/run_family.py"


rule score_target:
    """Score every setup on one target."""
    input:
        lambda wildcards: treebanks([wildcards.target]),
        lambda wildcards: parse_files(wildcards.target, PLAN.setups[wildcards.target]),
    output:
        table=TARGET_TABLE,
        marks=str(STUDY.marks_path("{target}")),
    log:
        f"{WORK}/logs/score_target/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/score_target/{{target}}.tsv"
    group:
        "target"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        job=lambda wildcards: job(
            "score_target",
            "seed",
            "significance",
            language=wildcards.target,
            families=list(PLAN.setups[wildcards.target]),
        ),
    script:
        "../scripts/score_target.py"


rule scores:
    """All targets in one table."""
    input:
        expand(TARGET_TABLE, target=PLAN.targets),
    output:
        report(f"{RESULTS}/scores.tsv", caption="../report/result.rst", category="Scores"),
    log:
        f"{WORK}/logs/scores.log",
    benchmark:
        f"{WORK}/benchmarks/scores.tsv"
    group:
        "report"
    threads: 1
    resources:
        mem_mb=growing(200),
        runtime=growing(5),
    params:
        job=job("score_target"),
    script:
        "../scripts/scores.py"


rule parse_conllu:
    """Write one setup's parse of one target as CoNLL-U, on request."""
    input:
        parses=lambda wildcards: parse_files(wildcards.target, [family_of_setup(wildcards)]),
        text=test_files,
    output:
        f"{RESULTS}/parses/{{target}}/{{setup}}.conllu",
    log:
        f"{WORK}/logs/parse_conllu/{{target}}.{{setup}}.log",
    benchmark:
        f"{WORK}/benchmarks/parse_conllu/{{target}}.{{setup}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        job=lambda wildcards: job("export_conllu", family=family_of_setup(wildcards)),
    script:
        "../scripts/parse_conllu.py"


rule family_scores:
    """Score one family alone, on all its targets."""
    input:
        lambda wildcards: [
            path
            for target in PLAN.targets_of(wildcards.family)
            for path in parse_files(target, [wildcards.family])
        ],
    output:
        f"{RESULTS}/families/{{family}}.tsv",
    log:
        f"{WORK}/logs/family_scores/{{family}}.log",
    benchmark:
        f"{WORK}/benchmarks/family_scores/{{family}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=lambda wildcards: job("score_target", targets=PLAN.targets_of(wildcards.family)),
    script:
        "../scripts/family_scores.py"


for family in FAMILY_NAMES:

    rule:
        name:
            family
        input:
            f"{RESULTS}/families/{family}.tsv",
