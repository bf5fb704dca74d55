"""Project to one target at each ratio."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.papers.mcdonald.ratio.project_by_ratio import project_by_ratio
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    project_by_ratio(study, snakemake.wildcards.target, snakemake.wildcards.origin)
