"""The report page, with its tables, its figures and its signature."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import yaml

from xling.experiments.report.claims import COMPARABLE, claims_table
from xling.experiments.report.figures import draw_figures
from xling.experiments.report.notation import HEADLINE
from xling.experiments.report.paper import load_papers
from xling.experiments.report.published import quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, markdown_text
from xling.files import StrPath, atomic_folder, write_text
from xling.version import __version__


def _headline(results: Results) -> Table:
    rows = {}
    for setup, label in HEADLINE.items():
        if results.has(setup):
            value, low, high = results.estimate({setup: 1})
            rows[label] = {
                "Setup": setup,
                "UAS": value,
                "Interval": f"[{low:.2f}, {high:.2f}]",
                "Targets": len(results.common_targets([setup])),
                "Paper": quoted_uas(setup, "overview", "klcpos3", "udp"),
            }
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Method")
    note = (
        "Mean UAS over the targets, with every word scored. The papers' figures are on their data."
    )
    return Table("headline", "Mean scores", frame, note)


def _checksums(results: Results) -> Table:
    rows = [
        {"Language": language, "Section": section, "Git blob SHA-1": checksum}
        for language in results.study.languages
        for section, sums in json.loads(results.study.checksums_path(language).read_text()).items()
        for checksum in sums
    ]
    return Table("checksums", "Data checksums", pd.DataFrame(rows).set_index("Language"))


def _introduction(results: Results, claims: Table) -> Iterator[str]:
    study, settings = results.study, results.study.config.significance
    yield f"# Results on {markdown_text(study.name)}"
    yield f"{markdown_text(study.properties['description'])} The workflow writes this page.".strip()
    if study.artificial:
        yield "> **Every score on this page is on artificial languages.**"
    if claims.frame.empty:
        return
    yield "## Claims"
    yield (
        "**The data differ from the papers'.** The Rosa papers used HamleDT 2.0 with 12 tags, "
        "McDonald et al. the CoNLL treebanks and Europarl, and the UDP paper UD 1.2, which only "
        "the collection `ud-1.2` shares. Compare directions, not sizes. The papers' figures are "
        "quoted, not rerun."
    )
    yield (
        f"A figure is a difference in mean UAS. Its {1 - settings.level:.0%} interval comes from "
        f"{settings.resamples} paired bootstrap draws of each target's sentences, so it speaks of "
        "these targets, not of languages at large. A claim holds if the interval is above 0, or, "
        f"for *comparable*, within {COMPARABLE:g} point of 0. "
        "[TSV](tables/claims.tsv) · [LaTeX](tables/claims.tex)"
    )
    yield claims.grid()


def _signature(results: Results, checksums: Table) -> Iterator[str]:
    study, config = results.study, results.study.config
    if results.skipped:
        yield "## Skipped families"
        yield "\n".join(f"- `{name}`: {reason}." for name, reason in results.skipped.items())
    fields = {
        "xling": __version__,
        "collection": study.name,
        "seed": config.seed,
        "tags": config.tagset,
        "roots": study.properties["roots"],
        "epochs": config.parser.epochs,
        "exponent": f"{config.exponent:g}",
        "data": hashlib.sha256(checksums.tsv(False).encode()).hexdigest()[:12],
    }
    yield "## Signature"
    yield f"`{'|'.join(f'{key}:{value}' for key, value in fields.items())}`"
    yield "`data` is a hash of the checksums below. All settings are in [config.yaml](config.yaml)."
    yield checksums.markdown()


def _summary(results: Results, headline: Table, folder: Path) -> str:
    kind = "ARTIFICIAL languages" if results.study.artificial else "targets"
    lines = [f"Mean UAS over {len(results.targets)} {kind} (collection {results.study.name}):", ""]
    lines += [f"  {row[0]:<42}{row[2]:>6}" for row in headline.rows()[1:]]
    lines += ["", f"Report: {folder / 'README.md'}", f"Scores: {folder / 'scores.tsv'}", ""]
    return "\n".join(lines)


def write_report(results: Results, page: StrPath, summary: StrPath) -> None:
    """Write the page; `tables/`, `figures/` and `config.yaml` beside it; and a text summary."""
    folder, artificial = Path(page).parent, results.study.artificial
    claims, headline, checksums = claims_table(results), _headline(results), _checksums(results)
    blocks, tables = list(_introduction(results, claims)), [claims, headline, checksums]
    blocks.append("## At a glance")
    if not headline.frame.empty:
        blocks.append(headline.markdown())
    with atomic_folder(folder / "figures") as figures:
        for name, title in draw_figures(results, figures):
            blocks.append(f"[![{title}](figures/{name}.png)](figures/{name}.pdf)")
    for paper in load_papers().values():
        if made := [table for table in paper.tables(results) if not table.frame.empty]:
            blocks += [f"## {paper.heading}", *(table.markdown() for table in made)]
            tables += made
    with atomic_folder(folder / "tables") as partial:
        for table in tables:
            if not table.frame.empty:
                write_text(partial / f"{table.name}.tsv", table.tsv(artificial))
                write_text(partial / f"{table.name}.tex", table.latex(artificial))
    # Where the treebanks lie is no setting of the experiment, and differs between machines.
    resolved = results.study.config.model_dump(mode="json", exclude={"treebanks"})
    write_text(
        folder / "config.yaml", yaml.safe_dump(resolved, default_flow_style=None, sort_keys=False)
    )
    write_text(summary, _summary(results, headline, folder))
    write_text(page, "\n\n".join([*blocks, *_signature(results, checksums)]) + "\n")
