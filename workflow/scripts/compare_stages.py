"""Measure what each stage of projection loses on one target."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.papers.mcdonald.ratio.compare_stages import compare_stages
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    compare_stages(study, snakemake.wildcards.target)
