"""The workflow end to end, on the sample."""

import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest
from support import BIN, ROOT, conllu_text, environment, snakemake
from udtools import udeval

# Every source, but one `dev` and one `test` target: the others would only repeat their jobs.
SAMPLE = ("--config", "collection=sample", "targets=[svo2, vso]")
RESULTS = Path("results/sample")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workflow")
    snakemake(folder, "all", "--cores", "2", *SAMPLE)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def contents(folder):
    files = (path for path in (folder / RESULTS).rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files if path.name[0] != "."}


def planned(folder, *settings, **variables):
    """The outputs that a run would make."""
    printed = snakemake(folder, "--dry-run", *SAMPLE, *settings, **variables)
    return {path for line in re.findall(r"output: (.*)", printed) for path in line.split(", ")}


def test_scores_and_report(finished):
    scores = pd.read_csv(finished / RESULTS / "scores.tsv", sep="\t")
    means = scores.groupby("setup").uas.mean()
    assert " ".join(scores) == "target group setup words correct uas uas_nopunct uas_short"
    assert set(scores.group) == {"artificial"}
    assert (scores.uas - 100 * scores.correct / scores.words).abs().max() < 0.006
    assert means.filter(regex="^tree-").size == 12
    assert means["supervised-delex-S-S"] > means["weighted-tree-S"] > means["tree-S-S-S"]
    assert means["tree-S-S-S"] > means["average-source-S"]
    assert {"neural-S", "udp-S", "multi-proj-S", "dmv-S"} <= set(means.index)

    page = (finished / RESULTS / "README.md").read_text()
    assert "artificial languages" in page
    assert "- `full_stanford`: it needs" in page
    assert not re.search(r"\bnan\b", page, re.IGNORECASE)
    links = re.findall(r"\]\(([^)]+)\)", page)
    assert len(links) > 50
    assert all((finished / RESULTS / link).is_file() for link in links)


def test_second_run_does_nothing(finished):
    assert "Nothing to be done" in snakemake(finished, *SAMPLE)


def test_deleting_one_targets_results_reruns_that_target_alone(copy):
    (copy / RESULTS / "targets/vso.tsv").unlink()
    of_targets = {path for path in planned(copy) if re.search("targets|marks|parses|models", path)}
    assert of_targets == {"results/sample/targets/vso.tsv", "work/sample/marks/vso.npz"}


def test_changed_treebank_setting_or_source_reruns_what_depends_on_it(copy, tmp_path):
    def families(outputs):
        return {Path(path).stem for path in outputs if "/parses/" in path}

    assert families(planned(copy, "projection={rounds: 2}")) == {"projection"}

    library = shutil.copytree(ROOT / "src", tmp_path / "library/src")
    for name in ("Snakefile", "config.yaml", "environment.yml", "profiles", "workflow"):
        (library.parent / name).symlink_to(ROOT / name)
    with open(library / "xling/parsers/dmv/chart.py", "a") as source:
        source.write("CHANGED = True\n")
    outputs = planned(copy, PYTHONPATH=library)
    assert "projection" in families(outputs)
    assert "transfer" not in families(outputs)

    with open(next(copy.glob("work/sample/generated/vso.train.*")), "a") as treebank:
        treebank.write(conllu_text("a NOUN 0"))
    models = {Path(path).name.split(".")[0] for path in planned(copy) if "/models/" in path}
    assert models == {"vso"}


def test_requested_parse_scores_the_same_with_the_official_scorer(copy):
    gold, parse = RESULTS / "treebanks/vso.test.P.conllu", RESULTS / "parses/vso/tree-PS-S-P.conllu"
    snakemake(copy, gold, parse, "udp", *SAMPLE)
    official = udeval.evaluate(*(udeval.load_conllu_file(str(copy / p)) for p in (gold, parse)))
    table = pd.read_csv(copy / RESULTS / "targets/vso.tsv", sep="\t", index_col="setup")
    assert table.correct["tree-PS-S-P"] == official["UAS"].correct
    assert len(pd.read_csv(copy / RESULTS / "families/udp.tsv", sep="\t")) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("results/sample/targets/cz.tsv", *SAMPLE), "unknown target 'cz'; choose from: svo2"),
        (("results/sample/parses/vso/x.conllu", *SAMPLE), "unknown setup 'x'; choose from"),
        (("--config", "collection=du"), "unknown collection 'du'; choose from: hamledt"),
    ],
)
def test_unknown_names_list_the_choices(tmp_path, arguments, message):
    printed = snakemake(tmp_path, *arguments, code=1)
    assert message in printed
    assert "Traceback" not in printed


def test_bad_treebank_stops_the_run_with_its_line(write, tmp_path):
    write(conllu_text("a DET 2", "b NOUN 1"), "collections/cycle.conllu")
    rows = "".join(f"{code}\t{s}\tcycle.conllu\n" for code in "ab" for s in ("train", "test"))
    write("language\tsection\tfile\n" + rows, "collections/mine.tsv")
    printed = snakemake(tmp_path, "results/mine/klcpos3.tsv", "--config", "collection=mine", code=1)
    assert "cycle.conllu:1: word 1 is its own ancestor" in printed
    assert "Traceback" not in printed


def start(folder, *arguments):
    with open(folder / "run.log", "w") as log:
        return subprocess.Popen(
            [BIN / "xling", "run", *arguments],
            cwd=folder,
            env=environment(),
            stdout=log,
            stderr=log,
            start_new_session=True,
        )


def wait_for(process, folder, pattern):
    while not (found := list(folder.glob(pattern))):
        assert process.poll() is None, (folder / "run.log").read_text()[-4000:]
        time.sleep(0.02)
    return found


def test_killed_run_resumes_to_the_same_bytes(finished, copy):
    shutil.rmtree(copy / "work/sample/parses/vso")
    (copy / RESULTS / "targets/vso.tsv").unlink()
    with start(copy, "--cores", "1", *SAMPLE) as process:
        wait_for(process, copy, "work/sample/parses/vso/*.npz")
        os.killpg(process.pid, signal.SIGKILL)
    assert not (copy / RESULTS / "targets/vso.tsv").exists()
    snakemake(copy, *SAMPLE)
    assert contents(copy) == contents(finished)


def test_cluster_run_equals_the_local_one_though_a_job_is_killed(finished, tmp_path):
    with start(tmp_path, "--profile", "cluster", *SAMPLE) as process:
        wait_for(process, tmp_path, "work/sample/parses/*/*.npz")
        logs = (tmp_path / ".snakemake/queue").glob("*.log")
        running = [log for log in logs if not log.with_suffix(".exit").exists()]
        victim = next(log for log in running if "run_family" in log.read_text())
        os.killpg(int(victim.stem), signal.SIGKILL)
        assert process.wait() == 0, (tmp_path / "run.log").read_text()[-4000:]
    assert "Trying to restart" in (tmp_path / "run.log").read_text()
    assert len(list((tmp_path / ".snakemake/queue").glob("*.log"))) < 20
    assert contents(tmp_path) == contents(finished)


def test_snakemakes_own_report_is_written(copy):
    snakemake(copy, "--report", "report.html", *SAMPLE)
    assert "klcpos3.png" in (copy / "report.html").read_text()
