rule report:
    """The report page, its tables and figures, and the resolved config."""
    input:
        marks=[str(STUDY.marks_path(target)) for target in PLAN.targets],
        treebanks=treebanks(),
        klcpos3=rules.klcpos3.output[0],
        ablation=ablation_table(),
    output:
        page=report(f"{RESULTS}/README.md", category="Report"),
        config=f"{RESULTS}/config.yaml",
        summary=f"{WORK}/summary.txt",
        tables=report(
            directory(f"{RESULTS}/tables"),
            patterns=["{name}.tsv"],
            caption="../report/result.rst",
            category="Tables",
        ),
        figures=report(
            directory(f"{RESULTS}/figures"),
            patterns=["{name}.png"],
            caption="../report/result.rst",
            category="Figures",
        ),
    log:
        f"{WORK}/logs/report.log",
    benchmark:
        f"{WORK}/benchmarks/report.tsv"
    group:
        "report"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        job={
            "study": STUDY.model_dump(mode="json", exclude={"config": {"treebanks"}}),
            "targets": PLAN.targets,
            "skipped": PLAN.skipped,
            "code": source_hash("xling.experiments.report.page", *map(paper_module, PAPER_NAMES)),
        },
    script:
        "../scripts/report.py"
