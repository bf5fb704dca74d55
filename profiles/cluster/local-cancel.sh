#!/usr/bin/env bash
# Stop the jobs with these ids.
for job in "$@"; do
    kill -- "-$job" 2>/dev/null || true
done
