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
from support import BIN, conllu_text, copy_of_checkout, environment, snakemake
from udtools import udeval

from xling.experiments.registry import FAMILY_NAMES

pytestmark = pytest.mark.slow
# Every source, but one `dev` and one `test` target: the others would only repeat their jobs.
SAMPLE = ("--config", "collection=sample", "targets=[svo2, vso]")
RESULTS = Path("results/sample")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workflow")
    (folder / "printed").write_text(snakemake(folder, "all", "--cores", "2", *SAMPLE))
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


def test_a_run_prints_a_bar_and_then_the_headline(finished):
    printed = (finished / "printed").read_text()
    assert len(printed.splitlines()) < 40
    assert re.search(r"100% \|.*jobs.*left", printed)
    assert re.search(r"(?s)Weighted interpolation +\d.*Report: results/sample", printed)


def test_second_run_does_nothing(finished):
    printed = snakemake(finished, "--omit-from", "full_stanford", *SAMPLE)
    assert "Nothing to be done" in printed
    assert "Report: results/sample/README.md" in printed


def test_deleting_one_targets_results_reruns_that_target_alone(copy):
    (copy / RESULTS / "targets/vso.tsv").unlink()
    of_targets = {path for path in planned(copy) if re.search("targets|marks|parses|models", path)}
    assert of_targets == {"results/sample/targets/vso.tsv", "work/sample/marks/vso.npz"}


def made_anew(outputs):
    """The families, warm-ups and kinds of source parser among some outputs, and the report."""
    patterns = (r"/parses/\w+/(\w+)", r"/(compiled/\w+)", r"/(models/[\w-]+)", "(README)")
    return {match[1] for path in outputs for one in patterns if (match := re.search(one, path))}


def test_each_kind_of_library_file_reruns_what_depends_on_it_and_no_more(copy, tmp_path):
    library = copy_of_checkout(tmp_path / "checkout")
    snakemake(copy, "--touch", *SAMPLE, PYTHONPATH=library)
    projection = {"projection", "compiled/projection", "models/shared"}
    for file, expected in {
        "parsers/dmv/chart.py": projection,
        "parsers/udp/rules.toml": {"udp", "udp_study", "compiled/udp"},
        "experiments/papers/overview/setups/normalization.py": {"normalization"},
        "experiments/papers/udp/claims.tsv": set(),
        "experiments/papers/prague/published.tsv": set(),
    }.items():
        before = (path := library / "xling" / file).read_bytes()
        path.write_bytes(before + b"\n")
        assert made_anew(planned(copy, PYTHONPATH=library)) == expected | {"README"}, file
        path.write_bytes(before)
    with open(library / "xling/viewer/tree_page.py", "a") as source:
        source.write("\n")
    assert not planned(copy, PYTHONPATH=library)


def test_changed_treebank_or_setting_reruns_what_depends_on_it(copy):
    assert made_anew(planned(copy, "sweep={ngrams: [2]}")) == {"similarity", "README"}

    with open(next(copy.glob("work/sample/generated/vso.train.*")), "a") as treebank:
        treebank.write(conllu_text("a NOUN 0"))
    models = {Path(path).name.split(".")[0] for path in planned(copy) if "/models/" in path}
    assert models == {"vso"}


def test_requested_parse_scores_the_same_with_the_official_scorer(copy):
    gold, parse = RESULTS / "treebanks/vso.test.P.conllu", RESULTS / "parses/vso/tree-PS-S-P.conllu"
    assert "rule parse_conllu:" in snakemake(copy, gold, parse, "udp", "--verbose", *SAMPLE)
    official = udeval.evaluate(*(udeval.load_conllu_file(str(copy / p)) for p in (gold, parse)))
    table = pd.read_csv(copy / RESULTS / "targets/vso.tsv", sep="\t", index_col="setup")
    assert table.correct["tree-PS-S-P"] == official["UAS"].correct
    assert len(pd.read_csv(copy / RESULTS / "families/udp.tsv", sep="\t")) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("results/sample/targets/cz.tsv", *SAMPLE), "unknown target 'cz'; choose from: svo2"),
        (("results/sample/parses/vso/x.conllu", *SAMPLE), "unknown setup 'x'; choose from"),
        (("full_stanford", *SAMPLE), "the family full_stanford is skipped"),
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
    assert "its own ancestor" in (tmp_path / re.search("Its log is (.*)", printed)[1]).read_text()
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
    families = "families={" + ", ".join(f"{name}: false" for name in FAMILY_NAMES[3:]) + "}"
    with start(tmp_path, "--profile", "cluster", *SAMPLE, families) as process:
        wait_for(process, tmp_path, "work/sample/parses/*/*.npz")
        logs = (tmp_path / ".snakemake/queue").glob("*.log")
        running = [log for log in logs if not log.with_suffix(".exit").exists()]
        victim = next(log for log in running if "run_family" in log.read_text())
        os.killpg(int(victim.stem), signal.SIGKILL)
        assert process.wait() == 0, (tmp_path / "run.log").read_text()[-4000:]
    assert "Trying to restart" in (tmp_path / "run.log").read_text()
    assert len(list((tmp_path / ".snakemake/queue").glob("*.log"))) < 20
    ours, local = (
        (f / RESULTS / "scores.tsv").read_text().splitlines() for f in (tmp_path, finished)
    )
    assert len(ours) > 60
    assert set(ours) <= set(local)


def test_snakemakes_own_report_is_written(copy):
    snakemake(copy, "--report", "report.html", *SAMPLE)
    assert "klcpos3.png" in (copy / "report.html").read_text()
