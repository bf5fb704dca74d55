"""Read one language into arrays."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.job_log import job
from xling.experiments.steps.read_treebank import prepare_language
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    prepare_language(study, snakemake.wildcards.language, snakemake.params.job["files"])
