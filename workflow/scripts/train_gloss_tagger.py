"""Build the dictionaries and the weights of the tagger of glosses."""

from xling.experiments.builtin.glosses.training import build_gloss_tagger
from xling.experiments.steps.job_log import job

settings = snakemake.params.job
with job(snakemake.log):
    build_gloss_tagger(settings["sources"], settings["seed"], snakemake.output[0])
