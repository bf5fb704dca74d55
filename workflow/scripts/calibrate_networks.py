"""Calibrate the networks."""

from xling.experiments.steps.calibrate_networks import calibrate_networks
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    calibrate_networks(study, dict(snakemake.input.items()))
