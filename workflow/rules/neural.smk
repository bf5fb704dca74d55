rule train_network:
    """Train one network. `all` never asks for it."""
    input:
        lambda wildcards: treebanks(RUNS[wildcards.run].sources),
    output:
        networks(["{run}"])["{run}"],
    log:
        f"{WORK}/logs/train_network/{{run}}.log",
    benchmark:
        f"{WORK}/benchmarks/train_network/{{run}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(120),
    params:
        job=lambda wildcards: {
            "treebanks": {
                code: str(STUDY.treebank_path(code, "train", "S"))
                for code in RUNS[wildcards.run].sources
            },
            "recipe": RUNS[wildcards.run].recipe,
            "code": source_hash("xling.parsers.neural.training.trainer"),
        },
    script:
        "../scripts/train_network.py"


rule calibrate_networks:
    """Give the networks their temperature."""
    input:
        treebanks(),
        **networks(FOLDS_AND_ALL),
    output:
        [str(STUDY.calibrated_path(name)) for name in FOLDS_AND_ALL],
    log:
        f"{WORK}/logs/calibrate_networks.log",
    benchmark:
        f"{WORK}/benchmarks/calibrate_networks.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        job=job("calibrate_networks", "neural"),
    script:
        "../scripts/calibrate_networks.py"


rule ablate_networks:
    """Compare the variants of the recipe on the `dev` languages."""
    input:
        treebanks(),
        dev_parses(),
        **networks(ABLATIONS),
    output:
        f"{WORK}/neural/ablation.tsv",
    log:
        f"{WORK}/logs/ablate_networks.log",
    benchmark:
        f"{WORK}/benchmarks/ablate_networks.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        job=job("ablate_networks", "neural", "seed", "exponent"),
    script:
        "../scripts/ablate_networks.py"


rule train_neural:
    """Train the folds and the ablations. `make install-folds` puts them where `all` looks."""
    input:
        rules.calibrate_networks.output,
        rules.ablate_networks.output,
