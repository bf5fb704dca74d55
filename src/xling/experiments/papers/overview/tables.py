"""The tables of the overview's later sections."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.first_order import headline_methods
from xling.experiments.report.notation import HEADLINE
from xling.experiments.report.paper import Paper
from xling.experiments.report.published import quoted_uas
from xling.experiments.report.results import Results
from xling.experiments.report.summaries import by_group
from xling.experiments.report.table import Table


def overview_tables(results: Results) -> Iterator[Table]:
    """Interpolation, self-training and the tagsets."""
    frame = results.frame(
        {
            "concatenation-S": "Concatenation",
            "tree-S-S-S": "Tree",
            "interpolation-S": "Interpolation",
            "weighted-tree-S": "Weighted tree",
            "weighted-interpolation-S": "Weighted interpolation",
        }
    )
    yield Table("interpolation", "Model interpolation (Table 8)", by_group(results, frame))

    rows = {
        label: [
            results.mean(f"{name}{suffix}-S")
            for name in ("interpolation", "weighted-interpolation")
        ]
        for label, suffix in (("Standard deviation", ""), ("L1", "-l1"), ("None", "-none"))
    }
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Unweighted", "Weighted"])
    frame = frame.dropna(how="all").rename_axis("Normalization")
    yield Table("normalization", "Normalizing the models (section 6.1)", frame)

    students = {"self-trained-delex-S": "Delexicalized", "self-trained-lex-S": "Lexicalized"}
    if any(map(results.has, students)):
        frame = by_group(results, results.frame({"weighted-interpolation-S": "Teacher"} | students))
        note = "Trained on weighted interpolation's trees for the target's training text."
        yield Table("self-training", "Self-training (section 7.3)", frame, note)

    compared = [
        "average-source-S",
        "oracle-source-S",
        "supervised-delex-S-S",
        *headline_methods("S"),
    ]
    rows = {
        label: [results.mean(s), results.mean(f"tags12-{s}"), quoted_uas(s, "overview", "klcpos3")]
        for s, label in HEADLINE.items()
        if s in compared and results.has(f"tags12-{s}")
    }
    columns = ["17 tags", "12 tags", "Paper, 12 tags"]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Setup")
    yield Table("tagsets", "UD's 17 tags and the papers' 12", frame)


PAPER = Paper("The overview", "Overview", overview_tables)
