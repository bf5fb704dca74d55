"""Tab-separated values, for jobs that are too small to import pandas."""

import csv
from collections.abc import Iterable
from io import StringIO


def tsv_text(rows: Iterable[Iterable[object]]) -> str:
    """The rows as the text of a TSV file."""
    text = StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()
