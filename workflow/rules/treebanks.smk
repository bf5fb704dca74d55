rule download:
    """Fetch one file into the user's cache. Compute nodes often have no network."""
    output:
        str(download_folder() / "{key}" / "{name}"),
    log:
        f"{WORK}/logs/download/{{key}}.{{name}}.log",
    benchmark:
        f"{WORK}/benchmarks/download/{{key}}.{{name}}.tsv"
    wildcard_constraints:
        key="[0-9a-f]{40}",
        name="[^/]+",
    localrule: True
    threads: 1
    resources:
        mem_mb=growing(500),
        runtime=growing(30),
    params:
        job=download_job,
    script:
        "../scripts/download.py"


for number, (archive, members) in enumerate(PACKED.items(), 1):

    rule:
        """Take the collection's files out of a release's archive."""
        name:
            f"unpack_{number}"
        input:
            archive,
        output:
            list(members.values()),
        log:
            f"{WORK}/logs/unpack/{number}.log",
        benchmark:
            f"{WORK}/benchmarks/unpack/{number}.tsv"
        threads: 1
        resources:
            mem_mb=growing(500),
            runtime=growing(15),
        params:
            job={"members": members},
        script:
            "../scripts/unpack.py"


rule generate:
    """Write one section of an artificial language."""
    output:
        f"{WORK}/generated/{{language}}.{{section}}.{{sentences}}.conllu",
    log:
        f"{WORK}/logs/generate/{{language}}.{{section}}.{{sentences}}.log",
    benchmark:
        f"{WORK}/benchmarks/generate/{{language}}.{{section}}.{{sentences}}.tsv"
    group:
        "source"
    threads: 1
    resources:
        mem_mb=growing(200),
        runtime=growing(5),
    params:
        job={"seed": CONFIG.seed, "code": source_hash("xling.treebank.sample")},
    script:
        "../scripts/generate.py"


rule treebank:
    """Read one language into arrays, and write its P and its S variant."""
    input:
        lambda wildcards: [file.path for file in treebank_files(wildcards.language)],
    output:
        directory(TREEBANK),
    log:
        f"{WORK}/logs/treebank/{{language}}.log",
    benchmark:
        f"{WORK}/benchmarks/treebank/{{language}}.tsv"
    group:
        "source"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=lambda wildcards: job(
            "read_treebank",
            "tagset",
            language=wildcards.language,
            files=[file._asdict() for file in treebank_files(wildcards.language)],
        ),
    script:
        "../scripts/read_treebank.py"


rule tag_bitext:
    """Split and tag one language's side of a plain parallel text."""
    input:
        lambda wildcards: [file.path for file in tagging_files(wildcards)],
        network=str(BUILT_IN),
    output:
        directory(str(STUDY.bitext_path("{language}", "{section}"))),
    log:
        f"{WORK}/logs/tag_bitext/{{language}}.{{section}}.log",
    benchmark:
        f"{WORK}/benchmarks/tag_bitext/{{language}}.{{section}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(4000),
        runtime=growing(30),
    params:
        job=lambda wildcards: job(
            "tag_bitext",
            "seed",
            "tagset",
            language=wildcards.language,
            files=[file._asdict() for file in tagging_files(wildcards)],
        ),
    script:
        "../scripts/tag_bitext.py"


rule treebank_conllu:
    """Write a section in one style as CoNLL-U, on request."""
    input:
        arrays=TREEBANK,
        text=lambda wildcards: section_files(wildcards.language, wildcards.section),
    output:
        f"{RESULTS}/treebanks/{{language}}.{{section}}.{{style}}.conllu",
    log:
        f"{WORK}/logs/treebank_conllu/{{language}}.{{section}}.{{style}}.log",
    benchmark:
        f"{WORK}/benchmarks/treebank_conllu/{{language}}.{{section}}.{{style}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=job("export_conllu"),
    script:
        "../scripts/treebank_conllu.py"
