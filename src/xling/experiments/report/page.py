"""The report page, with its tables, its figures and its signature."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pandas as pd
import yaml

from xling.experiments.report.claims import COMPARABLE, FEWEST_LANGUAGES, claims_table
from xling.experiments.report.figures import draw_figures
from xling.experiments.report.notation import HEADLINE
from xling.experiments.report.paper import load_papers
from xling.experiments.report.published import quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, markdown_text
from xling.experiments.study import Study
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
        "Mean UAS over the targets, with every word scored. The interval is over their sentences. "
        "The oracle and the supervised parsers see the target's trees, but bound nothing: other "
        "methods can exceed them. The papers' figures are on their data."
    )
    return Table("headline", "Mean scores", frame, note)


def _checksums(files: Iterable[tuple[str, Path]]) -> Table:
    rows = [
        {"Language": language, "Section": section, "Git blob SHA-1": checksum}
        for language, path in files
        for section, sums in json.loads(path.read_text()).items()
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
        f"*Ours* is a difference in mean UAS, and *Wins* counts the targets on which it is above "
        f"0. Its {1 - settings.level:.0%} *Interval* is a bootstrap over the target languages, and "
        "decides the verdict: a claim holds if the interval is above 0, or, for *comparable*, "
        f"within {COMPARABLE:g} point of 0. Fewer than {FEWEST_LANGUAGES} languages give no "
        "verdict. Related languages count as independent, and nothing is corrected for the number "
        f"of claims. The last column resamples each target's sentences {settings.resamples} times, "
        "so it speaks of these targets alone. [TSV](tables/claims.tsv) · [LaTeX](tables/claims.tex)"
    )
    yield claims.grid()
    for paper in load_papers().values():
        yield from paper.remarks(results)


def _skipped(results: Results) -> Iterator[str]:
    if results.skipped:
        yield "## Skipped families"
        yield "\n".join(f"- `{name}`: {reason}." for name, reason in results.skipped.items())


def _signature(study: Study, checksums: Table) -> Iterator[str]:
    config = study.config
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
    lines += [f"  {row[0]:<44}{row[2]:>6}" for row in headline.rows()[1:]]
    lines += ["", f"Report: {folder / 'README.md'}", f"Scores: {folder / 'scores.tsv'}", ""]
    return "\n".join(lines)


def write_signed_page(
    study: Study,
    page: StrPath,
    blocks: Sequence[str],
    tables: Sequence[Table],
    checksum_files: Iterable[tuple[str, Path]],
) -> None:
    """Write paragraphs of Markdown and the signature; and `tables/` and `config.yaml` beside it.

    `checksum_files` names the data that was read: a language, and a file of its checksums.
    """
    folder, artificial, checksums = Path(page).parent, study.artificial, _checksums(checksum_files)
    with atomic_folder(folder / "tables") as partial:
        for table in (*tables, checksums):
            if not table.frame.empty:
                write_text(partial / f"{table.name}.tsv", table.tsv(artificial))
                write_text(partial / f"{table.name}.tex", table.latex(artificial))
    # Where the treebanks lie is no setting of the experiment, and differs between machines.
    resolved = study.config.model_dump(mode="json", exclude={"treebanks"})
    write_text(
        folder / "config.yaml", yaml.safe_dump(resolved, default_flow_style=None, sort_keys=False)
    )
    write_text(page, "\n\n".join([*blocks, *_signature(study, checksums)]) + "\n")


def write_page(
    results: Results, page: StrPath, blocks: Sequence[str], tables: Sequence[Table]
) -> None:
    """Write the page of a whole run, which read every language and may have skipped families."""
    study = results.study
    files = [(language, study.checksums_path(language)) for language in study.languages]
    write_signed_page(study, page, [*blocks, *_skipped(results)], tables, files)


def write_report(results: Results, page: StrPath, summary: StrPath) -> None:
    """Write the page with every paper's section, the files beside it, and a text summary."""
    folder = Path(page).parent
    claims, headline = claims_table(results), _headline(results)
    blocks, tables = [*_introduction(results, claims), "## At a glance"], [claims, headline]
    if not headline.frame.empty:
        blocks.append(headline.markdown())
    with atomic_folder(folder / "figures") as figures:
        blocks += [drawn.markdown() for drawn in draw_figures(results, figures)]
    for paper in load_papers().values():
        if made := [table for table in paper.tables(results) if not table.frame.empty]:
            blocks += [f"## {paper.heading}", *(table.markdown() for table in made)]
            tables += made
    write_text(summary, _summary(results, headline, folder))
    write_page(results, page, blocks, tables)
