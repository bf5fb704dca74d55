"""Write the built-in parser's ablation table."""

from xling.experiments.builtin.tuning import write_ablations
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    write_ablations(study, dict(snakemake.input.items()), snakemake.output[0])
