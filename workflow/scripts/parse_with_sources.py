"""Parse one target with every source."""

from xling.experiments.jobs import job
from xling.experiments.sourcing import find_kind, parse_with_sources
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    kind = find_kind(snakemake.params.job["family"], snakemake.wildcards.kind)
    parse_with_sources(study, kind, snakemake.wildcards.target)
