"""The recipes for a new family, method and paper, followed in a copy of the library."""

import pandas as pd
import pytest
from support import copy_of_checkout, example, run, snakemake

from xling.experiments.registry import FAMILY_NAMES

pytestmark = pytest.mark.slow
PAGE = "docs/development.md"


def add_line(path, opening, line):
    text = path.read_text("utf-8")
    assert opening in text
    path.write_text(text.replace(opening, f"{opening}    {line}\n"), "utf-8")


def test_a_family_a_method_and_a_paper_each_take_their_files_and_one_line(tmp_path):
    library = copy_of_checkout(tmp_path / "checkout")
    experiments = library / "xling/experiments"
    (experiments / "families/chain.py").write_text(example("tests/released/1a7fc91.md", "Family"))
    add_line(experiments / "registry.py", "FAMILY_NAMES = (\n", '"chain",')
    (library / "xling/parsers/last_word.py").write_text(example(PAGE, "Adding a method"))
    add_line(library / "xling/methods.py", "REGISTERED = (\n", example(PAGE, "Adding a method", 1))
    (paper := experiments / "papers/mine").mkdir()
    for index, name in enumerate(("tables.py", "claims.tsv", "published.tsv")):
        (paper / name).write_text(example(PAGE, "Adding a paper", index))
    add_line(experiments / "registry.py", "PAPER_NAMES = (\n", '"mine",')

    assert "last-word  " in run("xling", "parse", "--help", PYTHONPATH=library).stdout
    chosen = "from xling.api.parser_choice import *; text = Corpus.from_tags([['X'] * 3])"
    script = f"{chosen}; print(choose('last-word').build(text).parse(text))"
    assert run("python", "-c", script, PYTHONPATH=library).stdout == "[3 3 0]\n"

    off = f"families={dict.fromkeys(FAMILY_NAMES, 'false')}"
    settings = ("--config", "collection=sample", "languages=[vso, sov2]", off)
    snakemake(tmp_path, "all", "chain", "last_word", *settings, PYTHONPATH=library)
    results = tmp_path / "results/sample"
    assert set(pd.read_csv(results / "scores.tsv", sep="\t").setup) == {"chain-S", "last-word-S"}
    claim = pd.read_csv(results / "tables/claims.tsv", sep="\t").iloc[0]
    assert (claim.iloc[0], claim.Paper, claim.Verdict) == ("Mine", 5, "too few languages")
    assert (results / "tables/simplest.tsv").exists()

    (paper / "claims.tsv").write_text(example(PAGE, "Adding a paper", 1).replace("n-S", "ns-S"))
    printed = snakemake(tmp_path, *settings, PYTHONPATH=library, code=1)
    assert "claims.tsv:2: unknown setup 'chains-S'; the closest are chain-S" in printed
