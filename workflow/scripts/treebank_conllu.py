"""Write a section in one style."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.export_conllu import export_style
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    language, section, style = snakemake.wildcards
    export_style(study, language, section, style, snakemake.input.text, snakemake.output[0])
