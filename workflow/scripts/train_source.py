"""Train one language's source parsers."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.registry import find_kind
from xling.experiments.steps.job_log import job
from xling.experiments.steps.train_source import train_source
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    kind = find_kind(snakemake.params.job["family"], snakemake.params.job["kind"])
    train_source(study, kind, snakemake.wildcards.language)
