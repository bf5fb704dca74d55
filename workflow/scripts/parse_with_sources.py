"""Parse one target with every source."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.registry import find_kind
from xling.experiments.steps.job_log import job
from xling.experiments.steps.parse_with_sources import parse_with_sources
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    kind = find_kind(snakemake.params.job["family"], snakemake.wildcards.kind)
    parse_with_sources(study, kind, snakemake.wildcards.target)
