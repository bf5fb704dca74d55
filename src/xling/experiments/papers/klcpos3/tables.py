"""The tables of the KLcpos3 paper."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.first_order import headline_methods
from xling.experiments.papers.klcpos3.figures import PLOTS, exponent_sweep
from xling.experiments.papers.klcpos3.setups.similarity import selected_name, weighted_name
from xling.experiments.report.paper import Paper
from xling.experiments.report.published import quoted, quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.summaries import by_group, means_beside_paper
from xling.experiments.report.table import Table
from xling.treebank.styles import STYLES, Style

_MEASURES = {
    "kl": "KL(target, source)",
    "reverse-kl": "KL(source, target)",
    "js": "Jensen-Shannon",
    "cosine": "Cosine",
}


def _measures(results: Results) -> Table:
    exponent = results.study.config.exponent
    setups = {weighted_name(name, 3, exponent): label for name, label in _MEASURES.items()}
    scores = results.frame(setups)
    frame = pd.DataFrame(
        {
            "Weighted": scores.mean(),
            "SD": scores.std(),
            "Best": scores.eq(scores.max(axis=1), axis=0).sum(),
            "Selected": {
                label: results.mean(selected_name(m, 3)) for m, label in _MEASURES.items()
            },
            "Weighted, paper": {label: quoted_uas(s, "klcpos3") for s, label in setups.items()},
        }
    ).loc[scores.columns]
    note = "Mean UAS on the `dev` targets. *Best* counts the targets on which a measure is first."
    return Table("measures", "Similarity measures (Table 1)", frame.rename_axis("Measure"), note)


def _sweeps(results: Results) -> Iterator[Table]:
    config = results.study.config
    rows = {
        n: {
            "Weighted": results.mean(weighted_name("kl", n, config.exponent)),
            "Selected": results.mean(selected_name("kl", n)),
        }
        for n in config.sweep.ngrams
    }
    frame = pd.DataFrame.from_dict(rows, orient="index").dropna(how="all").rename_axis("n")
    yield Table("ngrams", "Length of the tag n-grams", frame, "Mean UAS on the `dev` targets.")
    sweep = exponent_sweep(results)
    frame = pd.DataFrame({"UAS": sweep.mean(), "SD": sweep.std()}).rename_axis("Exponent")
    yield Table(
        "exponents", "The exponent", frame, "Weighted tree combination on the `dev` targets."
    )


def _selection(results: Results, style: Style) -> Table:
    frame = results.frame(
        {
            f"concatenation-{style}": "Concatenation",
            f"oracle-source-{style}": "Oracle",
            f"selected-source-{style}": "Selected",
            f"tree-{style}-{style}-{style}": "Tree ×1",
            f"weighted-tree-{style}": "Tree ×w",
        }
    )
    single = results.frame({f"source-{code}-{style}": code for code in results.study.sources})
    note = ""
    if {"Oracle", "Selected"} <= set(frame) and len(single):
        divergences = results.klcpos3.loc[single.index, single.columns].where(single.notna())
        frame.insert(list(frame).index("Oracle"), "Oracle source", single.idxmax(axis=1))
        frame.insert(list(frame).index("Selected"), "KLcpos3", divergences.min(axis=1))
        frame.insert(list(frame).index("Selected"), "Selected source", divergences.idxmin(axis=1))
        found = frame["Oracle source"] == frame["Selected source"]
        counts = {name: found[results.group(name)] for name in ("test", "dev")}
        listed = [f"{hits.sum()} of {len(hits)} {name} targets" for name, hits in counts.items()]
        hits, targets = quoted("klcpos3:6.2").iloc[0]
        note = (
            f"Selection finds the oracle for {' and '.join(listed)}. In the paper, on "
            f"Stanford trees, it does for {hits:.0f} of {targets:.0f} test targets."
        )
    title = f"Selection and weighting in style {style} (Table 2; overview, Table 7)"
    return Table(f"selection-{style}", title, by_group(results, frame), note)


def similarity_tables(results: Results) -> Iterator[Table]:
    """The KLcpos3 paper's tables. Those without data come out empty."""
    yield _measures(results)
    yield from _sweeps(results)
    for style in reversed(STYLES):
        yield _selection(results, style)
    native = results.study.native_style
    names = [f"oracle-source-{native}", f"average-source-{native}", *headline_methods(native)]
    frame = means_beside_paper(results, [f"conll-{name}" for name in names], "klcpos3")
    note = "The paper's figures are on the original CoNLL treebanks, which are not harmonized."
    yield Table("conll", "The CoNLL languages among themselves", frame, note)
    for style in reversed(STYLES):
        matrix = results.matrix(f"source-{{}}-{style}", f"supervised-delex-{style}-{style}")
        note = "Rows are targets and columns are sources. The diagonal is supervised."
        yield Table(f"matrix-{style}", f"Source × target UAS in style {style}", matrix, note, 1)


PAPER = Paper("KLcpos3", "KLcpos3", similarity_tables, PLOTS, also_published_in=("overview",))
