"""Frames of means that several papers' tables use."""

from collections.abc import Iterable

import pandas as pd

from xling.experiments.report.notation import notation
from xling.experiments.report.published import quoted_uas
from xling.experiments.report.results import Results


def by_group(results: Results, frame: pd.DataFrame) -> pd.DataFrame:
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


def means_beside_paper(results: Results, setups: Iterable[str], *papers: str) -> pd.DataFrame:
    """Each setup's mean UAS and the paper's."""
    rows = {
        notation(setup): {"UAS": results.mean(setup), "Paper": quoted_uas(setup, *papers)}
        for setup in setups
        if results.has(setup)
    }
    return (
        pd.DataFrame.from_dict(rows, orient="index").rename_axis("Setup").dropna(how="all", axis=1)
    )
