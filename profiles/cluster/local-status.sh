#!/usr/bin/env bash
# Print `running`, `success` or `failed` for a job's id. A killed job leaves no exit code.
if [ -r "/proc/$1/status" ]; then
    grep -qs '^State:[[:space:]]*[^Z[:space:]]' "/proc/$1/status"
else
    kill -0 "$1" 2>/dev/null
fi && exec echo running
if grep -qsx 0 ".snakemake/queue/$1.exit"; then echo success; else echo failed; fi
