"""The gain over direct transfer by ratio."""

from itertools import cycle, product

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xling.experiments.papers.mcdonald.ratio.layout import (
    ORIGINS,
    ratio_targets,
    ratios_of,
)
from xling.experiments.papers.mcdonald.ratio.scores import (
    PAPERS_RATIO,
    SECTION_LABELS,
    BySection,
    difference,
    setup_name,
)
from xling.experiments.report.figures import BLUE, GREEN, GREY, ORANGE
from xling.experiments.report.published import quoted_uas
from xling.experiments.study import Study

_ORIGINS = {"en": "From the pivot", "multi": "From several sources"}


def draw_gains(study: Study, scores: BySection) -> Axes:
    """One panel for each scored section and each origin, with one line a target."""
    figure = Figure(figsize=(7, 1 + 2.4 * len(scores)), layout="constrained")
    grid = figure.subplots(len(scores), len(ORIGINS), sharex=True, sharey=True, squeeze=False)
    stages, level = ["seed", *ratios_of(study)], study.config.significance.level
    looks = cycle(zip((BLUE, ORANGE, GREEN), "os^", strict=True))
    look_of = dict(zip(ratio_targets(study), looks, strict=False))
    for axes, (section, origin) in zip(grid.flat, product(scores, ORIGINS), strict=True):
        direct, places = setup_name(origin, "dir"), range(len(stages))
        for target, own in scores[section].items():
            names = (setup_name(origin, stage) for stage in stages)
            gains = pd.DataFrame(
                difference({target: own}, n, direct, level).values[0] for n in names
            )
            colour, marker = look_of[target]
            axes.plot(places, gains.mean(axis=1), marker=marker, color=colour, label=target, ms=4.5)
            axes.fill_between(
                places, gains.min(axis=1), gains.max(axis=1), color=colour, alpha=0.15, lw=0
            )
        if PAPERS_RATIO in stages:
            before, after = (quoted_uas(f"{origin}-{s}-S", "mcdonald") for s in ("dir", "proj"))
            label = "The paper, on its data"
            axes.plot(stages.index(PAPERS_RATIO), after - before, "k*", ms=9, label=label)
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set_xticks(places, ["0 (seed)", *map(str, stages[1:])])
        axes.set_title(f"{_ORIGINS[origin]}: {SECTION_LABELS[section].lower()}", fontsize=9)
        axes.set(xlabel="Parallel sentences for each seed sentence", ylabel="Gain in UAS")
        axes.label_outer()
    first: Axes = grid[0, 0]
    figure.legend(*first.get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return first
