"""Calibrate and install the networks."""

from xling.experiments.jobs import job
from xling.experiments.neural_tuning import install_networks
from xling.experiments.study import Study
from xling.files import write_text

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    installed = install_networks(study, dict(snakemake.input.items()))
    write_text(snakemake.output[0], "".join(f"{path}\n" for path in installed))
