"""Write a section in one style."""

from xling.experiments.exporting import export_style
from xling.experiments.jobs import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    language, section, style = snakemake.wildcards
    export_style(study, language, section, style, snakemake.input.text, snakemake.output[0])
