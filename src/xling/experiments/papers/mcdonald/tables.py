"""The tables of McDonald, Petrov and Hall (2011), and the arc-eager parser's own."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.papers.mcdonald.ratio.layout import FOLDER, RULE, ratio_targets
from xling.experiments.report.paper import Paper
from xling.experiments.report.published import quoted, quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, with_mean

_RENAMED = {
    "dmv": "DMV",
    "next-word": "next word",
    "dmv-function-leaves": "DMV, function words as leaves",
    "direct-oracle-source": "best source",
    "direct-average-source": "avg source",
}
# The paper has 100 parallel sentences for each seed sentence. Fewer than this is no test.
_ENOUGH_PARALLEL_PER_SEED = 10
MUCH_TEXT = "much parallel text"


def _scores(results: Results, names: list[str], metric: str = "uas_nopunct") -> pd.DataFrame:
    """Scores by target, their mean on the targets that have all, and the paper's mean."""
    labels = {}
    for name in names:
        base = name.removesuffix("-predicted")
        labels[f"{name}-S"] = _RENAMED.get(base, base) + (", pred" if base != name else "")
    frame = results.frame(labels, metric)
    if frame.empty:
        return frame
    short = quoted("mcdonald:4")["short"]
    summary = {"Mean": frame.dropna().mean()}
    if frame.isna().any(axis=None):
        summary = {
            "Mean, full rows": summary["Mean"],
            "Mean, all rows": frame.dropna(axis=1).mean(),
        }
    summary["Paper"] = pd.Series(
        {
            label: short.get(setup) if metric == "uas_short" else quoted_uas(setup, "mcdonald")
            for setup, label in labels.items()
        },
        dtype=float,
    )
    return pd.concat([frame, pd.DataFrame(summary).T[frame.columns]]).rename_axis("Target")


def _transition(results: Results) -> Iterator[Table]:
    setups = {
        "supervised-delex-S-S": "Supervised, first-order",
        "arc-eager-supervised-delex-S": "Supervised, arc-eager",
        "arc-eager-paper-supervised-delex-S": "Supervised, arc-eager, the paper's features",
        "weighted-tree-S": "Weighted combination, first-order",
        "arc-eager-weighted-tree-S": "Weighted combination, arc-eager",
        "mixed-weighted-tree-S": "Weighted combination, both",
    }
    if not (measured := results.measured("transition")):
        return
    counts = pd.DataFrame.from_dict(measured, orient="index")
    lifted, recovered = counts["lifted"].sum(), counts["recovered"].sum()
    note = "Delexicalized, with all words scored."
    if lifted:
        note += (
            f" Pseudo-projective parsing lifts {lifted:,} arcs of the gold test trees and recovers "
            f"{recovered / lifted:.1%} of them, "
            f"for a round trip of {counts['roundtrip'].mean():.2f} UAS."
        )
    frame = results.frame(setups).mean().to_frame("UAS").rename_axis("Parser")
    yield Table("arc-eager", "The two kinds of parser", frame, note)


def _parallel_figures(results: Results) -> pd.DataFrame:
    return pd.DataFrame.from_dict(results.measured("projection"), orient="index")


def _has_much_parallel_text(results: Results) -> bool:
    return _parallel_figures(results)["parallel_per_seed"].median() >= _ENOUGH_PARALLEL_PER_SEED


def _verdicts_elsewhere(results: Results) -> str:
    if not ratio_targets(results.study):
        return ""
    return f"[verdict at the paper's ratio]({FOLDER}/README.md#verdicts)"


