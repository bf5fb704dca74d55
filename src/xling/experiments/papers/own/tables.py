"""The built-in parser's tables."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.lab import load_treebank
from xling.experiments.papers.own.figures import PLOTS, learning_curve, network_figures
from xling.experiments.papers.own.setups.neural import HOW_TO_GET_FOLDS
from xling.experiments.report.paper import Paper
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, markdown_text, with_mean


def _decisions(results: Results) -> Table:
    if "neural" in results.skipped:
        return Table("neural-seen", "", pd.DataFrame())
    measured, rows = results.measured("neural"), {}
    for target in results.targets:
        decided = measured.get(target) or {"network": "", "recognised": {target: "its name"}}
        rows[target] = {
            "Recognised as": ", ".join(decided["recognised"]) or "no source",
            "By": "; ".join(decided["recognised"].values()).replace("`", ""),
            "Network": decided["network"] or "none, so not scored",
        }
    note = (
        "A target is scored by the first network that has seen neither its treebank nor its "
        "language. That is decided by its tag statistics, its commonest words and its name."
    )
    if len(network_figures(results)) < len(results.targets):
        folder = markdown_text(results.study.config.neural.models)
        note += f" {HOW_TO_GET_FOLDS.format(folder=folder)}."
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Target")
    return Table("neural-seen", "Which network may parse which target", frame, note)


def _remarks(results: Results) -> Iterator[str]:
    if not (targets := results.common_targets(["neural-S", "supervised-delex-S-S"])):
        return
    words = pd.Series([load_treebank(results.study, code, "train").words for code in targets])
    yield (
        "**The supervised parsers are small.** They read tags alone, and learn from the target's "
        f"training section, which has {words.mean():,.0f} words on average (from {words.min():,} "
        f"to {words.max():,}). They are points of comparison, not limits."
    )


def neural_tables(results: Results) -> Iterator[Table]:
    """Accuracy, folds, confidence, robustness and the ablation."""
    yield _decisions(results)
    if not (measured := network_figures(results)):
        return
    figures = pd.DataFrame.from_dict(measured, orient="index").rename_axis("Target")
    frame = results.frame(
        {
            "neural-S": "Network",
            "neural-baseline-S": "Interpolation, same sources",
            "weighted-interpolation-S": "Interpolation, all sources",
            "supervised-delex-S-S": "Supervised, first-order",
            "arc-eager-supervised-delex-S": "Supervised, arc-eager",
        }
    )
    frame["LAS, network"], frame["LAS, interpolation"] = (
        figures["las"],
        figures["interpolation_las"],
    )
    note = (
        "UAS, and LAS on the 37 universal relations. Interpolation is weighted, and the network "
        "labels its trees. All read tags alone. No target is among its network's sources."
    )
    yield Table("neural", "Accuracy by target", with_mean(frame), note)

    folds = {name: " ".join(rows.index) for name, rows in figures.groupby("network")}
    frame = pd.Series(folds).to_frame("Targets, none of which it was trained on")
    yield Table("neural-folds", "The folds", frame.rename_axis("Network"))

    groups = {name: results.group(name) for name in ("dev", "test")} | {"all": results.targets}
    rows = {
        name: {
            "Calibration error": f"{chosen['calibration_error'].mean():.3f}",
            "Worst target": f"{chosen['calibration_error'].max():.3f}",
            "UAS, confident half": chosen["confident_half"].mean(),
        }
        for name, targets in groups.items()
        if len(chosen := figures[figures.index.isin(targets)])
    }
    note = (
        "Means over targets. The error is the gap between confidence and accuracy in ten bins. "
        "The one temperature is fitted on the `dev` group of `ud`."
    )
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Group")
    yield Table("neural-confidence", "Confidence", frame, note)

    frame = learning_curve(results).mean(axis=1).to_frame("UAS").rename_axis("Sentences")
    note = "The same 100 test sentences of each target, parsed in files of this many sentences."
    yield Table("neural-text", "Accuracy by the amount of target text", frame, note)

    noise = pd.DataFrame({target: figures["noise"] for target, figures in measured.items()})
    frame = (
        noise.loc[sorted(noise.index, key=lambda rate: int(rate[:-1]))].mean(axis=1).to_frame("UAS")
    )
    note = (
        "On 300 test sentences of each target. A wrong tag is drawn by the text's tag frequencies."
    )
    yield Table("neural-noise", "Accuracy with wrong tags", frame.rename_axis("Wrong tags"), note)

    if results.ablation:
        note = (
            "From `snakemake train_neural`: short runs on the `test` group's languages, scored on "
            "up to 600 sentences of each `dev` language."
        )
        frame = pd.read_csv(results.ablation, sep="\t", index_col=0).rename_axis("Variant")
        yield Table("neural-ablation", "Ablation", frame, note)


PAPER = Paper("The built-in network", "This project", neural_tables, PLOTS, remarks=_remarks)
