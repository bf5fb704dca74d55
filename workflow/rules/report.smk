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
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        job=report_job(),
    script:
        "../scripts/report.py"
