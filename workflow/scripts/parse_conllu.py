"""Write one parse as CoNLL-U."""

from xling.experiments.exporting import export_parse
from xling.experiments.jobs import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    family, names = snakemake.params.job["family"], snakemake.wildcards
    export_parse(
        study, family, names.target, names.setup, snakemake.input.text, snakemake.output[0]
    )
