"""Measure UDPipe's learning curve on one target."""

from xling.experiments.builtin.curves import PEER_SIZES, measure_peer
from xling.experiments.steps.job_log import job
from xling.experiments.study import Study

study = Study.model_validate(snakemake.params.job["study"])
with job(snakemake.log):
    inputs = snakemake.input
    models = dict(zip(PEER_SIZES, inputs.models, strict=True))
    measure_peer(study, snakemake.wildcards.target, inputs.test, models, snakemake.output[0])
