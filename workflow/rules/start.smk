import os
import sys
from pathlib import Path

from snakemake.cli import get_argument_parser

from xling.experiments.launch.local_config import is_our_config


def config_file():
    """A `config.yaml` of ours in the working folder wins over the one that ships with the workflow."""
    local = Path("config.yaml")
    if local.is_file() and is_our_config(local):
        return str(local)
    if local.is_file() and workflow.is_main_process:
        print("note: config.yaml here is not xling's, and is ignored", file=sys.stderr)
    return os.path.join(workflow.basedir, "config.yaml")


def command_line():
    """Snakemake tells a workflow its targets only after it has been read."""
    started_by_snakemake = workflow.is_main_process and "snakemake" in sys.argv[0]
    return get_argument_parser().parse_known_args(sys.argv[1:] if started_by_snakemake else [])[0]
