"""Put each measured TSV between its two markers in docs/performance.md."""

import re

import pandas as pd

from benchmarks.measuring import FOLDER, ROOT
from xling.experiments.report.table import Table
from xling.files import write_text

PAGE = ROOT / "docs" / "performance.md"


def _table(marker: re.Match[str]) -> str:
    path = FOLDER / "measured" / f"{marker[1]}.tsv"
    machine = path.read_text("utf-8").splitlines()[0].removeprefix("# ")
    frame = pd.read_csv(path, sep="\t", skiprows=1, index_col=0, dtype=str, keep_default_na=False)
    source = f"<sub>{machine}. [TSV](../benchmarks/measured/{path.name})</sub>"
    return f"<!-- {marker[1]} -->\n{Table('', '', frame).grid()}\n\n{source}\n<!-- end -->"


def current_page() -> str:
    """The page with its tables filled in."""
    return re.sub(r"(?s)<!-- (\w+) -->.*?<!-- end -->", _table, PAGE.read_text("utf-8"))


if __name__ == "__main__":
    write_text(PAGE, current_page())
