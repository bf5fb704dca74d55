"""Run the kernels of some families once."""

from xling.experiments.jobs import job
from xling.experiments.preparing import tiny_treebank
from xling.experiments.registry import load_family

with job(snakemake.log):
    treebank = tiny_treebank()
    for name in snakemake.params.job["families"]:
        load_family(name).warm_up(treebank)
