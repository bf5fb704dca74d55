# Cross-lingual parser transfer. `snakemake --cores 16 all` writes `results/<collection>/`.

from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/start.smk"


configfile: config_file()


include: "workflow/rules/common.smk"
include: "workflow/rules/console.smk"
include: "workflow/rules/treebanks.smk"
include: "workflow/rules/parsers.smk"
include: "workflow/rules/similarity.smk"
include: "workflow/rules/transfer.smk"
include: "workflow/rules/neural.smk"
include: "workflow/rules/projection_ratio.smk"


if STUDY.is_wide:

    include: "workflow/rules/wide.smk"

else:

    include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


onstart:
    start_run()
    lighten_scheduling()
    keep_warm_process()
    CONSOLE.start()


onsuccess:
    CONSOLE.finish()
    HELD.close()


onerror:
    CONSOLE.close()
    HELD.close()


rule all:
    default_target: True
    input:
        expand(TARGET_TABLE, target=PLAN.targets),
        rules.scores.output,
        rules.klcpos3.output,
        WIDE_OUTPUTS if STUDY.is_wide else rules.report.output,
