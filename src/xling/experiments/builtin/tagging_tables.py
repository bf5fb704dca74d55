"""The tables of text that is partly tagged, untagged or plain."""

import json
from collections.abc import Iterator

import pandas as pd

from xling.experiments.builtin.curves import pool_targets
from xling.experiments.builtin.untagged import (
    DRAWS,
    REMOVED_SHARE,
    TOKENIZING_SIZE,
    report_targets,
    restoring_path,
    words_alone_path,
)
from xling.experiments.report.table import Table, with_mean
from xling.experiments.study import Study

_LARGE = 5000
_REMOVALS = {
    "random": ("at random", f"chosen at random, as a mean of {DRAWS} draws"),
    "rarest": ("from the rarest words", "those whose forms are rarest in the file"),
}
_SYSTEMS = ("xling", "UDPipe")


def _restoring_tables(study: Study) -> Iterator[Table]:
    rows = [
        row | {"Target": target}
        for target in report_targets(study)
        for row in json.loads(restoring_path(study, target).read_text())
    ]
    if not rows:
        return
    means = pd.DataFrame(rows).groupby(["removed", "Target"]).mean()
    whole = means.loc["none"]
    for removal, (title, which) in _REMOVALS.items():
        own = means.loc[removal]
        by_target = pd.DataFrame(
            {
                "UPOS restored": own["upos"],
                "FEATS restored": own["feats"],
                "LAS, all tags": whole["las"],
                "LAS": own["las"],
                "Fall": whole["las"] - own["las"],
                "Calibration error": own["calibration_error"],
            }
        )
        frame = with_mean(by_target)
        if (is_large := whole["words"] >= _LARGE).any():
            frame.loc[f"Mean, from {_LARGE:,} words"] = by_target[is_large].mean()
        frame["Calibration error"] = frame["Calibration error"].map("{:.3f}".format)
        frame.insert(0, "Words", whole["words"].map("{:.0f}".format))
        note = (
            f"`xling parse` on each `report` test file without the tags and features of "
            f"{REMOVED_SHARE:.0%} of its words: {which}. Lemmas and glosses are removed too. "
            "The tagger learns from the rest of that file alone."
        )
        yield Table(f"tags-removed-{removal}", f"Tags removed {title}", frame, note)


def _beside_udpipe(scores: pd.DataFrame, figures: dict[str, str]) -> pd.DataFrame:
    """From `[(system, …), figure]`: each figure of both systems, and our lead."""
    ours, theirs = (scores.loc[system] for system in _SYSTEMS)
    columns = {}
    for figure, name in figures.items():
        columns[name], columns[f"UDPipe {name}"] = ours[figure], theirs[figure]
        columns[f"{name} lead"] = ours[figure] - theirs[figure]
    return pd.DataFrame(columns)


def _words_alone_tables(study: Study) -> Iterator[Table]:
    measured = {
        target: json.loads(words_alone_path(study, target).read_text())
        for target in pool_targets(study)
    }
    if not measured:
        return
    rows = [row | {"target": target} for target, own in measured.items() for row in own["parsing"]]
    scores = pd.DataFrame(rows).set_index(["system", "corrected", "target"]).sort_index()
    means = scores.groupby(["system", "corrected"]).mean()
    frame = _beside_udpipe(means, {"upos": "UPOS", "feats": "FEATS", "las": "LAS"})
    frame["Calibration error"] = means.loc["xling"]["calibration_error"].map("{:.3f}".format)
    note = (
        "Both systems learn a tagger and a parser from the same simulated corrections (the first "
        "draw, or the whole pool if it is smaller), and get the test file's gold words and nothing "
        f"else. Means over {', '.join(measured)}. xling also reads the untagged words of the pool "
        "and of the test file, as with `--text`; UDPipe 1, at its defaults, has no such input."
    )
    yield Table("words-alone", "From words alone", frame.rename_axis("Corrected sentences"), note)
    frame = _beside_udpipe(scores, {"upos": "UPOS", "las": "LAS"})
    frame.index = pd.Index(
        [f"{target}, {size}" for size, target in frame.index], name="Target, sentences"
    )
    yield Table("words-alone-by-language", "From words alone, by language", frame)

    splitting = {
        (system, target): own["splitting"][system]
        for system in _SYSTEMS
        for target, own in measured.items()
    }
    scores = pd.DataFrame.from_dict(splitting, orient="index")
    frame = _beside_udpipe(scores, {"words": "Word F1", "sentences": "Sentence F1"})
    note = (
        f"Splitting the test file as running text, after {TOKENIZING_SIZE} simulated corrections. "
        "Line breaks mark only paragraphs, so a text without punctuation gives little to go on. "
        "UDPipe's tokenizer trains for a tenth of its default 100 epochs."
    )
    yield Table("plain-text", "From plain text", with_mean(frame.rename_axis("Target")), note)


def tagging_tables(study: Study) -> Iterator[Table]:
    """Restoring removed tags, and tagging, parsing and splitting beside UDPipe."""
    yield from _restoring_tables(study)
    yield from _words_alone_tables(study)
