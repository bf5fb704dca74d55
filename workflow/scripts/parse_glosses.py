"""Measure parsing from words and glosses on one target."""

from xling.experiments.builtin.glosses.measuring import measure_parsing
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    inputs = snakemake.input
    measure_parsing(inputs.test, snakemake.params.job["group"], inputs.model, snakemake.output[0])
