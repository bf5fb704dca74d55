"""Measure UDPipe, retrained as the corrections grow, on one target."""

from xling.experiments.builtin.live.peer import measure_retraining
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    measure_retraining(snakemake.input.pool, snakemake.output[0])
