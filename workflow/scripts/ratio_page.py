"""Write the page of projection by ratio."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.papers.mcdonald.ratio.page import write_ratio_page
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    write_ratio_page(study, snakemake.output.page)
