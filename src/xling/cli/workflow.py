"""`xling run`: Snakemake on the workflow that ships with the package."""

import os
import re
import sys
from pathlib import Path
from typing import NoReturn

_PACKAGE = Path(__file__).parent.parent
_SETS_CORES = re.compile(r"-[a-zA-Z]?[cj](\d*|all|unlimited)|--(cores|jobs|profile)(=.*)?")


def workflow_folder() -> Path:
    """The folder of the Snakefile: inside an installed package, or else the checkout."""
    installed = _PACKAGE / "pipeline"
    return installed if installed.is_dir() else _PACKAGE.parent.parent


def snakemake_arguments(arguments: list[str]) -> list[str]:
    """The user's arguments, with the Snakefile, a core count and our profiles' paths."""
    folder, passed = workflow_folder(), ["--snakefile", str(workflow_folder() / "Snakefile")]
    if not any(map(_SETS_CORES.fullmatch, arguments)) and "SNAKEMAKE_PROFILE" not in os.environ:
        passed = ["--cores", "all", *passed]
    for argument in arguments:
        passed += argument.split("=", 1) if argument.startswith("--profile=") else [argument]
        shipped = folder / "profiles" / passed[-1]
        if passed[-2] == "--profile" and not os.path.exists(passed[-1]) and shipped.is_dir():
            passed[-1] = str(shipped)
    return passed


def run_workflow(arguments: list[str]) -> NoReturn:
    """Become Snakemake, so that its signals and its exit code are the command's."""
    command = [sys.executable, "-m", "snakemake", *snakemake_arguments(arguments)]
    os.execv(sys.executable, command)
