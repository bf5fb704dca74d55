"""Measure tagging from glosses that are not in English."""

from xling.experiments.builtin.glosses.measuring import measure_gloss_languages
from xling.experiments.steps.job_log import job

settings = snakemake.params.job
with job(snakemake.log):
    measure_gloss_languages(settings["sources"], settings["seed"], snakemake.output[0])
