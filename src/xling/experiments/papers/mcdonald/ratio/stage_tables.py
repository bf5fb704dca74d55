"""What `compare_stages` measured, as tables."""

import json
from collections.abc import Iterator

import pandas as pd

from xling.experiments.papers.mcdonald.ratio.layout import (
    ratio_targets,
    stages_path,
)
from xling.experiments.report.table import Table, with_mean
from xling.experiments.study import Study


def stage_tables(study: Study) -> Iterator[Table]:
    """The tables. One that the collection lacks the trees for is empty, or left out."""
    stored = {t: json.loads(stages_path(study, t).read_text()) for t in ratio_targets(study)}

    def by_target(key: str) -> pd.DataFrame:
        found = {target: own[key] for target, own in stored.items() if key in own}
        return with_mean(pd.DataFrame.from_dict(found, orient="index").rename_axis("Target"))

    note = "On the parallel treebank, which has gold words, tags and trees, but no gold links."
    yield Table("stage-accuracies", "Each stage alone", by_target("accuracies"), note, 1)
    conditions = [
        {"Condition": name, "Target": target, **figures}
        for target, own in stored.items()
        for name, figures in own.get("conditions", {}).items()
    ]
    if conditions:
        frame = pd.DataFrame(conditions).set_index("Condition")
        note = (
            "The parallel treebank serves as the parallel text; means over the targets. A word has "
            "an arc if it is linked, and so is its partner's head. The k-best lists are the seeded "
            "parser's: the UAS of their first tree, of the one that agrees most with the pivot's, "
            "and of their best. The gain is over the seeded parser, after one pass. What the last "
            "row adds to gold tags and pivot trees is lost in the links and in free translation."
        )
        means = frame.groupby("Condition", sort=False).mean(numeric_only=True)
        yield Table("stages", "One stage after another made gold", means, note, 1)
        yield Table("stages-by-target", "The same for each target", frame, decimals=1)
    note = (
        "The teacher is a supervised parser of the target. Its trees for the bitext take the place "
        "of the projected arcs, at the highest ratio; the sentences, their tags and the learner "
        "stay. Both shares are of the words with a projected arc. UAS is on the test section."
    )
    yield Table("teacher", "The same text with better arcs", by_target("bitext"), note, 1)
