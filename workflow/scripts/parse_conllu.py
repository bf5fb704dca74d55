"""Write one parse as CoNLL-U."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.steps.export_conllu import export_parse
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    family, names = snakemake.params.job["family"], snakemake.wildcards
    export_parse(
        study, family, names.target, names.setup, snakemake.input.text, snakemake.output[0]
    )
