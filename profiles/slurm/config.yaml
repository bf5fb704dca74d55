# snakemake all --profile profiles/slurm
executor: slurm
jobs: 100
# The jobs of one source or one target go out as one group, on at most this many cores.
cores: 4
# Downloads run on the login node.
local-cores: 2
# Each retry doubles a job's memory and time.
retries: 2
latency-wait: 60

# If your site needs them:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
