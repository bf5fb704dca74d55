"""Calibrate the built-in parser."""

from xling.experiments.builtin.tuning import calibrate_parser
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    calibrate_parser(study, snakemake.input.network, snakemake.output[0])
