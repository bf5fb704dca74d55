UDPIPE = f"{WORK}/udpipe/{{language}}.{{size}}.{{component}}.udpipe"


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
        job={"code": source_hash("xling.experiments.papers.wide.udpipe")},
    script:
        "../scripts/train_udpipe.py"
