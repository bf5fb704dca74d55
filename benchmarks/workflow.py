"""The workflow on two cores, from nothing: `ud`, ten times its data, and a hundred languages.

Each run has a folder under `work/benchmarks/`. Name some runs to redo only those. With `--release`,
the runs on `ud` are made by the released commit too, and the two are compared.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import yaml

from benchmarks.measuring import BIN, ROOT, ud_files, write_rows
from xling.treebank.io.encodings import read_lines

CORES = 2
RELEASE = "1a7fc91"
ON_UD = ("core", "all")
RUNS = {
    "core": "Transfer and concatenation",
    "all": "Everything in all",
    "tenfold": "10× the data",
    "hundred": "100 languages",
}
# The scaled runs train every source but parse one target: the largest with parallel text.
TARGET = "es"
_FOLDER = ROOT / "work" / "benchmarks"
_COST = "cost.json"


class Cost(NamedTuple):
    """Seconds on the clock, and of all processes on a processor."""

    wall: float
    processor: float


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


def _released_checkout() -> Path:
    folder = _FOLDER / RELEASE
    if not folder.exists():
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=folder, check=True)
    return folder


def run(name: str, folder: Path, checkout: Path) -> None:
    """One timed run of a checkout's code. Those on `ud` itself compile their kernels too."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    config: dict[str, object] = {"collection": "ud"}
    (folder / "models").symlink_to(checkout / "models")
    variables = os.environ | {"PYTHONPATH": str(checkout / "src")}
    if name in ON_UD:
        variables["XLING_CACHE"] = str(folder / "cache")
        config["treebanks"] = _treebanks_folder(folder)
    else:
        _write_sheet(folder, *((30, 10) if name == "tenfold" else (100, 1)))
        config |= {"collection": "scaled.tsv", "targets": [TARGET]}
    if name == "core":
        families = yaml.safe_load((checkout / "config.yaml").read_text("utf-8"))["families"]
        config["families"] = {key: key in ("transfer", "concatenation") for key in families}
    for unwanted in ("XLING_TREEBANKS", "PYTHONDONTWRITEBYTECODE"):
        variables.pop(unwanted, None)
    (folder / "config.yaml").write_text(json.dumps(config))
    before = os.times()
    command = [BIN / "xling", "run", "--cores", str(CORES), "--quiet", "rules", "host"]
    subprocess.run(command, cwd=folder, env=variables, check=True)
    after = os.times()
    user = after.children_user - before.children_user
    system = after.children_system - before.children_system
    (folder / _COST).write_text(json.dumps(Cost(after.elapsed - before.elapsed, user + system)))


def _cost(folder: str) -> Cost:
    return Cost(*json.loads((_FOLDER / folder / _COST).read_text()))


def _beside_release(name: str) -> dict[str, object]:
    folders = (f"{name}-released", name)
    old, new = map(_cost, folders)
    old_scores, new_scores = (
        set((_FOLDER / folder / "results/ud/scores.tsv").read_text().splitlines()[1:])
        for folder in folders
    )
    return {
        "Run": RUNS[name],
        f"Minutes, {RELEASE}": f"{old.wall / 60:.1f}",
        "Minutes, now": f"{new.wall / 60:.1f}",
        "Ratio": f"{new.wall / old.wall:.2f}",
        "Ratio of CPU time": f"{new.processor / old.processor:.2f}",
        "Same scores": f"{len(old_scores & new_scores)} of {len(old_scores)}",
    }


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


def _totals(name: str) -> dict[str, str]:
    done, wall = jobs(name), _cost(name).wall
    return {
        "Run": RUNS[name] + f", {TARGET} as the only target" * (name in ("tenfold", "hundred")),
        "Jobs": str(len(done)),
        "Minutes": f"{wall / 60:.1f}",
        "Largest job, MB": f"{done.peak.max():.0f}",
        "Start-up": f"{(done.seconds - done.work).sum() / (CORES * wall):.0%}",
        "Scheduling and idle": f"{1 - done.seconds.sum() / (CORES * wall):.0%}",
    }


def _by_step(names: list[str]) -> list[dict[str, object]]:
    columns = {}
    if "all" in names:
        columns["ud, all jobs, s"] = jobs("all").groupby("step").seconds.sum()
    for name in (name for name in names if name != "core"):
        done = jobs(name)
        of_target = done.step.str.startswith(("parse_with", "run_family", "score_target"))
        largest = done[~of_target | (done.subject == TARGET)].groupby("step").max()
        label = "ud" if name == "all" else RUNS[name]
        columns |= {f"{label}, s": largest.seconds, f"{label}, MB": largest.peak}
    table = pd.DataFrame(columns).map(lambda value: "" if pd.isna(value) else f"{value:.0f}")
    return list(table.rename_axis("Step").reset_index().to_dict("records"))


def main() -> None:
    """Run, and write the TSV files from every finished run."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", help=", ".join(RUNS))
    parser.add_argument("--release", action="store_true", help=f"compare with {RELEASE}")
    options = parser.parse_args()
    for name in set(options.runs) - set(RUNS):
        parser.error(f"unknown run {name!r}; choose from: {', '.join(RUNS)}")
    for name in options.runs or RUNS:
        run(name, _FOLDER / name, ROOT)
        if options.release and name in ON_UD:
            run(name, _FOLDER / f"{name}-released", _released_checkout())
    finished = [name for name in RUNS if (_FOLDER / name / _COST).exists()]
    if compared := [name for name in finished if (_FOLDER / f"{name}-released" / _COST).exists()]:
        write_rows("release", [_beside_release(name) for name in compared])
    write_rows("workflow", [_totals(name) for name in finished])
    write_rows("steps", _by_step(finished))


if __name__ == "__main__":
    main()
