"""Parse and align one target's pairs."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.papers.mcdonald.ratio.align_bitext import align_bitext
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    align_bitext(study, snakemake.wildcards.target)
