"""Measure one target's learning curve."""

from xling.experiments.builtin.curves import measure_learning
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    measure_learning(study, snakemake.wildcards.target, snakemake.input.model, snakemake.output[0])
