"""Join the targets' tables."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.score_target import join_tables

with job(snakemake.log):
    join_tables(snakemake.input, snakemake.output[0])
