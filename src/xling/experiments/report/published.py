"""The papers' numbers. They are quoted in each paper's `published.tsv`, and nowhere else."""

from functools import cache

import pandas as pd

from xling.experiments.registry import PAPERS_FOLDER

_COLUMNS = ["table", "row", "column", "quoted"]


@cache
def published(paper: str) -> pd.DataFrame:
    """Every figure of one paper, with its table, row and column."""
    if not (path := PAPERS_FOLDER / paper / "published.tsv").exists():
        return pd.DataFrame(columns=_COLUMNS)
    return pd.read_csv(path, sep="\t", comment="#", dtype={"table": str})[_COLUMNS]


def quoted(*sources: str) -> pd.DataFrame:
    """The figures of some tables, such as `udp:5`, by row and column."""
    places = (source.split(":") for source in sources)
    rows = pd.concat(published(paper)[published(paper)["table"] == name] for paper, name in places)
    table = rows.pivot(index="row", columns="column", values="quoted")
    return table[list(dict.fromkeys(rows["column"]))].rename_axis(index=None, columns=None)


def quoted_figure(row: str, column: str, *papers: str) -> float:
    """A figure from the first of the papers that gives it, or NaN."""
    for rows in map(published, papers):
        if len(found := rows[(rows["row"] == row) & (rows["column"] == column)]):
            return float(found["quoted"].iloc[0])
    return float("nan")


def quoted_uas(setup: str, *papers: str) -> float:
    """A setup's mean UAS in the first of the papers that gives it, or NaN."""
    return quoted_figure(setup, "UAS", *papers)
