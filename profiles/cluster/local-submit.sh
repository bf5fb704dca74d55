#!/usr/bin/env bash
# Start a job script in a process group of its own, and print that group's number as the job's id.
set -eum
queue=.snakemake/queue
mkdir -p "$queue"
bash -c 'rm -f "$2/$$.exit"; "$1" >"$2/$$.log" 2>&1; echo $? >"$2/$$.exit"' job "${!#}" "$queue" \
    </dev/null >/dev/null 2>&1 &
echo $!
