"""`snakemake --lint`, less its wish for a conda environment in each rule.

Jobs run in the environment that xling is installed in, since they import it.
"""

import re
import subprocess
import sys

command = [sys.executable, "-m", "snakemake", "--lint", "--config", "collection=sample"]
linted = subprocess.run(command, capture_output=True, text=True)
titles = re.findall(r"(?m)^    \* (.*)", linted.stderr)
others = [title for title in titles if not title.startswith("Specify a conda environment")]
if others or (linted.returncode and not titles):
    sys.exit("\n".join([linted.stderr, *others]))
