"""The tables of *Prague or Stanford?*, and their longer forms in the overview."""

from collections.abc import Iterable, Iterator

import pandas as pd

from xling.evaluation.attachment import percent
from xling.experiments.lab import load_treebank
from xling.experiments.papers.prague.setups.subsets import usable_subsets
from xling.experiments.report.notation import TREE_SETUPS, notation
from xling.experiments.report.paper import Paper
from xling.experiments.report.published import quoted, quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.summaries import means_beside_paper
from xling.experiments.report.table import Table, with_mean
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import ADP

_STYLES = ("P-P", "S-P", "S-S", "P-S")
_SUPERVISED = [f"supervised-{kind}-{styles}" for kind in ("lex", "delex") for styles in _STYLES]
_PAIRS = (
    ("tree-S-S-S", "tree-P-P-P"),
    ("tree-PS-P-P", "tree-P-P-P"),
    ("tree-PS-S-S", "tree-S-S-S"),
    ("tree-PS-S-S", "tree-PS-P-P"),
    ("tree-PS-S-S", "tree-P-P-P"),
)


def _treebanks(results: Results) -> pd.DataFrame:
    study, rows = results.study, {}
    for code, language in study.languages.items():
        corpora: dict[str, Corpus] = {
            s: load_treebank(study, code, s) for s in ("train", "test") if s in language.sections
        }
        if corpora:
            rows[code] = {
                "Group": language.group,
                "Training words": corpora["train"].words if "train" in corpora else 0,
                "Test words": corpora["test"].words if "test" in corpora else 0,
                "ADP %": percent(corpora[study.text_section(code)].tags == ADP),
            }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Language")


def _pairs(results: Results, name: str, title: str, pairs: Iterable[tuple[str, str]]) -> Table:
    published, rows = quoted("prague:4", "prague:7", "prague:10"), {}
    for first, second in pairs:
        if results.has(first, second):
            wins, key = results.wins(first, second), f"{first} {second}"
            _, low, high = results.estimate({first: 1, second: -1})
            counts = published.loc[key] if key in published.index else ()
            rows[f"{notation(first)} vs {notation(second)}"] = {
                "UAS A": results.mean(first),
                **dict(zip(("A wins", "Ties", "B wins"), wins, strict=True)),
                "UAS B": results.mean(second),
                "A − B": f"[{low:+.2f}, {high:+.2f}]",
                "Paper": " / ".join(f"{count:.0f}" for count in counts),
            }
    level = results.study.config.significance.level
    note = f"Targets won by McNemar's test at {level:.0%}, and the gap's interval over sentences."
    return Table(
        name, title, pd.DataFrame.from_dict(rows, orient="index").rename_axis("A vs B"), note
    )


def _full_stanford(results: Results) -> Table:
    rows = {}
    for suffix, metric in (("", "uas"), (" non-punct", "uas_nopunct")):
        for name, s in (("Prague", "P"), ("Stanford full", "F")):
            setups = (f"supervised-lex-{s}-{s}", f"supervised-delex-{s}-{s}", f"tree-{s}-{s}-{s}")
            rows[name + suffix] = [results.mean(setup, metric) for setup in setups]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Lex", "Delex", "Transfer"])
    frame = frame.join(quoted("prague:2")[list(frame)].add_suffix(", paper")).rename_axis("Setup")
    shown = frame if results.has("tree-F-F-F") else pd.DataFrame()
    return Table("full-stanford", "Prague against full Stanford (Table 2)", shown)


def _round_trip(results: Results) -> Table:
    frame = pd.DataFrame.from_dict(results.measured("supervised"), orient="index")
    frame = frame.rename(columns={"roundtrip": "All words", "roundtrip_adp": "Adpositions"})
    words, adpositions = quoted("prague:2.2").iloc[0]
    note = (
        "UAS of the test trees after conversion to the other style and back. The paper, "
        f"starting from P, has about {words:.0f} and {adpositions:.0f}."
    )
    return Table(
        "round-trip", "The conversions' round trip", with_mean(frame.rename_axis("Target")), note
    )


def _subset_tables(results: Results, treebanks: pd.DataFrame) -> Iterator[Table]:
    subsets = {
        name: languages
        for name, languages in usable_subsets(results.study).items()
        if any(results.has(f"subset-{name}-{setup}") for setup in TREE_SETUPS)
    }
    shares = treebanks["ADP %"]
    listed = {
        name: ", ".join(f"{c} {shares[c]:.0f}%" for c in codes) for name, codes in subsets.items()
    }
    frame = pd.Series(listed, dtype=object).to_frame("Sources, with their share of adpositions")
    yield Table("subsets", "Source subsets (Table 8)", frame.rename_axis("Subset"))
    columns = {}
    for name in subsets:
        setups = [f"subset-{name}-{setup}" for setup in TREE_SETUPS]
        columns[name] = [results.mean(setup) for setup in setups]
        columns[f"{name}, paper"] = [quoted_uas(setup, "overview") for setup in setups]
    frame = pd.DataFrame(columns, index=pd.Index(map(notation, TREE_SETUPS), name="Setup"))
    title = "Transfer from the subsets (Table 9; overview, Table 5)"
    note = "Mean UAS over the targets that are in no subset."
    yield Table("subset-scores", title, frame.dropna(how="all", axis=1), note)
    pairs = [(f"subset-{name}-{a}", f"subset-{name}-{b}") for a, b in _PAIRS for name in subsets]
    yield _pairs(results, "subset-pairs", "Pairs of setups on the subsets (Table 10)", pairs)


def style_tables(results: Results) -> Iterator[Table]:
    """The tables in the paper's order. Those without data come out empty."""

    def by_target(setups: list[str]) -> pd.DataFrame:
        return with_mean(results.frame({setup: notation(setup) for setup in setups}))

    treebanks = _treebanks(results)
    if results.has("tree-S-S-S") or results.has("tree-P-P-P"):
        yield Table("treebanks", "The treebanks (Table 1)", treebanks, decimals=1)
    yield _full_stanford(results)
    yield _round_trip(results)
    note = "X/Y is trained in style X, then converted to Y and scored in it."
    frame = means_beside_paper(results, _SUPERVISED, "prague")
    yield Table("supervised", "Supervised parsers (Table 3)", frame, note)
    pairs = [(f"supervised-{kind}-P-P", f"supervised-{kind}-S-S") for kind in ("lex", "delex")]
    yield _pairs(results, "supervised-pairs", "Pairs of supervised setups (Table 4)", pairs)
    note = "X/Y/Z parses in style X, votes in Y, and is scored in Z."
    frame = means_beside_paper(results, TREE_SETUPS, "prague")
    yield Table("tree-combination", "Tree combination (Table 5)", frame, note)
    title = "Tree combination by target (overview, Table 3)"
    yield Table("tree-combination-by-target", title, by_target(TREE_SETUPS))
    best = ["tree-P-P-P", "tree-PS-P-P", "tree-S-S-S", "tree-PS-S-S"]
    title = "Supervised and transferred parsers by target (Table 6; overview, Table 6)"
    yield Table("supervised-by-target", title, by_target(_SUPERVISED + best))
    yield _pairs(results, "transfer-pairs", "Pairs of transfer setups (Table 7)", _PAIRS)
    yield from _subset_tables(results, treebanks)


PAPER = Paper(
    "Prague or Stanford?", "Prague or Stanford?", style_tables, also_published_in=("overview",)
)
