"""Run the kernels of some families once."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.compile import compile_kernels
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    compile_kernels(snakemake.params.job["families"])
