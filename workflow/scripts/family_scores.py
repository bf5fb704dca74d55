"""Score one family."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.score_target import score_family
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    family, targets = snakemake.wildcards.family, snakemake.params.job["targets"]
    score_family(study, family, targets, snakemake.output[0])
