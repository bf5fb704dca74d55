"""The tables of the built-in parser as it ships."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from xling.evaluation.significance import interval
from xling.experiments.builtin.family import FORMAT_1, INTERPOLATION
from xling.experiments.builtin.robustness import CURVE_SENTENCES, NOISE_SENTENCES
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, with_mean

LABELS = {
    INTERPOLATION: "Weighted interpolation",
    FORMAT_1: "Format-1 network",
    "built-in-tags-only-S": "Built-in, tags alone",
    "built-in-no-features-S": "Built-in, no FEATS",
    "built-in-S": "Built-in",
}
METRICS = ("UAS", "LAS")
_GROUPS = ("report", "tune")


def _measured(results: Results, group: str) -> dict[str, dict[str, Any]]:
    chosen = results.group(group)
    return {target: own for target, own in results.measured("wide").items() if target in chosen}


def by_target(results: Results, group: str, metric: str, key: str = "scores") -> pd.DataFrame:
    """One metric `[target, variant]` of a group's targets."""
    rows = {
        target: {name: pair[METRICS.index(metric)] for name, pair in own[key].items()}
        for target, own in _measured(results, group).items()
    }
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Target")
    if key == "scores":
        return frame[[name for name in LABELS if name in frame]].rename(columns=LABELS)
    return frame[sorted(frame, key=lambda name: (name == "all", len(name), name))]


def headline(results: Results) -> Table:
    """Mean scores on both groups, and how surely the built-in parser leads each row."""
    columns = {
        f"{metric}, {group}": by_target(results, group, metric).mean()
        for group in _GROUPS
        for metric in METRICS
    }
    frame = pd.DataFrame(columns).dropna(how="all", axis=1).rename_axis("Parser")
    las, settings = by_target(results, "report", "LAS"), results.study.config.significance
    rng = np.random.default_rng(results.study.config.seed)
    for name in las.columns[:-1]:
        leads = (las["Built-in"] - las[name]).to_numpy()
        means = rng.choice(leads, (settings.resamples, len(leads))).mean(1)
        low, high = interval(means, settings.level)
        frame.loc[name, "Built-in's lead in LAS"] = f"[{low:+.1f}, {high:+.1f}]"
        frame.loc[name, "It leads on"] = f"{np.count_nonzero(leads > 0)} of {len(leads)}"
    note = (
        "Means over languages, with gold tags and every word scored. Settings were chosen on "
        f"`tune`. The lead is on `report`, as a {1 - settings.level:.0%} bootstrap interval over "
        "languages. Interpolation uses the same sources, and the built-in parser labels its trees. "
        "The format-1 network reads tags alone and was trained on the 30 languages of `ud`."
    )
    return Table("headline", "Mean scores", frame, note)


def _means(results: Results, key: str, axis: str) -> pd.DataFrame:
    columns = {metric: by_target(results, "report", metric, key).mean() for metric in METRICS}
    return pd.DataFrame(columns).rename_axis(axis)


def parser_tables(results: Results) -> Iterator[Table]:
    """Scores by language, robustness, calibration and the ablation."""
    for group in _GROUPS:
        words = {target: str(own["words"]) for target, own in _measured(results, group).items()}
        for metric in METRICS:
            frame = with_mean(by_target(results, group, metric))
            frame.insert(0, "Words", pd.Series(words, dtype=object))
            yield Table(f"{metric.lower()}-{group}", f"{metric} by {group} language", frame)

    note = (
        f"The same {CURVE_SENTENCES} test sentences of each `report` language, or all that it has, "
        "parsed in files of up to this many sentences."
    )
    yield Table("text", "By the amount of text", _means(results, "curve", "Sentences"), note)
    note = (
        f"Up to {NOISE_SENTENCES} test sentences of each `report` language. A wrong tag is drawn "
        "by the text's tag frequencies, and the word keeps its features."
    )
    yield Table("noise", "With wrong tags", _means(results, "noise", "Wrong tags"), note)

    rows = {}
    for group in _GROUPS:
        if measured := _measured(results, group):
            figures = pd.DataFrame.from_dict(measured, orient="index")
            rows[group] = {
                "Calibration error": f"{figures['calibration_error'].mean():.3f}",
                "Worst language": f"{figures['calibration_error'].max():.3f}",
                "Confidence less accuracy": f"{figures['overconfidence'].mean():+.3f}",
                "UAS, confident half": figures["confident_half"].mean(),
            }
    note = (
        "Means over languages. The error is the gap between confidence and accuracy in ten bins. "
        "The one temperature is fitted on `tune`."
    )
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Group")
    yield Table("confidence", "Confidence", frame, note)

    if results.ablation:
        note = (
            f"From `snakemake train_parser`: runs of {results.study.config.wide.ablation_words:,} "
            "words, scored on `tune`. The first four rows are one training each. Such a row can "
            "move by over a point when it is trained again, so smaller gaps between them mean "
            "nothing. The other rows start from the first one's network."
        )
        frame = pd.read_csv(results.ablation, sep="\t", index_col=0)
        yield Table("ablation", "Ablation", frame, note)
