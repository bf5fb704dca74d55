rule compile:
    """Fill the kernel cache once, before many jobs would each compile."""
    input:
        lambda wildcards: expand(COMPILED, part=PLAN.compiled_before(wildcards.part)),
    output:
        touch(COMPILED),
    log:
        f"{WORK}/logs/compile/{{part}}.log",
    benchmark:
        f"{WORK}/benchmarks/compile/{{part}}.tsv"
    priority: 1
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=compile_job,
    script:
        "../scripts/compile.py"


for kind in PLAN.kinds:

    rule:
        """Train one language's source parsers of one kind."""
        name:
            f"train_{kind.replace('-', '_')}"
        input:
            TREEBANK,
            compiled(PLAN.kind_code(kind, "train_source")),
        output:
            model_files(kind, ["{language}"]),
        log:
            f"{WORK}/logs/train_source/{kind}.{{language}}.log",
        benchmark:
            f"{WORK}/benchmarks/train_source/{kind}.{{language}}.tsv"
        group:
            "source"
        threads: 1
        resources:
            mem_mb=growing(2000),
            runtime=growing(10),
        params:
            job=lambda wildcards, kind=kind: PLAN.kind_job(kind, wildcards.language)
            | {"kind": kind},
        script:
            "../scripts/train_source.py"


rule train_shared:
    """Train a parser that several targets need."""
    input:
        shared_inputs,
    output:
        str(STUDY.shared_path("{shared}")),
    log:
        f"{WORK}/logs/train_shared/{{shared}}.log",
    benchmark:
        f"{WORK}/benchmarks/train_shared/{{shared}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(4000),
        runtime=growing(30),
    params:
        job=lambda wildcards: PLAN.shared_job(wildcards.shared),
    script:
        "../scripts/train_shared.py"


rule parse_with_sources:
    """Parse one target with every source parser of one kind. The setups share these parses."""
    input:
        lambda wildcards: treebanks([wildcards.target]),
        lambda wildcards: model_files(wildcards.kind, STUDY.sources),
    output:
        str(STUDY.source_parses_path("{kind}", "{target}")),
    log:
        f"{WORK}/logs/parse_with_sources/{{kind}}.{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/parse_with_sources/{{kind}}.{{target}}.tsv"
    group:
        "target"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(20),
    params:
        job=lambda wildcards: PLAN.kind_job(wildcards.kind),
    script:
        "../scripts/parse_with_sources.py"
