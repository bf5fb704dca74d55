"""The manual's examples run, its links lead somewhere, and its figures are current."""

import re
import shutil

import pandas as pd
import pytest
from support import ROOT, run

from benchmarks.page import PAGE, current_page
from xling.treebank.corpus import Corpus

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return "\n".join(re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text()))


@pytest.fixture
def folder(sample_file, tmp_path, monkeypatch):
    names = {"czech": "vso", "slovak": "mixed", "english": "svo1", "target": "svo2"}
    for name, language in names.items():
        shutil.copy(sample_file(language, "parallel", 50), tmp_path / f"{name}.conllu")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_python_examples(folder):
    exec(blocks("docs/python.md", "python"), {})
    assert {"trees.html", "prague.conllu", "target.npz"} <= {path.name for path in folder.iterdir()}


def test_command_examples(folder):
    result = run("bash", "-eo", "pipefail", "-c", blocks("docs/command.md", "sh"))
    assert "tag\twords\tUAS\tLAS" in result.stdout
    assert (folder / "target.npz").exists()


def test_readme_shows_what_the_command_prints(folder):
    command, *printed = blocks("README.md", "console").splitlines()
    output = run("bash", "-c", command.removeprefix("$ ")).stdout
    assert output.split() == " ".join(printed).split()


def test_example_family_parses():
    exec(blocks("docs/workflow.md", "python"), namespace := {})
    (setup,) = namespace["FAMILY"].setups(None, "cs")
    assert setup.build(None).parse(Corpus.from_tags([["X"] * 3])).tolist() == [0, 1, 2]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]


def test_performance_page_is_current():
    assert PAGE.read_text() == current_page()


def test_readmes_scores_are_the_committed_ones():
    means = pd.read_csv(ROOT / "results/ud/scores.tsv", sep="\t").groupby("setup").uas.mean()
    stated = re.findall(r"`([\w-]+-S)` \| \**([\d.]+)", (ROOT / "README.md").read_text())
    assert len(stated) > 3
    assert stated == [(setup, f"{means[setup]:.1f}") for setup, _ in stated]
