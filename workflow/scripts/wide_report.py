"""Write the report on the built-in parser."""

from xling.experiments.builtin.page import write_report
from xling.experiments.report.results import Results
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    inputs = snakemake.input
    results = Results(study, snakemake.params.job["targets"], {}, inputs.klcpos3, *inputs.ablation)
    write_report(results, snakemake.output.page, snakemake.output.summary)
