rule train_stage:
    """One stage of training, from the checkpoint before it. A killed run loses only its stage."""
    input:
        treebanks(STUDY.sources),
        previous=lambda wildcards: checkpoint_after(wildcards.variant, int(wildcards.stage) - 1),
    output:
        CHECKPOINT,
    log:
        f"{WORK}/logs/train_stage/{{variant}}.{{stage}}.log",
    benchmark:
        f"{WORK}/benchmarks/train_stage/{{variant}}.{{stage}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(3000),
        runtime=growing(30),
    params:
        job=training_job,
    script:
        "../scripts/train_stage.py"


rule export_network:
    """The mean weights of the recipe's kept stages, as a model."""
    input:
        treebanks(STUDY.sources),
        kept=lambda wildcards: checkpoint_after(
            wildcards.variant, list(Recipe(**RECIPES[wildcards.variant]).kept_stages)
        ),
    output:
        NETWORK,
    log:
        f"{WORK}/logs/export_network/{{variant}}.log",
    benchmark:
        f"{WORK}/benchmarks/export_network/{{variant}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(5),
    params:
        job=training_job,
    script:
        "../scripts/export_network.py"


rule calibrate_parser:
    """Set the parser for unseen languages, and give it its temperature."""
    input:
        treebanks(TUNE_TARGETS),
        network=NETWORK.format(variant=PARSER),
    output:
        f"{WORK}/neural/parser.npz",
    log:
        f"{WORK}/logs/calibrate_parser.log",
    benchmark:
        f"{WORK}/benchmarks/calibrate_parser.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        job=wide_job("tuning"),
    script:
        "../scripts/calibrate_parser.py"


rule ablate_parser:
    """Compare the variants of the recipe on the `tune` languages."""
    input:
        treebanks(TUNE_TARGETS),
        **{name: NETWORK.format(variant=name) for name in RECIPES if name != PARSER},
    output:
        f"{WORK}/neural/ablation.tsv",
    log:
        f"{WORK}/logs/ablate_parser.log",
    benchmark:
        f"{WORK}/benchmarks/ablate_parser.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        job=wide_job("tuning", "seed"),
    script:
        "../scripts/ablate_parser.py"


ruleorder: ablate_parser > ablate_networks


rule train_parser:
    """Train the built-in parser and its ablations. `make install-parser` then ships them."""
    input:
        rules.calibrate_parser.output,
        rules.ablate_parser.output,
