"""Join the targets' tables."""

from xling.experiments.jobs import job
from xling.experiments.scoring import join_tables

with job(snakemake.log):
    join_tables(snakemake.input, snakemake.output[0])
