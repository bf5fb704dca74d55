"""What the report needs from a paper."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import NamedTuple

from matplotlib.axes import Axes

from xling.experiments.registry import PAPER_NAMES, paper_module
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table


class Plot(NamedTuple):
    """A figure. `name` is the stem of its files, and `draw` gives None if it has no data."""

    name: str
    title: str
    draw: Callable[[Results], Axes | None]


@dataclass(frozen=True)
class Paper:
    """One section of the report. Its `claims.tsv` and `published.tsv` lie beside its module."""

    heading: str
    # Its name in the table of claims.
    label: str
    # A table without rows is left out.
    tables: Callable[[Results], Iterable[Table]]
    plots: tuple[Plot, ...] = ()
    # What its claims are tested on.
    metric: str = "uas"
    # Other papers whose published scores stand in where it has none.
    also_published_in: tuple[str, ...] = ()
    # Whether the data can test the claims that name a key in their column `needs`.
    conditions: Mapping[str, Callable[[Results], bool]] = field(default_factory=dict)
    # Paragraphs of Markdown that qualify its verdicts, under the table of claims.
    remarks: Callable[[Results], Iterable[str]] = lambda results: ()
    # A Markdown link for the claims that the data cannot test, if another page tests them.
    verdicts_elsewhere: Callable[[Results], str] = lambda results: ""


def load_papers() -> dict[str, Paper]:
    """Every paper, by its folder's name."""
    return {name: import_module(paper_module(name)).PAPER for name in PAPER_NAMES}
