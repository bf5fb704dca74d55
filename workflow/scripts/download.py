"""Download one treebank file."""

from xling.experiments.data.download import download
from xling.experiments.steps.job_log import job

with job(snakemake.log):
    file = snakemake.params.job
    download(file["url"], snakemake.output[0], file["checksum"], announce_end=False)
