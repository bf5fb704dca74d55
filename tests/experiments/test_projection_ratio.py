"""Plain parallel text in a sheet, and the experiment that runs on it."""

import gzip
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import ROOT, example, snakemake

from xling.errors import InputError, XlingError
from xling.experiments.config import Config
from xling.experiments.data.locate import locate
from xling.experiments.data.sheet import read_collection
from xling.experiments.lab import Lab
from xling.experiments.launch.requested_targets import check_requests
from xling.experiments.papers.mcdonald import tables
from xling.experiments.papers.mcdonald.ratio.align_bitext import Aligned, align_bitext
from xling.experiments.papers.mcdonald.ratio.compare_stages import choice_among_best, compare_stages
from xling.experiments.papers.mcdonald.ratio.layout import parses_path
from xling.experiments.papers.mcdonald.ratio.page import verdict_of
from xling.experiments.papers.mcdonald.ratio.project_by_ratio import project_by_ratio
from xling.experiments.papers.mcdonald.ratio.scores import Difference
from xling.experiments.papers.mcdonald.ratio.stage_tables import stage_tables
from xling.experiments.plan import Plan
from xling.experiments.report.claims import NOT_TESTABLE, claims_table
from xling.experiments.report.results import Results
from xling.experiments.steps.read_treebank import prepare_language
from xling.experiments.steps.score_target import score_target
from xling.experiments.steps.tag_bitext import tag_bitext
from xling.experiments.study import Study
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.transfer.projection import ParallelText
from xling.treebank.corpus import Corpus
from xling.treebank.sample import sample_sentences
from xling.treebank.tagsets.ud import PUNCT

PAGE, HEADING = "docs/collections.md", "Adding parallel text"
RESULTS = Path("results/europarl/projection-ratio")
HEADER = "language\tsection\tfile\n"


