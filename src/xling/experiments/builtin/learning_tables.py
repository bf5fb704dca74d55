"""The tables and the figure of learning from corrections."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes

from xling.experiments.builtin.curves import (
    DRAWS,
    SIZES,
    WORDS_CORRECTED,
    curve_path,
    peer_path,
    pool_targets,
)
from xling.experiments.report.figures import BLUE, GREY, ORANGE, new_axes
from xling.experiments.report.table import Table, with_mean
from xling.experiments.study import Study

_CURVE = [str(size) for size in (0, *SIZES)]


def _means(study: Study, figure: str, path: Callable[[Study, str], Path]) -> pd.DataFrame:
    """A figure `[corrected, target]`, as the mean over the draws."""
    columns = {}
    for target in pool_targets(study):
        rows = pd.DataFrame(json.loads(path(study, target).read_text()))
        columns[target] = rows.groupby("corrected", sort=False)[figure].mean()
    return pd.DataFrame(columns)


def learning_tables(study: Study) -> Iterator[Table]:
    """The curve beside UDPipe's, its gains by language, and `suggest` beside a random choice."""
    if not pool_targets(study):
        return
    las, peer = _means(study, "las", curve_path), _means(study, "las", peer_path)
    gains = las.loc[_CURVE] - las.loc["0"]
    errors = _means(study, "calibration_error", curve_path).mean(axis=1)
    frame = pd.DataFrame(
        {
            "UAS": _means(study, "uas", curve_path).mean(axis=1),
            "LAS": las.mean(axis=1),
            "Gain": gains.mean(axis=1),
            "Least gain": gains.min(axis=1),
            "Calibration error": errors.map("{:.3f}".format),
            "UDPipe UAS": _means(study, "uas", peer_path).mean(axis=1),
            "UDPipe LAS": peer.mean(axis=1),
        }
    )
    note = (
        "The corrections are simulated: gold trees drawn at random from a language's pool, "
        f"{DRAWS} draws a size, or the whole pool if it is smaller. Means over "
        f"{', '.join(las.columns)}, scored on their test files with gold tags and features. "
        "*Least gain* is the worst language's. UDPipe 1 has its default settings, the first draw, "
        "and the same words, tags and features, with lemmas besides."
    )
    axis = "Corrected sentences"
    yield Table("learning", "Learning curve", frame.loc[_CURVE].rename_axis(axis), note)
    both = las.loc[_CURVE].join(peer.add_suffix(", UDPipe")).rename_axis(axis)
    yield Table("learning-by-language", "LAS by language", both)

    words = _means(study, "words", curve_path).round().astype(int).astype(str)
    frame = pd.DataFrame({"Random": las.loc["random"], "Suggested": las.loc["suggested"]})
    frame["Gain"] = frame["Suggested"] - frame["Random"]
    frame = with_mean(frame.rename_axis("Target"))
    frame["Words"] = words.loc["random"] + " / " + words.loc["suggested"]
    note = (
        f"LAS after simulated corrections of up to {WORDS_CORRECTED:,} words, chosen in one batch. "
        f"Means of {DRAWS} random choices, and of {DRAWS} seeds on the suggested sentences."
    )
    yield Table("suggest", "Suggested sentences beside random ones", frame, note)


def learning_figure(study: Study) -> Axes | None:
    """LAS by the number of corrected sentences, beside UDPipe's."""
    if not pool_targets(study):
        return None
    ours, peer = _means(study, "las", curve_path).loc[_CURVE], _means(study, "las", peer_path)
    axes, places = new_axes(6, 3.8), [float(size) for size in ours.index]
    thin = axes.plot(places, ours.to_numpy(), color=GREY, linewidth=0.6)
    thin[0].set_label("xling, one language")
    for frame, name, colour, style in (
        (ours, "xling", BLUE, "o-"),
        (peer, "UDPipe 1", ORANGE, "s--"),
    ):
        means = frame.mean(axis=1).rename(float)
        axes.plot(means, style, color=colour, linewidth=2, label=f"{name}, mean")
        for place, mean in means.items():
            axes.annotate(
                f"{mean:.1f}",
                (place, mean),
                (0, -14),
                textcoords="offset points",
                ha="center",
                color=colour,
            )
    axes.set_xscale("symlog", linthresh=1, linscale=0.4)
    axes.set_xticks(places, list(ours.index))
    axes.minorticks_off()
    axes.margins(y=0.1)
    axes.set(xlabel="Corrected sentences (simulated)", ylabel="LAS", xlim=(-0.4, 1.4 * places[-1]))
    axes.legend(loc="lower left", frameon=False)
    return axes
