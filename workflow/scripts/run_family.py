"""Run one family on one target."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.run_family import run_family
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    names = snakemake.wildcards
    run_family(study, names.family, names.target, snakemake.params.job["setups"])
