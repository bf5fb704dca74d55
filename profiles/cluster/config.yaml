# snakemake all --profile profiles/cluster
executor: cluster-generic
# These scripts, beside this file, run each job in the background on this machine. Put your
# scheduler's commands in their place; docs/clusters.md says what each must do.
cluster-generic-submit-cmd: local-submit.sh
cluster-generic-status-cmd: local-status.sh
cluster-generic-cancel-cmd: local-cancel.sh
# Raise this on a real cluster.
jobs: 2
seconds-between-status-checks: 2
# The jobs of one source or one target go out as one group, on at most this many cores.
cores: 4
# Downloads run on the login node.
local-cores: 2
# Each retry doubles a job's memory and time.
retries: 2
latency-wait: 60
