"""Write the KLcpos3 matrix."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.klcpos3 import write_klcpos3
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    write_klcpos3(study, snakemake.output[0])
