"""Measure parsing with some tags removed on one target."""

from xling.experiments.builtin.untagged import measure_restoring
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    inputs = snakemake.input
    measure_restoring(inputs.test, inputs.model, snakemake.params.job["seed"], snakemake.output[0])
