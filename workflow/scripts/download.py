"""Download one treebank file."""

from xling.experiments.download import download
from xling.experiments.jobs import job

with job(snakemake.log):
    file = snakemake.params.job
    download(file["url"], snakemake.output[0], file["checksum"])
