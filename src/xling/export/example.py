"""A sentence as it is printed in a paper, whatever draws it."""

import re
from typing import NamedTuple

from xling.treebank.conll import DEPREL, FORM, HEAD, MISC, UPOS, Sentence, misc_value, squeeze
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.features.glosses import word_glosses
from xling.viewer.layout import arc_heights, direction
from xling.viewer.lines import translations

# Neither XML nor TeX takes these.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Run(NamedTuple):
    """A stretch of text in one style."""

    text: str
    small_capitals: bool = False


Cell = list[Run]


class Arc(NamedTuple):
    """Columns count from 0, at the left. A root has no head. The lowest arcs have height 1."""

    head: int | None
    dependent: int
    label: str
    height: int


class Example(NamedTuple):
    """`lines` has a cell for each column: the words, any morphs and glosses, and last the tags."""

    name: str
    lines: list[list[Cell]]
    arcs: list[Arc]
    translations: list[str]


def printable(text: str) -> str:
    """The text on one line, without control characters."""
    return squeeze(_CONTROLS.sub(" ", text))


def _gloss_cell(gloss: str) -> Cell:
    runs, end = [], 0
    for part in parse_gloss(gloss).parts:
        if part.is_grammatical:
            runs += [Run(gloss[end : part.start]), Run(part.text, small_capitals=True)]
            end = part.start + len(part.text)
    return [run for run in (*runs, Run(gloss[end:])) if run.text]


def _lines(sentence: Sentence) -> list[list[Cell]]:
    rows = sentence.words
    forms = [row[FORM] for row in rows]
    morphs = [misc_value(row[MISC], "MSeg") or row[FORM] for row in rows]
    glosses = word_glosses(sentence)
    tags = ["" if row[UPOS] == "_" else row[UPOS] for row in rows]
    lines = [[[Run(printable(form))] for form in forms]]
    if morphs != forms:
        lines.append([[Run(printable(segmented))] for segmented in morphs])
    if any(glosses):
        lines.append([_gloss_cell(printable(gloss)) for gloss in glosses])
    return [*lines, [[Run(printable(tag))] for tag in tags]]


def example_of(sentence: Sentence) -> Example:
    """A right-to-left sentence has its first word in the last column."""
    rows = sentence.words
    step = -1 if direction("".join(row[FORM] for row in rows)) == "rtl" else 1
    columns = range(len(rows))[::step]
    words = {str(word): word for word in range(len(rows) + 1)}
    heads = [words.get(row[HEAD], -1) for row in rows]
    arcs = [
        Arc(columns[head - 1] if head else None, column, printable(row[DEPREL]), height)
        for row, column, head, height in zip(rows, columns, heads, arc_heights(heads), strict=True)
        if head >= 0
    ]
    return Example(
        printable(sentence.comment("sent_id") or ""),
        [line[::step] for line in _lines(sentence)],
        arcs,
        [_quoted(printable(text)) for text in translations(sentence)],
    )


def _quoted(translation: str) -> str:
    is_quoted = translation.startswith(("‘", "“", "«", "„", '"', "'"))
    return translation if is_quoted else f"‘{translation}’"
