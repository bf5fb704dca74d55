"""The tables of the KLcpos3 paper and of the overview's later sections."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.families.similarity import selected_name, weighted_name
from xling.experiments.first_order import headline_methods
from xling.report.notation import HEADLINE
from xling.report.quoted import quoted, quoted_uas
from xling.report.results import Results
from xling.report.style_tables import means_beside_paper
from xling.report.table import Table
from xling.treebank.styles import STYLES, Style

_MEASURES = {
    "kl": "KL(target, source)",
    "reverse-kl": "KL(source, target)",
    "js": "Jensen-Shannon",
    "cosine": "Cosine",
}


def _by_group(results: Results, frame: pd.DataFrame) -> pd.DataFrame:
    """The test targets, the dev targets and all, each followed by its mean and deviation."""
    if frame.empty:
        return frame
    parts = []
    for name in ("test", "dev", "all"):
        rows = frame if name == "all" else frame[frame.index.isin(results.group(name))]
        if len(rows):
            numbers = rows.select_dtypes("number")
            summary = pd.DataFrame(
                {f"Mean, {name}": numbers.mean(), f"SD, {name}": numbers.std()}
            ).T
            parts += [summary] if name == "all" else [rows, summary]
    return pd.concat(parts)[frame.columns].rename_axis("Target")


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


def exponent_sweep(results: Results) -> pd.DataFrame:
    """UAS of weighted tree combination `[target, exponent]` on the `dev` targets."""
    exponents = sorted(results.study.config.sweep.exponents)
    return results.frame({weighted_name("kl", 3, value): f"{value:g}" for value in exponents})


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
    return Table(f"selection-{style}", title, _by_group(results, frame), note)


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


def overview_tables(results: Results) -> Iterator[Table]:
    """Interpolation, self-training and the tagsets."""
    frame = results.frame(
        {
            "concatenation-S": "Concatenation",
            "tree-S-S-S": "Tree",
            "interpolation-S": "Interpolation",
            "weighted-tree-S": "Weighted tree",
            "weighted-interpolation-S": "Weighted interpolation",
        }
    )
    yield Table("interpolation", "Model interpolation (Table 8)", _by_group(results, frame))

    rows = {
        label: [
            results.mean(f"{name}{suffix}-S")
            for name in ("interpolation", "weighted-interpolation")
        ]
        for label, suffix in (("Standard deviation", ""), ("L1", "-l1"), ("None", "-none"))
    }
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Unweighted", "Weighted"])
    frame = frame.dropna(how="all").rename_axis("Normalization")
    yield Table("normalization", "Normalizing the models (section 6.1)", frame)

    students = {"self-trained-delex-S": "Delexicalized", "self-trained-lex-S": "Lexicalized"}
    if any(map(results.has, students)):
        frame = _by_group(
            results, results.frame({"weighted-interpolation-S": "Teacher"} | students)
        )
        note = "Trained on weighted interpolation's trees for the target's training text."
        yield Table("self-training", "Self-training (section 7.3)", frame, note)

    rows = {
        label: [results.mean(s), results.mean(f"tags12-{s}"), quoted_uas(s, "overview", "klcpos3")]
        for s, label in HEADLINE.items()
        if results.has(f"tags12-{s}")
    }
    columns = ["17 tags", "12 tags", "Paper, 12 tags"]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Setup")
    yield Table("tagsets", "UD's 17 tags and the papers' 12", frame)
