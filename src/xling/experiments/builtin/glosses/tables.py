"""The tables of text that has glosses and no tags."""

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from xling.experiments.builtin.glosses.measuring import (
    SCORED_WORDS,
    TAGGED_TYPES,
    gloss_languages_path,
    parsing_path,
)
from xling.experiments.report.table import Table
from xling.experiments.study import Study
from xling.tagging.glosses.dictionary import GLOSS_LANGUAGES

_GROUPS = ("report", "tune")


def _row(scores: dict[str, dict[str, float]]) -> dict[str, float]:
    row = {"UPOS": scores["0"]["upos"], "LAS": scores["0"]["las"]}
    for types in map(str, TAGGED_TYPES):
        row |= {f"{name}, {types} types": scores[types][name.lower()] for name in ("UPOS", "LAS")}
    calibration_error = scores["0"]["calibration_error"]
    return row | {"LAS, gold tags": scores["all"]["las"], "Calibration error": calibration_error}


def _by_language(measured: dict[str, Any]) -> Table:
    rows: dict[str, dict[str, float]] = {}
    for group in _GROUPS:
        own = {code: _row(one["scores"]) for code, one in measured.items() if one["group"] == group}
        if own:
            rows |= own | {f"Mean, {group}": pd.DataFrame(own).mean(axis=1).to_dict()}
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Target")
    frame["Calibration error"] = frame["Calibration error"].map("{:.3f}".format)
    frame.insert(0, "Words", [str(measured.get(code, {}).get("words", "")) for code in rows])
    note = (
        f"`xling parse` on about the first {SCORED_WORDS:,} words of each glossed treebank, with "
        "nothing but forms and glosses; features come from the glosses. Then the commonest pairs "
        "of a form and a gloss, punctuation aside, get their usual gold tag (simulated); then "
        "every word gets its own. The calibration error is that of the heads from glosses alone."
    )
    return Table("glosses", "From words and glosses", frame, note)


def _by_gloss_language(measured: dict[str, Any], sources: list[dict[str, Any]]) -> Table:
    targets = [
        {"source": code, "language": one["language"], "upos": one["scores"]["0"]["upos"]}
        for code, one in measured.items()
        if one["group"] == "report"
    ]
    rows = {}
    for code, name in GLOSS_LANGUAGES.items():
        own = [row for row in (*targets, *sources) if row["language"] == code]
        treebanks = ", ".join(row["source"] for row in own) or "none: not measured"
        upos = pd.Series([row["upos"] for row in own], dtype=float).mean()
        rows[name] = {"Treebanks": treebanks, "UPOS": upos}
    note = (
        "Mean UPOS from glosses alone. For English these are the `report` languages. The treebanks "
        "with other glosses are sources, so they get a tagger that learnt from English "
        "glosses only, and their words tagged X do not count. No treebank here is glossed in the "
        "remaining languages."
    )
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Glosses in")
    return Table("gloss-languages", "By the language of the glosses", frame, note)


def gloss_tables(study: Study) -> Iterator[Table]:
    """The scores of each glossed target that was measured, and of each gloss language."""
    pattern = parsing_path(study, "*")
    measured = {
        path.name.partition(".")[0]: json.loads(path.read_text())
        for path in sorted(pattern.parent.glob(pattern.name))
    }
    if measured:
        yield _by_language(measured)
    if measured and (path := gloss_languages_path(study)).exists():
        yield _by_gloss_language(measured, json.loads(path.read_text()))
