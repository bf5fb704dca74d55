"""The tables and the figure of wrong words against words corrected."""

import json
from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xling.experiments.builtin.curves import pool_targets
from xling.experiments.builtin.live.simulation import BLOCK_WORDS, WORDS, errors_path
from xling.experiments.report.figures import BLUE, GREY, ORANGE
from xling.experiments.report.table import Table
from xling.experiments.study import Study

_GIVEN = {"tags": "Gold tags", "glosses": "Glosses alone"}
_PARSERS = {
    "No learning": ("No learning", GREY, "^:"),
    "UDPipe": (f"UDPipe 1, retrained every {BLOCK_WORDS} words", ORANGE, "s--"),
    "xling": ("xling, after each sentence", BLUE, "o-"),
}


def _records(study: Study) -> pd.DataFrame:
    """The counts of every drafted sentence."""
    return pd.DataFrame(
        record | {"target": target}
        for target in pool_targets(study)
        for parser in ("xling", "udpipe")
        for record in json.loads(errors_path(study.work, target, parser).read_text())
    )


def _in_100(records: pd.DataFrame, rows: str, count: str = "wrong") -> pd.DataFrame:
    """`[row, (given, parser)]`: the count in 100 words, as the mean over the targets."""
    sums = records.groupby(list({rows, "given", "parser", "target"}))[[count, "words"]].sum()
    means = (100 * sums[count] / sums["words"]).groupby([rows, "given", "parser"]).mean()
    frame = means.reset_index(name=count).pivot(
        index=rows, columns=["given", "parser"], values=count
    )
    order = [(given, parser) for given in _GIVEN for parser in _PARSERS]
    return frame[[column for column in order if column in frame]]


def _with_headers(frame: pd.DataFrame, corner: str) -> pd.DataFrame:
    names = [f"{_GIVEN[given]}: {parser}" for given, parser in frame.columns.to_list()]
    return frame.set_axis(names, axis=1).rename_axis(corner)


def _by_block(records: pd.DataFrame, count: str) -> pd.DataFrame:
    frame = _in_100(records, "block", count)
    spans = [f"{block * BLOCK_WORDS:,}–{(block + 1) * BLOCK_WORDS:,}" for block in frame.index]
    return _with_headers(frame.set_axis(spans), "Words corrected")


def _targets(records: pd.DataFrame, given: str) -> str:
    return ", ".join(records.loc[records["given"] == given, "target"].unique()) or "no language"


def live_tables(study: Study) -> Iterator[Table]:
    """Wrong words by block and by language, and wrong tags by block."""
    if (records := _records(study)).empty:
        return
    note = (
        f"The corrections are simulated. Each sentence in the first {WORDS:,} words of a "
        "language's pool is drafted, scored, and then learnt from its gold tags, features and "
        "tree. A word is wrong if its head or its universal relation is. Means over "
        f"{_targets(records, 'tags')} from gold tags and features, and over "
        f"{_targets(records, 'glosses')} from words and glosses alone; one run each. UDPipe 1 is "
        f"trained anew after every {BLOCK_WORDS} words, so it has no model for the first of them. "
        "It has its default settings and the lemmas besides, but it cannot read glosses."
    )
    yield Table("live", "Wrong words in 100, at first sight", _by_block(records, "wrong"), note, 1)
    later = _with_headers(_in_100(records[records["block"] > 0], "target"), "Target")
    note = f"After the first {BLOCK_WORDS} words, where all three have a model."
    yield Table("live-by-language", "Wrong words in 100 by language", later, note, 1)
    if not (glossed := records[records["given"] == "glosses"]).empty:
        frame = _by_block(glossed, "wrong_tags")
        yield Table("live-tags", "Wrong tags in 100, at first sight", frame, decimals=1)


def live_figure(study: Study) -> Axes | None:
    """Wrong words against words corrected, with a panel for each thing that was given."""
    if (records := _records(study)).empty:
        return None
    frame, ways = _in_100(records, "block"), list(records["given"].unique())
    figure = Figure(figsize=(7.5, 3.9), layout="constrained")
    panels: list[Axes] = list(figure.subplots(1, len(ways), sharey=True, squeeze=False)[0])
    for axes, given in zip(panels, ways, strict=True):
        for parser, (label, colour, style) in _PARSERS.items():
            if (given, parser) in frame:
                middles = (frame.index + 0.5) * BLOCK_WORDS
                axes.plot(middles, frame[given, parser], style, color=colour, label=label)
        axes.set(xlabel="Words corrected (simulated)", xlim=(0, WORDS))
        axes.set_title(f"{_GIVEN[given]} ({_targets(records, given)})", fontsize="medium")
        axes.grid(axis="y", linewidth=0.3)
    panels[0].set(ylabel="Wrong words in 100, at first sight", ylim=(0, None))
    figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=3, frameon=False)
    return panels[0]
