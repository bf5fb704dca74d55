"""The figures. Their colours, viridis and those of Okabe and Ito, survive colour blindness."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform
from scipy.stats import spearmanr

from xling.report.neural_tables import learning_curve
from xling.report.notation import HEADLINE
from xling.report.results import Results
from xling.report.similarity_tables import exponent_sweep

_BLUE, _ORANGE, _GREEN, _GREY = "#0072B2", "#D55E00", "#009E73", "#999999"
_STYLE = {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False, "pdf.fonttype": 42}


class Drawn(NamedTuple):
    """A figure that was written, by the stem of its files."""

    name: str
    title: str


def _axes(width: float, height: float) -> Axes:
    return Figure(figsize=(width, height), layout="constrained").subplots()


def _clustered(results: Results, frame: pd.DataFrame) -> pd.DataFrame:
    """Rows and columns in the order of an average-linkage tree over symmetric KLcpos3."""
    order = [code for code in results.klcpos3.index if code in results.klcpos3.columns]
    if len(order) > 2:
        square = results.klcpos3.loc[order, order].to_numpy()
        tree = linkage(
            squareform(square + square.T, checks=False), "average", optimal_ordering=True
        )
        order = [order[index] for index in leaves_list(tree)]
    rows, columns = (
        sorted(labels, key=lambda code: order.index(code) if code in order else len(order))
        for labels in frame.axes
    )
    return frame.loc[rows, columns]


def _heat_map(frame: pd.DataFrame, label: str, colours: str) -> Axes:
    axes = _axes(max(4.5, 1.6 + 0.19 * frame.shape[1]), max(3.6, 0.9 + 0.19 * frame.shape[0]))
    image = axes.imshow(frame.to_numpy(), cmap=colours, aspect="auto", interpolation="nearest")
    axes.set_xticks(range(frame.shape[1]), list(frame.columns), rotation=90)
    axes.set_yticks(range(frame.shape[0]), list(frame.index))
    axes.set(xlabel="Source", ylabel="Target")
    axes.figure.colorbar(image, label=label, shrink=0.8)
    return axes


def _klcpos3(results: Results) -> Axes:
    return _heat_map(_clustered(results, results.klcpos3), "KLcpos3 (nats)", "viridis_r")


def _matrix(results: Results) -> Axes | None:
    frame = results.matrix("source-{}-S", "supervised-delex-S-S")
    return None if frame.empty else _heat_map(_clustered(results, frame), "UAS", "viridis")


def _setups(results: Results) -> Axes | None:
    scores = results.frame(HEADLINE)
    if scores.empty:
        return None
    axes = _axes(7, 1.2 + 0.3 * scores.shape[1])
    for row, label in enumerate(scores):
        axes.plot(scores[label], np.full(len(scores), row), "|", color=_GREY, label="One target")
        axes.plot(mean := scores[label].mean(), row, "o", color=_BLUE, label="Mean")
        axes.annotate(f"{mean:.1f}", (1.01, row), xycoords=("axes fraction", "data"), va="center")
    axes.set_yticks(range(scores.shape[1]), list(scores))
    axes.set(xlabel="UAS", ylim=(scores.shape[1] - 0.4, -0.6))
    axes.figure.legend(
        handles=list(axes.lines[:2]), loc="outside lower right", ncols=2, frameon=False
    )
    return axes


def _correlation(results: Results) -> Axes | None:
    scores = results.frame({f"source-{code}-S": code for code in results.study.sources})
    if scores.count().sum() < 3:
        return None
    divergences = results.klcpos3.loc[scores.index, scores.columns].where(scores.notna())
    pairs = scores.notna().to_numpy()
    x, y = divergences.to_numpy()[pairs], scores.to_numpy()[pairs]
    text = f"Spearman's ρ = {spearmanr(x, y).statistic:.2f} over {len(x)} pairs"
    if scores.count(axis=1).min() > 2:
        within = scores.corrwith(divergences, axis=1, method="spearman").mean()
        text += f"\nmean ρ within a target = {within:.2f}"
    axes = _axes(6, 4.2)
    axes.scatter(x, y, s=10, alpha=0.5, color=_BLUE, linewidths=0)
    axes.set(xlabel="KLcpos3 from target to source (nats)", ylabel="UAS of that source")
    axes.text(0.02, 0.03, text, transform=axes.transAxes)
    return axes


def _by_target(values: pd.DataFrame, label: str) -> Axes:
    """One marker for each column, with the targets in the order of the last column."""
    values = values.sort_values(values.columns[-1])
    axes = _axes(max(6.5, 0.24 * len(values)), 4)
    for name, colour, marker in zip(values, (_ORANGE, _GREEN, _BLUE), "^so", strict=False):
        axes.plot(range(len(values)), values[name], marker, color=colour, label=name, ms=4.5)
    axes.set_xticks(range(len(values)), list(values.index), rotation=90)
    axes.set(xlabel="Target", ylabel=label)
    axes.grid(linewidth=0.3)
    axes.figure.legend(loc="outside lower center", ncols=3, frameon=False, columnspacing=0.8)
    return axes


def _gains(results: Results) -> Axes | None:
    names = ("weighted-tree-S", "weighted-interpolation-S", "neural-S")
    scores = results.frame({name: HEADLINE[name] for name in names})
    if scores.empty or not results.has("tree-S-S-S"):
        return None
    axes = _by_target(scores.sub(results.scores["uas"]["tree-S-S-S"], axis=0), "UAS gain")
    axes.axhline(0, color="black", linewidth=0.7)
    return axes


def _network(results: Results) -> Axes | None:
    setups = {
        "supervised-delex-S-S": "Supervised delexicalized",
        "weighted-interpolation-S": "Weighted interpolation",
        "neural-S": "Built-in network",
    }
    return _by_target(results.frame(setups), "UAS") if results.has("neural-S") else None


def _lines(frame: pd.DataFrame, positions: list[float], label: str) -> Axes | None:
    """One thin line for each target, which are the columns, and their mean."""
    if frame.empty:
        return None
    axes = _axes(6, 4)
    thin = axes.plot(positions, frame.to_numpy(), color=_GREY, linewidth=0.6)
    mean = axes.plot(positions, frame.mean(axis=1), "o-", color=_BLUE, linewidth=2)
    axes.set_xticks(positions, list(frame.index))
    axes.set(xlabel=label, ylabel="UAS")
    axes.legend([thin[0], mean[0]], ["One target", "Mean"], loc="lower right")
    return axes


def _exponents(results: Results) -> Axes | None:
    sweep = exponent_sweep(results).T
    return _lines(sweep, [float(value) for value in sweep.index], "Exponent")


def _curve(results: Results) -> Axes | None:
    curve = learning_curve(results)
    return _lines(curve, list(map(float, range(len(curve)))), "Sentences of target text")


_FIGURES: tuple[tuple[str, str, Callable[[Results], Axes | None]], ...] = (
    ("setups", "The main setups", _setups),
    ("klcpos3", "KLcpos3, with similar languages together", _klcpos3),
    ("matrix", "Each source's UAS on each target", _matrix),
    ("correlation", "KLcpos3 against UAS", _correlation),
    ("gains", "Gains over unweighted tree combination", _gains),
    ("exponents", "Weighted tree combination by exponent, on the dev targets", _exponents),
    ("neural", "The network on languages that it never saw", _network),
    ("neural-text", "The network's accuracy by the amount of target text", _curve),
)


def draw_figures(results: Results, folder: Path) -> Iterator[Drawn]:
    """Write each figure that has data, as PNG and as PDF."""
    for name, title, draw in _FIGURES:
        with rc_context(_STYLE):  # type: ignore[arg-type]
            if (axes := draw(results)) and isinstance(figure := axes.figure, Figure):
                figure.suptitle(title + "\n(artificial languages)" * results.study.artificial)
                figure.savefig(folder / f"{name}.png", dpi=170, metadata={"Software": None})
                figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
                yield Drawn(name, title)
