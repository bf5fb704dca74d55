"""Write a checkpoint as a model."""

from xling.experiments.builtin.training import export_network
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    run = snakemake.params.job
    export_network(run["treebanks"], run["recipe"], snakemake.input.kept, snakemake.output[0])
