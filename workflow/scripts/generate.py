"""Write one section of an artificial language."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.treebank.sample import write_sample

with job(snakemake.log):
    names, seed = snakemake.wildcards, snakemake.params.job["seed"]
    write_sample(names.language, names.section, int(names.sentences), seed, snakemake.output[0])
