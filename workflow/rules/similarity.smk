rule klcpos3:
    """The divergence from each target to each source."""
    input:
        treebanks(),
    output:
        report(f"{RESULTS}/klcpos3.tsv", caption="../report/result.rst", category="Scores"),
    log:
        f"{WORK}/logs/klcpos3.log",
    benchmark:
        f"{WORK}/benchmarks/klcpos3.tsv"
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(5),
    params:
        job=job("klcpos3"),
    script:
        "../scripts/klcpos3.py"
