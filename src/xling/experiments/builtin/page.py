"""The report on the built-in parser."""

from pathlib import Path

from matplotlib.axes import Axes

from xling.experiments.builtin.glosses.tables import gloss_tables
from xling.experiments.builtin.learning_tables import learning_figure, learning_tables
from xling.experiments.builtin.live.tables import live_figure, live_tables
from xling.experiments.builtin.parser_tables import by_target, headline, parser_tables
from xling.experiments.builtin.tagging_tables import tagging_tables
from xling.experiments.report.figures import draw_plots, markers_by_target
from xling.experiments.report.page import write_page
from xling.experiments.report.paper import Plot
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, markdown_text
from xling.files import StrPath, atomic_folder, write_text

_DRAWN = ["Weighted interpolation", "Format-1 network", "Built-in"]


def _by_language(results: Results) -> Axes | None:
    scores = by_target(results, "report", "LAS")
    return None if scores.empty else markers_by_target(scores.filter(_DRAWN), "LAS")


_PLOTS = (
    Plot("languages", "The parsers on languages that they never saw", _by_language),
    Plot("learning", "Learning from corrections", lambda results: learning_figure(results.study)),
    Plot("live", "Learning after each sentence", lambda results: live_figure(results.study)),
)


def _summary(scores: Table, page: StrPath) -> str:
    shown = scores.frame.filter(regex="^[UL]AS").round(1).rename_axis(None)
    return f"{shown.to_string()}\n\nReport: {page}\n"


def write_report(results: Results, page: StrPath, summary: StrPath) -> None:
    """Write the page; `tables/`, `figures/` and `config.yaml` beside it; and a text summary."""
    study, scores = results.study, headline(results)
    blocks = [
        f"# Results on {markdown_text(study.name)}",
        f"{markdown_text(study.properties['description'])} The workflow writes this page.".strip(),
        "## At a glance",
        scores.markdown(),
    ]
    with atomic_folder(Path(page).parent / "figures") as figures:
        blocks += [drawn.markdown() for drawn in draw_plots(results, _PLOTS, figures)]
    tables = [scores]
    for heading, section in (
        ("The built-in parser", parser_tables(results)),
        ("Learning from corrections", learning_tables(study)),
        ("Learning after each sentence", live_tables(study)),
        ("Missing tags and plain text", tagging_tables(study)),
        ("Glosses and no tags", gloss_tables(study)),
    ):
        if made := [table for table in section if not table.frame.empty]:
            blocks += [f"## {heading}", *(table.markdown() for table in made)]
            tables += made
    write_text(summary, _summary(scores, page))
    write_page(results, page, blocks, tables)
