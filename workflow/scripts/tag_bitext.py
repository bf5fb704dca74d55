"""Split and tag one side of a bitext."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.tag_bitext import tag_bitext
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    names = snakemake.wildcards
    tag_bitext(study, names.language, names.section, snakemake.params.job["files"])
