"""Train one network."""

from xling.experiments.jobs import job
from xling.experiments.neural_training import train_run

with job(snakemake.log):
    run = snakemake.params.job
    train_run(run["treebanks"], run["recipe"], snakemake.output[0])
