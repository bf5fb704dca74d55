"""The papers' numbers. They are quoted in `quoted.tsv`, and nowhere else."""

from functools import cache
from pathlib import Path

import pandas as pd


@cache
def _everything() -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_suffix(".tsv"), sep="\t", comment="#")


def quoted(*sources: str) -> pd.DataFrame:
    """The figures of some tables, such as `udp:5`, by row and column."""
    rows = _everything()[_everything()["source"].isin(sources)]
    table = rows.pivot(index="row", columns="column", values="quoted")
    return table[list(dict.fromkeys(rows["column"]))].rename_axis(index=None, columns=None)


def quoted_uas(setup: str, *papers: str) -> float:
    """A setup's mean UAS in the first of the papers that gives it, or NaN."""
    rows = _everything().query("row == @setup and column == 'UAS'")
    for paper in papers:
        if len(found := rows[rows["source"].str.startswith(paper)]):
            return float(found["quoted"].iloc[0])
    return float("nan")