@pytest.fixture(scope="module")
def finished(tmp_path_factory, sample_file):
    """The manual's example on artificial languages."""
    folder = tmp_path_factory.mktemp("ratio")
    (files := folder / "collections").mkdir()
    sheet = example(PAGE, HEADING)
    for name, language, section in [
        ("english", "svo1", "train"),
        ("dutch", "mixed", "train"),
        ("german-train", "svo2", "train"),
        ("german-test", "svo2", "test"),
    ]:
        shutil.copy(sample_file(language, section, 50), files / f"{name}.conllu")
    for code, language in ("en", "svo1"), ("de", "svo2"):
        lines = [one.comment("text") for one in sample_sentences(language, "parallel", 502)]
        lines[10 if code == "en" else 20] = ""
        (files / f"Europarl.de-en.{code}.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
    (files / "europarl.tsv").write_text(sheet)
    snakemake(folder, *example(PAGE, HEADING, 1).split()[2:])
    return folder


@pytest.fixture
def study(finished, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(finished, tmp_path / "copy"))
    return locate(read_collection(Path("collections/europarl.tsv")), Config())[0]


@pytest.mark.slow
def test_the_manuals_example_gives_scores_and_verdicts(finished):
    scores = pd.read_csv(finished / RESULTS / "scores.tsv", sep="\t")
    means = scores.groupby("setup").uas_nopunct.mean()
    assert len(scores) == 2 * 5 * 3
    assert means.min() > 70
    assert means.filter(like="en-").nunique() >= 4

    page = (finished / RESULTS / "README.md").read_text()
    gain = re.search(r"adds to the seed stage \| Test section \| \S+ \| (\S+) .* \| (.*) \|", page)
    assert float(gain[1]) == pytest.approx(means["en-proj-100"] - means["en-seed"], abs=0.02)
    assert gain[2].endswith(", on one language")
    assert "| de | 500 | 2 | 0 | 0 | 5 |" in page
    assert not re.search(r"\bnan\b", page, re.IGNORECASE)
    assert all((finished / RESULTS / link).is_file() for link in re.findall(r"\]\((.+?)\)", page))

    family = pd.read_csv(finished / "results/europarl/families/projection.tsv", sep="\t")
    family = family[family.target == "de"].set_index("setup").uas_nopunct
    assert "en-proj-S" in family
    assert family["en-dir-S"] == pytest.approx(means["en-dir"], abs=0.01)


@pytest.mark.slow
def test_the_seed_text_is_fixed_and_the_links_follow_their_sentences(study):
    aligned, lab = Aligned.load(study, "de"), Lab(study, "de")
    (few_seed, few), (many_seed, many) = (aligned.draw(lab, 1, ratio) for ratio in (1, 100))
    assert np.array_equal(few_seed.forms, many_seed.forms)
    assert not np.array_equal(aligned.draw(lab, 2, 1)[0].forms, few_seed.forms)
    assert (len(few_seed), len(few.target), len(many.target)) == (5, 5, 500)
    partners = np.repeat(many.source.offsets[:-1], many.target.lengths) + many.links - 1
    assert np.mean((many.source.tags[partners] == many.target.tags)[many.links > 0]) > 0.9


@pytest.mark.slow
def test_the_targets_trees_do_not_reach_its_parsers(study):
    before = parses_path(study, "de", "multi").read_bytes()
    for path in study.work.glob("treebanks/de/*.npz"):
        Corpus.load(path).text().save(path)
    align_bitext(study, "de")
    project_by_ratio(study, "de", "multi")
    assert parses_path(study, "de", "multi").read_bytes() == before


@pytest.mark.slow
def test_claims_that_all_cannot_test_point_to_their_verdicts(study, monkeypatch):
    monkeypatch.setattr(tables, "_ENOUGH_PARALLEL_PER_SEED", 100)
    score_target(study, "de", ["projection"], "scores.tsv")
    rows = claims_table(Results(study, ["de"], {}, "")).grid().splitlines()
    pointing = [row for row in rows if "(projection-ratio/README.md#verdicts)" in row]
    assert len(pointing) == 3
    assert pointing == [row for row in rows if NOT_TESTABLE in row]
    assert "\n## Verdicts\n" in (RESULTS / "README.md").read_text()


@pytest.mark.slow
def test_a_parallel_treebank_shows_what_each_stage_loses(study, sample_file):
    with open(sheet := Path("collections/europarl.tsv"), "a") as rows:
        for code, language in ("en", "svo1"), ("de", "svo2"):
            rows.write(f"{code}\tparallel\t{sample_file(language, 'parallel', 50)}\n")
    study, files = locate(read_collection(sheet), Config())
    for code, section in ("en", "bitext-de"), ("de", "bitext"):
        own = [file._asdict() for file in files[code]]
        prepare_language(study, code, [file for file in own if file["section"] != section])
        tag_bitext(study, code, section, own)
    compare_stages(study, "de")
    frames = {table.name: table.frame for table in stage_tables(study)}
    assert 90 < frames["stage-accuracies"].loc["de", "Target's tags"] < 100
    # These translations are literal, so only the pivot's parse and a few links can be wrong.
    right = frames["stages"]["Arcs right, %"]
    assert right["Gold tags"] < 97 < right["Gold tags and pivot trees"]
    assert right["The target's gold arcs"] == 100


@pytest.mark.slow
def test_a_job_gives_the_same_bytes_under_the_cluster_profile(study):
    before = (path := parses_path(study, "de", "en")).read_bytes()
    path.unlink()
    snakemake(Path.cwd(), path, "--profile", "cluster", "--config", "collection=europarl")
    assert path.read_bytes() == before


def test_the_choice_among_the_best_trees_is_as_good_as_its_links(sample):
    parser, gold = train_arc_eager(sample("mixed"), epochs=1), sample("svo2", "test", 50)
    linked, unlinked = (
        choice_among_best(parser, ParallelText(gold, gold.text(), links), gold)
        for links in (gold.positions, 0 * gold.positions)
    )
    first = 100 * np.mean((parser.parse(gold) == gold.heads)[gold.tags != PUNCT])
    assert unlinked["Chosen tree"] == unlinked["First tree"] == pytest.approx(first)
    assert first + 3 < linked["Chosen tree"] <= linked["Best tree"]


@pytest.mark.parametrize(
    ("draws", "interval", "expected"),
    [
        ([1, 2], (0.5, 2.5), "holds"),
        ([-1, 4], (0.5, 2.5), "no significant difference"),
        ([1, 2], (-0.5, 3.5), "no significant difference"),
        ([-1, -2], (-2.5, -0.5), "does not hold"),
    ],
)
def test_a_verdict_needs_the_interval_and_every_draw(draws, interval, expected):
    gain = Difference(np.array([draws] * 3), *interval)
    assert verdict_of(gain) == f"{expected}, on three languages"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("en\ttrain\ta\nde\tbitext\tb\n", ":3: de needs a `train` or `test` section"),
        ("en\ttrain\ta\nen\tbitext-ed\tb\n", ":3: .* another language, ed, which has none"),
    ],
)
def test_a_bitext_without_tagged_text_or_a_partner_is_refused(write, rows, message):
    with pytest.raises(InputError, match=message):
        read_collection(write(HEADER + rows, "mine.tsv"))


def test_the_experiment_is_refused_without_a_bitext():
    study = Study.of(read_collection(ROOT / "workflow/collections/sample.tsv"), Config())
    with pytest.raises(XlingError, match="projection_ratio needs a `bitext` section"):
        check_requests(Plan(study), ["projection_ratio"])


def test_plain_text_in_a_parallel_section_is_sent_to_bitext(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = Study.of(read_collection(write(HEADER + "de\tparallel\tb\n", "mine.tsv")), Config())
    file = {"section": "parallel", "path": str(write("Ein Hund bellt laut.\n", "b"))}
    with pytest.raises(InputError, match="b:1: this is plain text: its section is `bitext`"):
        prepare_language(study, "de", [file])
