"""Measure the live learner on one target."""

from xling.experiments.builtin.live.learning import measure_live_learning
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    inputs, seed = snakemake.input, snakemake.params.job["seed"]
    measure_live_learning(inputs.pool, inputs.model, seed, snakemake.output[0])
