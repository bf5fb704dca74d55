"""Learn a model for one target's untagged text."""

from xling.experiments.builtin.untagged import learn_from_words
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    inputs, size, seed = (
        snakemake.input,
        int(snakemake.wildcards.size),
        snakemake.params.job["seed"],
    )
    learn_from_words(inputs.pool, inputs.test, size, inputs.model, seed, snakemake.output[0])
