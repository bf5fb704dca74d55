"""Write the report."""

from xling.experiments.launch.warm_start import hand_over

hand_over()

from xling.experiments.report.page import write_report
from xling.experiments.report.results import Results
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    settings, inputs = snakemake.params.job, snakemake.input
    results = Results(
        study, settings["targets"], settings["skipped"], inputs.klcpos3, *inputs.ablation
    )
    write_report(results, snakemake.output.page, snakemake.output.summary)
