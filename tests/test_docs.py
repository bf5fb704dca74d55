"""The manual's examples run, its links lead somewhere, and its figures are current."""

import re

import pandas as pd
import pytest
from support import ROOT, run

from benchmarks.page import PAGE, current_page

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return "\n".join(re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text()))


@pytest.mark.slow
def test_python_examples(example_folder):
    exec(blocks("docs/python.md", "python"), {})
    assert {"trees.html", "prague.conllu", "target.npz"} <= {
        path.name for path in example_folder.iterdir()
    }


@pytest.mark.slow
def test_command_examples(example_folder):
    result = run("bash", "-eo", "pipefail", "-c", blocks("docs/command.md", "sh"))
    assert "tag\twords\tUAS\tLAS" in result.stdout
    assert (example_folder / "target.npz").exists()


def test_readme_shows_what_the_command_prints(example_folder):
    command, *printed = blocks("README.md", "console").splitlines()
    output = run("bash", "-c", command.removeprefix("$ ")).stdout
    assert output.split() == " ".join(printed).split()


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
