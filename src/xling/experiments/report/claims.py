"""The claims in each paper's `claims.tsv`, tested as differences of means."""

import csv
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from xling.errors import InputError, XlingError, unknown_choice
from xling.experiments.registry import PAPERS_FOLDER
from xling.experiments.report.paper import Paper, load_papers
from xling.experiments.report.published import quoted_figure, quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table
from xling.treebank.io.encodings import read_lines

PAPER_LABELS = {name: paper.label for name, paper in load_papers().items()}
# Two methods are comparable if their difference is surely within this many points.
COMPARABLE = 1.0
# Resampling fewer languages than this gives an interval that is far too narrow.
FEWEST_LANGUAGES = 5
NOT_TESTABLE = "not testable at this size"
_ROUNDING = 1e-9


class Claim(NamedTuple):
    """That the setups in `better` sum to more than those in `worse`; or to about the same."""

    paper: str
    text: str
    better: str
    worse: str
    comparable: bool = False
    # One of the paper's `conditions`, without which the data cannot test it.
    needs: str = ""

    @property
    def terms(self) -> dict[str, float]:
        """The sign of each setup's score in the difference."""
        return dict.fromkeys(self.better.split(), 1.0) | dict.fromkeys(self.worse.split(), -1.0)


def read_claims(paper: str, results: Results | None = None) -> Iterator[Claim]:
    """A paper's claims. One that names a setup unknown to the `results` is an error."""
    if not (path := PAPERS_FOLDER / paper / "claims.tsv").exists():
        return
    conditions = load_papers()[paper].conditions
    rows = csv.DictReader(read_lines(path), restval="", delimiter="\t", quoting=csv.QUOTE_NONE)
    for row in rows:
        comparable, needs = row["comparable"], row.get("needs", "")
        try:
            if not row["better"] or not row["worse"] or comparable not in ("yes", "no"):
                raise XlingError("a claim is a text, two lists of setups, and yes or no, with tabs")
            if needs and needs not in conditions:
                raise unknown_choice("condition", needs, conditions)
            if results:
                results.check(*row["better"].split(), *row["worse"].split())
        except XlingError as error:
            raise InputError(path, rows.line_num, str(error)) from None
        yield Claim(paper, row["text"], row["better"], row["worse"], comparable == "yes", needs)


def verdict(low: float, high: float, comparable: bool = False) -> str:
    """What an interval of the difference says of a claim."""
    if comparable and low >= -COMPARABLE and high <= COMPARABLE:
        return "holds"
    if low <= 0 <= high:
        return "no significant difference"
    return "holds" if low > 0 and not comparable else "does not hold"


def published_gain(claim: Claim, paper: Paper) -> float:
    """The claim's difference in the paper, or NaN."""
    gain = quoted_figure(f"{claim.better} {claim.worse}", "gain", claim.paper)
    if not np.isnan(gain):
        return gain
    papers = (claim.paper, *paper.also_published_in)
    return sum(weight * quoted_uas(setup, *papers) for setup, weight in claim.terms.items())


def _row(results: Results, claim: Claim, paper: Paper) -> dict[str, object]:
    value, *over_sentences = results.estimate(claim.terms, paper.metric)
    differences = results.by_target(claim.terms, paper.metric)
    low, high = results.interval_over_languages(differences)
    published = published_gain(claim, paper)
    if claim.needs and not paper.conditions[claim.needs](results):
        decided = NOT_TESTABLE
    elif len(differences) < FEWEST_LANGUAGES:
        decided = "too few languages"
    else:
        decided = verdict(low, high, claim.comparable)
    return {
        "Source": PAPER_LABELS[claim.paper],
        "Claim": claim.text,
        "Paper": "" if np.isnan(published) else f"{published:+.2f}",
        "Ours": f"{value:+.2f}",
        "Interval": f"[{low:+.2f}, {high:+.2f}]",
        "Wins": int((differences > _ROUNDING).sum()),
        "Targets": len(differences),
        "Verdict": decided,
        "Over sentences": "[{:+.2f}, {:+.2f}]".format(*over_sentences),
    }


def claims_table(results: Results) -> Table:
    """One row for each claim whose setups were run."""
    rows, links = [], {}
    for name, paper in load_papers().items():
        for claim in read_claims(name, results):
            if results.has(*claim.terms):
                rows.append(_row(results, claim, paper))
                if rows[-1]["Verdict"] == NOT_TESTABLE:
                    links[claim.text] = paper.verdicts_elsewhere(results)
    frame = pd.DataFrame(rows).set_index("Source") if rows else pd.DataFrame()
    return Table("claims", "The papers' claims", frame, links=links)
