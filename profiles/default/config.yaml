# Snakemake applies this profile on its own. Its keys override a cluster profile's, so it holds
# only what every run wants.

# The ILP scheduler would take longer than the jobs do.
scheduler: greedy
# A killed run resumes: its unfinished jobs are redone, and the workflow takes a lock of its own
# that the system releases, where Snakemake's would need `--unlock`.
rerun-incomplete: true
nolock: true
