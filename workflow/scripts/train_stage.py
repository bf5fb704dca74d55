"""Train one stage."""

from xling.experiments.builtin.training import train_stage
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    run, stage = snakemake.params.job, int(snakemake.wildcards.stage)
    previous = next(iter(snakemake.input.previous), None)
    train_stage(run["treebanks"], run["recipe"], stage, previous, snakemake.output[0])
