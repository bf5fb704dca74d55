"""Drawing. The colours, viridis and those of Okabe and Ito, survive colour blindness."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xling.experiments.report.notation import HEADLINE
from xling.experiments.report.paper import Plot, load_papers
from xling.experiments.report.results import Results

BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#999999"
_STYLE = {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False, "pdf.fonttype": 42}


class Drawn(NamedTuple):
    """A figure that was written, by the stem of its files."""

    name: str
    title: str

    def markdown(self) -> str:
        """The image, as a link to its PDF."""
        return f"[![{self.title}](figures/{self.name}.png)](figures/{self.name}.pdf)"


def new_axes(width: float, height: float) -> Axes:
    """The axes of a new figure, whose size is in inches."""
    return Figure(figsize=(width, height), layout="constrained").subplots()


def heat_map(frame: pd.DataFrame, label: str, colours: str) -> Axes:
    """One cell for each target, which are the rows, and each source."""
    axes = new_axes(max(4.5, 1.6 + 0.19 * frame.shape[1]), max(3.6, 0.9 + 0.19 * frame.shape[0]))
    image = axes.imshow(frame.to_numpy(), cmap=colours, aspect="auto", interpolation="nearest")
    axes.set_xticks(range(frame.shape[1]), list(frame.columns), rotation=90)
    axes.set_yticks(range(frame.shape[0]), list(frame.index))
    axes.set(xlabel="Source", ylabel="Target")
    axes.figure.colorbar(image, label=label, shrink=0.8)
    return axes


def _setups(results: Results) -> Axes | None:
    scores = results.frame(HEADLINE)
    if scores.empty:
        return None
    axes = new_axes(7, 1.2 + 0.3 * scores.shape[1])
    for row, label in enumerate(scores):
        axes.plot(scores[label], np.full(len(scores), row), "|", color=GREY, label="One target")
        axes.plot(mean := scores[label].mean(), row, "o", color=BLUE, label="Mean")
        axes.annotate(f"{mean:.1f}", (1.01, row), xycoords=("axes fraction", "data"), va="center")
    axes.set_yticks(range(scores.shape[1]), list(scores))
    axes.set(xlabel="UAS", ylim=(scores.shape[1] - 0.4, -0.6))
    axes.figure.legend(
        handles=list(axes.lines[:2]), loc="outside lower right", ncols=2, frameon=False
    )
    return axes


def markers_by_target(values: pd.DataFrame, label: str) -> Axes:
    """One marker for each column, with the targets in the order of the last column."""
    values = values.sort_values(values.columns[-1])
    axes = new_axes(max(6.5, 0.24 * len(values)), 4)
    for name, colour, marker in zip(values, (ORANGE, GREEN, BLUE), "^so", strict=False):
        axes.plot(range(len(values)), values[name], marker, color=colour, label=name, ms=4.5)
    axes.set_xticks(range(len(values)), list(values.index), rotation=90)
    axes.set(xlabel="Target", ylabel=label)
    axes.grid(linewidth=0.3)
    axes.figure.legend(loc="outside lower center", ncols=3, frameon=False, columnspacing=0.8)
    return axes


def lines_by_target(frame: pd.DataFrame, positions: list[float], label: str) -> Axes | None:
    """One thin line for each target, which are the columns, and their mean."""
    if frame.empty:
        return None
    axes = new_axes(6, 4)
    thin = axes.plot(positions, frame.to_numpy(), color=GREY, linewidth=0.6)
    mean = axes.plot(positions, frame.mean(axis=1), "o-", color=BLUE, linewidth=2)
    axes.set_xticks(positions, list(frame.index))
    axes.set(xlabel=label, ylabel="UAS")
    axes.legend([thin[0], mean[0]], ["One target", "Mean"], loc="lower right")
    return axes


def draw_figure(
    name: str, title: str, draw: Callable[[], Axes | None], folder: Path, artificial: bool
) -> Drawn | None:
    """Write a figure as PNG and as PDF, if it has data."""
    with rc_context(_STYLE):  # type: ignore[arg-type]
        if not ((axes := draw()) and isinstance(figure := axes.figure, Figure)):
            return None
        figure.suptitle(f"{title}\n(artificial languages)" if artificial else title)
        figure.savefig(folder / f"{name}.png", dpi=170, metadata={"Software": None})
        figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
    return Drawn(name, title)


def draw_plots(results: Results, plots: Iterable[Plot], folder: Path) -> Iterator[Drawn]:
    """Write each of these figures that has data."""
    artificial = results.study.artificial
    for name, title, draw in plots:
        if drawn := draw_figure(name, title, partial(draw, results), folder, artificial):
            yield drawn


def draw_figures(results: Results, folder: Path) -> Iterator[Drawn]:
    """Write the figure of the main setups, and every paper's."""
    plots = [plot for paper in load_papers().values() for plot in paper.plots]
    return draw_plots(results, [Plot("setups", "The main setups", _setups), *plots], folder)
