"""Take treebanks out of an archive."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.data.release_archive import unpack
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    unpack(snakemake.input[0], snakemake.params.job["members"])
