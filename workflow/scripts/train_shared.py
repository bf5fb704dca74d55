"""Train a parser that several targets need."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.train_shared import train_shared
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    train_shared(study, snakemake.params.job["family"], snakemake.wildcards.shared)
