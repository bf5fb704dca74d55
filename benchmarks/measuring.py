"""Clocks, the data and the TSV files."""

import os
import platform
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from xling.experiments.config import Config
from xling.experiments.data.download import download
from xling.experiments.data.locate import TreebankFile, locate
from xling.experiments.data.sheet import read_collection
from xling.files import write_text
from xling.treebank.io.encodings import read_lines

FOLDER = Path(__file__).resolve().parent
ROOT = FOLDER.parent
BIN = Path(sys.executable).parent
# A child's peak memory starts from its parent's, so a small process stands between.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def files_of(collection: str) -> dict[str, list[TreebankFile]]:
    """A collection's files by language, downloaded if need be."""
    _, files = locate(read_collection(ROOT / f"workflow/collections/{collection}.tsv"), Config())
    for file in (file for own in files.values() for file in own):
        if file.url and not os.path.exists(file.path):
            download(file.url, file.path, file.checksum)
    return files


def ud_files() -> dict[str, list[TreebankFile]]:
    """The files of `ud`."""
    return files_of("ud")


def text_of(path: str) -> str:
    """A treebank file's text, unpacked."""
    return "\n".join(read_lines(path)) + "\n"


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds. That leaves out compiling and cold caches."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def measure_command(*command: object) -> tuple[float, float]:
    """A command's seconds and its peak megabytes."""
    output = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *map(str, command)])
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Keep this thread, and what it starts, on so many cores."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(before)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


def machine() -> str:
    """The processor, its cores and Python's version."""
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = name[1] if name else platform.machine()
    return f"{processor}, {len(os.sched_getaffinity(0))} cores, Python {platform.python_version()}"


def write_rows(name: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Write `<name>.tsv`, with the machine on its first line."""
    table = pd.DataFrame(rows, dtype=object).to_csv(sep="\t", index=False)
    write_text(FOLDER / "measured" / f"{name}.tsv", f"# {machine()}\n{table}")
    print(table, flush=True)
