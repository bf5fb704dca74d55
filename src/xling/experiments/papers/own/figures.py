"""The network's figures."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from xling.experiments.report.figures import lines_by_target, markers_by_target
from xling.experiments.report.paper import Plot
from xling.experiments.report.results import Results


def network_figures(results: Results) -> dict[str, dict[str, Any]]:
    """What was measured on each target that a network parsed."""
    return {target: own for target, own in results.measured("neural").items() if own["network"]}


def learning_curve(results: Results) -> pd.DataFrame:
    """UAS `[sentences of target text, target]`, from the least text to all of it."""
    curve = pd.DataFrame({t: figures["curve"] for t, figures in network_figures(results).items()})
    return curve.loc[sorted(curve.index, key=lambda size: (size == "all", len(size), size))]


def _network(results: Results) -> Axes | None:
    setups = {
        "supervised-delex-S-S": "Supervised first-order",
        "weighted-interpolation-S": "Weighted interpolation",
        "neural-S": "Our network",
    }
    return markers_by_target(results.frame(setups), "UAS") if results.has("neural-S") else None


def _curve(results: Results) -> Axes | None:
    curve = learning_curve(results)
    return lines_by_target(curve, list(map(float, range(len(curve)))), "Sentences of target text")


PLOTS = (
    Plot("neural", "The network on languages that it never saw", _network),
    Plot("neural-text", "The network's accuracy by the amount of target text", _curve),
)
