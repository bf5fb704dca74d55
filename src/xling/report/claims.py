"""The claims in `claims.tsv`, each tested as a difference of means with a bootstrap interval."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from xling.report.quoted import quoted, quoted_uas
from xling.report.results import Results
from xling.report.table import Table

PAPERS = {
    "prague": "Prague or Stanford?",
    "klcpos3": "KLcpos3",
    "overview": "Overview",
    "udp": "UDP",
    "mcdonald": "McDonald et al.",
    "": "This project",
}
# Two methods are comparable if their difference is surely within this many points.
COMPARABLE = 1.0


class Claim(NamedTuple):
    """That the setups in `better` sum to more than those in `worse`; or to about the same."""

    paper: str
    text: str
    better: str
    worse: str
    comparable: bool = False


def _read_claims() -> list[Claim]:
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()[1:]
    rows = (line.split("\t") for line in lines)
    return [
        Claim(paper, text, better, worse, same == "yes")
        for paper, text, better, worse, same in rows
    ]


def verdict(low: float, high: float, comparable: bool = False) -> str:
    """What an interval of the difference says of a claim."""
    if comparable and low >= -COMPARABLE and high <= COMPARABLE:
        return "holds"
    if low <= 0 <= high:
        return "no significant difference"
    return "holds" if low > 0 and not comparable else "does not hold"


def _published(claim: Claim, terms: dict[str, float]) -> float:
    gains = quoted("udp:6.1")["gain"]
    if (pair := f"{claim.better} {claim.worse}") in gains:
        return float(gains[pair])
    papers = (claim.paper, "overview") if claim.paper else ()
    return sum(weight * quoted_uas(setup, *papers) for setup, weight in terms.items())


def claims_table(results: Results) -> Table:
    """One row for each claim whose setups were run."""
    rows = []
    for claim in _read_claims():
        terms = dict.fromkeys(claim.better.split(), 1.0) | dict.fromkeys(claim.worse.split(), -1.0)
        if results.has(*terms):
            metric = "uas_nopunct" if claim.paper == "mcdonald" else "uas"
            value, low, high = results.estimate(terms, metric)
            published = _published(claim, terms)
            rows.append(
                {
                    "Source": PAPERS[claim.paper],
                    "Claim": claim.text,
                    "Paper": "" if np.isnan(published) else f"{published:+.2f}",
                    "Ours": f"{value:+.2f}",
                    "Interval": f"[{low:+.2f}, {high:+.2f}]",
                    "Targets": len(results.common_targets(terms)),
                    "Verdict": verdict(low, high, claim.comparable),
                }
            )
    frame = pd.DataFrame(rows).set_index("Source") if rows else pd.DataFrame()
    return Table("claims", "The papers' claims", frame)
