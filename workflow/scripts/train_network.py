"""Train one network."""

from xling.experiments.steps.job_log import job
from xling.experiments.steps.train_network import train_run

with job(snakemake.log):
    run = snakemake.params.job
    train_run(run["treebanks"], run["recipe"], snakemake.output[0])
