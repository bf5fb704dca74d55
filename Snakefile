# Cross-lingual parser transfer. `snakemake --cores 16 all` writes `results/<collection>/`.

import os

from snakemake.utils import min_version

min_version("9.0")

# A `config.yaml` in the working folder wins over the defaults, which ship with the workflow.
CONFIG_FOLDER = "" if os.path.exists("config.yaml") else workflow.basedir


configfile: os.path.join(CONFIG_FOLDER, "config.yaml")


include: "workflow/rules/common.smk"
include: "workflow/rules/treebanks.smk"
include: "workflow/rules/parsers.smk"
include: "workflow/rules/similarity.smk"
include: "workflow/rules/transfer.smk"
include: "workflow/rules/neural.smk"


if STUDY.is_wide:

    include: "workflow/rules/wide.smk"

else:

    include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


onstart:
    start_run()


onsuccess:
    print(f"The results are in {RESULTS}/", file=sys.stderr)


rule all:
    default_target: True
    input:
        expand(TARGET_TABLE, target=PLAN.targets),
        rules.scores.output,
        rules.klcpos3.output,
        WIDE_OUTPUTS if STUDY.is_wide else rules.report.output,
