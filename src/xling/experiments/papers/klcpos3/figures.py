"""The figures of similarity and of the gains from weighting."""

import pandas as pd
from matplotlib.axes import Axes
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform
from scipy.stats import spearmanr

from xling.experiments.papers.klcpos3.setups.similarity import weighted_name
from xling.experiments.report.figures import (
    BLUE,
    heat_map,
    lines_by_target,
    markers_by_target,
    new_axes,
)
from xling.experiments.report.notation import HEADLINE
from xling.experiments.report.paper import Plot
from xling.experiments.report.results import Results


def exponent_sweep(results: Results) -> pd.DataFrame:
    """UAS of weighted tree combination `[target, exponent]` on the `dev` targets."""
    exponents = sorted(results.study.config.sweep.exponents)
    return results.frame({weighted_name("kl", 3, value): f"{value:g}" for value in exponents})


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


def _klcpos3(results: Results) -> Axes:
    return heat_map(_clustered(results, results.klcpos3), "KLcpos3 (nats)", "viridis_r")


def _matrix(results: Results) -> Axes | None:
    frame = results.matrix("source-{}-S", "supervised-delex-S-S")
    return None if frame.empty else heat_map(_clustered(results, frame), "UAS", "viridis")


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
    axes = new_axes(6, 4.2)
    axes.scatter(x, y, s=10, alpha=0.5, color=BLUE, linewidths=0)
    axes.set(xlabel="KLcpos3 from target to source (nats)", ylabel="UAS of that source")
    axes.text(0.02, 0.03, text, transform=axes.transAxes)
    return axes


def _gains(results: Results) -> Axes | None:
    names = ("weighted-tree-S", "weighted-interpolation-S", "neural-S")
    scores = results.frame({name: HEADLINE[name] for name in names})
    if scores.empty or not results.has("tree-S-S-S"):
        return None
    axes = markers_by_target(scores.sub(results.scores["uas"]["tree-S-S-S"], axis=0), "UAS gain")
    axes.axhline(0, color="black", linewidth=0.7)
    return axes


def _exponents(results: Results) -> Axes | None:
    sweep = exponent_sweep(results).T
    return lines_by_target(sweep, [float(value) for value in sweep.index], "Exponent")


PLOTS = (
    Plot("klcpos3", "KLcpos3, with similar languages together", _klcpos3),
    Plot("matrix", "Each source's UAS on each target", _matrix),
    Plot("correlation", "KLcpos3 against UAS", _correlation),
    Plot("gains", "Gains over unweighted tree combination", _gains),
    Plot("exponents", "Weighted tree combination by exponent, on the dev targets", _exponents),
)
