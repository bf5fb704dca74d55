from xling.experiments.builtin.live.simulation import errors_path

LIVE_OUTPUTS = [
    str(errors_path(STUDY.work, target, parser))
    for target in POOL_TARGETS
    for parser in ("xling", "udpipe")
]


rule live_curve:
    """Draft each sentence of one target's pool, and then learn its simulated correction."""
    input:
        pool=lambda wildcards: section_files(wildcards.target, "pool")[0],
        model=WIDE_MODEL,
    output:
        str(errors_path(STUDY.work, "{target}", "xling")),
    log:
        f"{WORK}/logs/live_curve/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/live_curve/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job={"seed": CONFIG.seed, "code": source_hash("xling.experiments.builtin.live.learning")},
    script:
        "../scripts/live_curve.py"


rule live_peer_curve:
    """Draft the same sentences with UDPipe, which is trained anew after each block of them."""
    input:
        pool=lambda wildcards: section_files(wildcards.target, "pool")[0],
    output:
        str(errors_path(STUDY.work, "{target}", "udpipe")),
    log:
        f"{WORK}/logs/live_peer_curve/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/live_peer_curve/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        job={"code": source_hash("xling.experiments.builtin.live.peer")},
    script:
        "../scripts/live_peer_curve.py"
