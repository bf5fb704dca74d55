"""Measure parsing from words alone, and splitting, on one target."""

from xling.experiments.builtin.untagged import SIZES, measure_words_alone
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    inputs = snakemake.input
    models, peers = (
        dict(zip(SIZES, paths, strict=True)) for paths in (inputs.models, inputs.peers)
    )
    measure_words_alone(inputs.test, models, peers, inputs.peer_tokenizer, snakemake.output[0])