def _remarks(results: Results) -> Iterator[str]:
    if (figures := _parallel_figures(results)).empty or _has_much_parallel_text(results):
        return
    means = figures.mean()
    remark = (
        "**Projection is not testable at this size.** The median target has "
        f"{figures['parallel_per_seed'].median():.1f} parallel sentences for each seed sentence, "
        f"and the paper has 100. The projected arcs cover {means['arc_coverage']:.1f}% of the words"
    )
    if "arc_precision" in means:
        remark += (
            f", with a precision of {means['arc_precision']:.1f}%. Direct transfer from the pivot "
            f"gets {means['direct_precision']:.1f}% of those words right"
        )
    if targets := ratio_targets(results.study):
        remark += (
            f". The workflow's target `{RULE}` tests these claims on plain parallel text, for "
            f"{', '.join(targets)}, and writes [a page of its own]({FOLDER}/README.md)"
        )
    yield f"{remark}."


def projection_tables(results: Results) -> Iterator[Table]:
    """Tables 1 to 4. Those without data come out empty."""
    yield from _transition(results)
    if "projection" in results.skipped:
        return
    names = ["dmv", "en-dir", "en-seed", "en-proj"]
    names += [f"{name}-predicted" for name in names]
    note = (
        "UAS without punctuation. *seed* stops before the parallel text, and *pred* uses projected "
        "tags. Targets without parallel text have direct transfer only."
    )
    yield Table(
        "from-english", "Transfer from the pivot (Table 1)", _scores(results, names), note, 1
    )

    frame = _scores(results, ["dmv", "next-word", "dmv-function-leaves", "en-dir"])
    note = (
        "UAS without punctuation, which *next word* passes over as DMV does. Left to itself, "
        "DMV often makes function words heads, where UD "
        "makes them leaves. So part of direct transfer's lead over it is a matter of convention."
    )
    yield Table("dmv-baselines", "DMV beside two baselines", frame, note, 1)

    languages = results.study.resolve(results.study.config.projection.languages)
    matrix = results.matrix("arc-eager-source-{}-S", "arc-eager-supervised-delex-S", "uas_nopunct")
    matrix = matrix.loc[matrix.index.isin(languages), matrix.columns.isin(languages)]
    note = "Rows are targets and columns are sources. The diagonal is supervised."
    yield Table("direct-matrix", "Direct transfer between all pairs (Table 2)", matrix, note, 1)

    predicted = ["multi-dir-predicted", "multi-proj-predicted"]
    names = ["direct-oracle-source", "direct-average-source"]
    names += ["multi-dir", "multi-seed", "multi-proj", *predicted]
    note = "UAS without punctuation, by which the best source is chosen too."
    yield Table("multi-source", "Multi-source transfer (Table 3)", _scores(results, names), note, 1)

    names = ["dmv", "en-dir", "en-proj", "multi-dir", "multi-proj", *predicted]
    frame = _scores(results, names, "uas_short")
    others = quoted("mcdonald:4-others").add_suffix(", quoted")
    frame = frame.join(others).dropna(how="all", axis=1).rename_axis("Target")
    note = "USR, PGI and PR are quoted from the paper, on its data, and were not run."
    yield Table("short-sentences", "Sentences of up to ten words (Table 4)", frame, note, 1)

    labels = {
        "tagging": "Tagger accuracy",
        "linked": "Words linked, %",
        "parallel_per_seed": "Parallel sentences per seed sentence",
        "arc_coverage": "Words with a projected arc, %",
        "arc_precision": "Projected arcs right, %",
        "direct_precision": "en-dir right on those words, %",
    }
    frame = _parallel_figures(results).reindex(columns=list(labels)).rename(columns=labels)
    frame = with_mean(frame.dropna(how="all", axis=1).rename_axis("Target"))
    note = (
        "The paper's tagger is about 85% right on 12 tags, and its ratio of text is 100. A word "
        "has a projected arc if it is linked, and so is its partner's head in our parse of the "
        "pivot. The parallel text's own trees score those arcs, and are used for nothing else."
    )
    yield Table("projected-tags", "The projected tagger and the parallel text", frame, note, 1)


PAPER = Paper(
    "Direct and projected transfer",
    "McDonald et al.",
    projection_tables,
    metric="uas_nopunct",
    conditions={MUCH_TEXT: _has_much_parallel_text},
    remarks=_remarks,
    verdicts_elsewhere=_verdicts_elsewhere,
)
