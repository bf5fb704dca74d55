"""Score one target."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.score_target import score_target
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    target, families = snakemake.wildcards.target, snakemake.params.job["families"]
    score_target(study, target, families, snakemake.output.table)
