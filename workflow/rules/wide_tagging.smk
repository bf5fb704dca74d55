from xling.experiments.builtin import untagged

UDPIPE = f"{WORK}/udpipe/{{language}}.{{size}}.{{component}}.udpipe"
LEARNT = f"{WORK}/tagging/{{target}}.{{size}}.npz"
UNTAGGED_JOB = {"seed": CONFIG.seed, "code": source_hash("xling.experiments.builtin.untagged")}
TAGGING_OUTPUTS = [
    *(str(untagged.restoring_path(STUDY, target)) for target in untagged.report_targets(STUDY)),
    *(str(untagged.words_alone_path(STUDY, target)) for target in POOL_TARGETS),
]


rule train_udpipe:
    """Train UDPipe's tokenizer, or its tagger and parser, on simulated corrections."""
    input:
        pool=lambda wildcards: section_files(wildcards.language, "pool")[0],
    output:
        UDPIPE,
    log:
        f"{WORK}/logs/train_udpipe/{{language}}.{{size}}.{{component}}.log",
    benchmark:
        f"{WORK}/benchmarks/train_udpipe/{{language}}.{{size}}.{{component}}.tsv"
    wildcard_constraints:
        size=r"\d+",
        component="tokenizer|parser",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        job={"code": source_hash("xling.experiments.builtin.udpipe")},
    script:
        "../scripts/train_udpipe.py"


rule restore_tags:
    """Parse one target with a fifth of its tags removed."""
    input:
        test=lambda wildcards: section_files(wildcards.target, "test")[0],
        model=WIDE_MODEL,
    output:
        str(untagged.restoring_path(STUDY, "{target}")),
    log:
        f"{WORK}/logs/restore_tags/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/restore_tags/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=UNTAGGED_JOB,
    script:
        "../scripts/restore_tags.py"


rule learn_from_words:
    """Learn a tagger, a tokenizer and a parser from simulated corrections."""
    input:
        pool=lambda wildcards: section_files(wildcards.target, "pool")[0],
        test=lambda wildcards: section_files(wildcards.target, "test")[0],
        model=WIDE_MODEL,
    output:
        LEARNT,
    log:
        f"{WORK}/logs/learn_from_words/{{target}}.{{size}}.log",
    benchmark:
        f"{WORK}/benchmarks/learn_from_words/{{target}}.{{size}}.tsv"
    wildcard_constraints:
        size=r"\d+",
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        job=UNTAGGED_JOB,
    script:
        "../scripts/learn_from_words.py"


rule words_alone:
    """Score those models and UDPipe's on one target's bare words, and on its plain text."""
    input:
        test=lambda wildcards: section_files(wildcards.target, "test")[0],
        models=expand(LEARNT, size=untagged.SIZES, allow_missing=True),
        peers=lambda wildcards: expand(
            UDPIPE, language=wildcards.target, size=untagged.SIZES, component="parser"
        ),
        peer_tokenizer=lambda wildcards: UDPIPE.format(
            language=wildcards.target, size=untagged.TOKENIZING_SIZE, component="tokenizer"
        ),
    output:
        str(untagged.words_alone_path(STUDY, "{target}")),
    log:
        f"{WORK}/logs/words_alone/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/words_alone/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=UNTAGGED_JOB,
    script:
        "../scripts/words_alone.py"
