"""The workflow on two cores, from nothing: `ud`, ten times its data, and a hundred languages.

Each run has a folder under `work/benchmarks/`. Name `ud` or `scale` to redo only that part.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from itertools import cycle, islice
from pathlib import Path

import pandas as pd

from benchmarks.measuring import BIN, ROOT, ud_files, write_rows
from xling.treebank.io.encodings import read_lines

CORES = 2
RUNS = {
    "all": "Everything in all",
    "tenfold": "10× the data",
    "hundred": "100 languages",
}
# The scaled runs train every source but parse one target: the largest with parallel text.
TARGET = "es"
_FOLDER = ROOT / "work" / "benchmarks"
_SCALED = ("tenfold", "hundred")
_COSTLIEST = 8


def _write_sheet(folder: Path, languages: int, times: int) -> None:
    """`ud` with its files repeated, and its languages repeated under new names."""
    rows, files = ["language\tsection\tgroup\tfile"], ud_files()
    for index, (code, own) in enumerate(islice(cycle(files.items()), languages)):
        name = code if index < len(files) else f"{code}_{index}"
        for file in own:
            path = folder / f"{code}.{file.section}.conllu"
            if not path.exists():
                path.write_text(("\n".join(read_lines(file.path)) + "\n") * times, "utf-8")
            rows.append(f"{name}\t{file.section}\tdev\t{path.name}")
    (folder / "scaled.tsv").write_text("\n".join(rows) + "\n")


def run(name: str) -> float:
    """The seconds of one run. That on `ud` itself compiles its kernels too."""
    folder = _FOLDER / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    config: dict[str, object] = {"collection": "ud"}
    (folder / "models").symlink_to(ROOT / "models")
    variables = os.environ | {"PYTHONPATH": str(ROOT / "src")}
    if name == "all":
        variables["XLING_CACHE"] = str(folder / "cache")
        config["treebanks"] = _treebanks_folder(folder)
    else:
        _write_sheet(folder, *((30, 10) if name == "tenfold" else (100, 1)))
        config |= {"collection": "scaled.tsv", "targets": [TARGET]}
    for unwanted in ("XLING_TREEBANKS", "PYTHONDONTWRITEBYTECODE"):
        variables.pop(unwanted, None)
    (folder / "config.yaml").write_text(json.dumps(config))
    command = [BIN / "xling", "run", "--cores", str(CORES), "--quiet", "rules", "host"]
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, env=variables, check=True)
    return time.perf_counter() - start


def _treebanks_folder(folder: Path) -> str:
    """Links to the files in the release's layout, wherever they were found."""
    sheet = pd.read_csv(ROOT / "workflow/collections/ud.tsv", sep="\t", comment="#")
    found = {(code, f.section): f.path for code, own in ud_files().items() for f in own}
    for row in sheet.itertuples():
        link = folder / "treebanks" / row.file
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(Path(found[row.language, row.section]).resolve())
    return "treebanks"


def jobs(name: str) -> pd.DataFrame:
    """Each job's step, subject, seconds in all, seconds of work, and peak megabytes."""
    rows = []
    for log in (_FOLDER / name).glob("work/*/logs/**/*.log"):
        logs = next(parent for parent in log.parents if parent.name == "logs")
        relative = log.relative_to(logs).with_suffix("")
        timing = pd.read_csv(f"{logs.parent / 'benchmarks' / relative}.tsv", sep="\t")
        work, peak, _ = map(float, re.findall(r"[\d.]+", log.read_text()))
        kind, _, subject = relative.name.rpartition(".")
        step = f"{relative.parts[0]} {kind}".strip()
        rows.append((step, subject, timing["s"].iloc[0], work, peak))
    return pd.DataFrame(rows, columns=["step", "subject", "seconds", "work", "peak"])


def _totals(name: str, wall: float) -> dict[str, str]:
    done = jobs(name)
    return {
        "Run": RUNS[name] + f", {TARGET} as the only target" * (name in _SCALED),
        "Jobs": str(len(done)),
        "Minutes": f"{wall / 60:.1f}",
        "Largest job, MB": f"{done.peak.max():.0f}",
        "Start-up": f"{(done.seconds - done.work).sum() / (CORES * wall):.0%}",
        "Scheduling and idle": f"{1 - done.seconds.sum() / (CORES * wall):.0%}",
    }


def _steps(name: str, label: str) -> pd.DataFrame:
    """Each step's largest job: over the sources, or the target's."""
    done = jobs(name)
    of_target = done.step.str.startswith(("parse_with", "run_family", "score_target"))
    largest = done[~of_target | (done.subject == TARGET)].groupby("step").max()
    return pd.DataFrame({f"{label}, s": largest.seconds, f"{label}, MB": largest.peak})


def _write_steps(name: str, table: pd.DataFrame) -> None:
    cells = table.map(lambda value: "" if pd.isna(value) else f"{value:.0f}")
    write_rows(name, cells.rename_axis("Step").reset_index().to_dict("records"))


def main() -> None:
    """Run both parts, or those that are named, and write their TSV files."""
    wanted = sys.argv[1:] or ["ud", "scale"]
    if "ud" in wanted:
        write_rows("workflow", [_totals("all", run("all"))])
        done = jobs("all").groupby("step")
        table = pd.DataFrame({"Jobs": done.size(), "Seconds": done.seconds.sum()})
        table["Largest job, MB"] = done.peak.max()
        _write_steps("steps", table.nlargest(_COSTLIEST, "Seconds"))
    if "scale" in wanted:
        write_rows("scale", [_totals(name, run(name)) for name in _SCALED])
        steps = [_steps(name, RUNS[name]) for name in _SCALED]
        _write_steps("scale_steps", pd.concat(steps, axis=1))


if __name__ == "__main__":
    main()
