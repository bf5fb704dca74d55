"""Sentences as pictures that stand alone.

Word draws only plain SVG, so there is no style sheet, marker or `font-variant`. Nor is the font
known, so widths are estimated generously, and text is centred in its place.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from html import escape
from itertools import accumulate

from xling.export.example import Arc, Cell, Example, Run, example_of
from xling.export.folders import file_names
from xling.export.selection import name_of
from xling.treebank.conll import Sentence
from xling.viewer.layout import direction

# What tells our pictures from the user's other files.
SIGNATURE = "<!-- Drawn by xling -->"
_FONTS = "'Charis SIL', 'Doulos SIL', 'Times New Roman', 'Noto Serif', serif"
_WORD_SIZE, _TAG_SIZE, _LABEL_SIZE = 16, 11, 12
_SMALL_CAPITALS = 0.8
_MARGIN, _COLUMN_GAP, _LINE, _ARC_STEP = 10, 14, 22, 22
# An arc leaves its head this far from the middle, where the head's own arrow arrives.
_FOOT = 7
_LEAST_TEXT_WIDTH = 320


def _ems(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF" or character in "mwMW@%":
        return 1
    if character in " .,:;!'‘’()-ijlft":
        return 0.38
    # From Devanagari on, letters are wide.
    return 0.9 if character >= "\u0900" else 0.78 if character.isupper() else 0.62


def _width(text: str, size: float) -> float:
    return size * sum(map(_ems, text))


def _text(cell: Cell, x: float, y: float, size: int, anchor: str = "middle") -> str:
    spans = "".join(
        f'<tspan font-size="{size * _SMALL_CAPITALS:g}">{escape(run.text.upper())}</tspan>'
        if run.small_capitals
        else escape(run.text)
        for run in cell
    )
    way = ' direction="rtl"' if direction(cell[0].text) == "rtl" and anchor == "middle" else ""
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"'
    return f'<text {place} font-size="{size}"{way}>{spans}</text>'


def _sizes(example: Example) -> list[int]:
    return [_WORD_SIZE] * (len(example.lines) - 1) + [_TAG_SIZE]


def _label_width(arc: Arc) -> float:
    return _width(arc.label, _LABEL_SIZE) + 4


def _columns(example: Example) -> tuple[list[float], float]:
    """The middle of each column, and the width of all. Columns part until every label fits."""
    widths = [
        max(
            _width("".join(run.text for run in cell), size)
            for cell, size in zip(column, _sizes(example), strict=True)
        )
        for column in zip(*example.lines, strict=True)
    ]
    for arc in example.arcs:
        if arc.head is None:
            widths[arc.dependent] = max(widths[arc.dependent], _label_width(arc))
    # From the left edge to the first middle, and from each middle to the next.
    steps = [(a + b) / 2 + _COLUMN_GAP for a, b in zip([0.0, *widths], widths, strict=False)]
    for arc in sorted(example.arcs, key=lambda arc: arc.height):
        if arc.head is not None:
            left, right = sorted((arc.head, arc.dependent))
            lacking = _label_width(arc) + 3 * _FOOT - sum(steps[left + 1 : right + 1])
            steps[right] += max(lacking, 0)
    middles = list(accumulate(steps))
    return middles, middles[-1] + widths[-1] / 2 + _COLUMN_GAP


def _arrow(arc: Arc, middles: list[float], floor: float) -> tuple[str, str]:
    """The line with its point, and the label, which must be drawn over all lines."""
    end, top = middles[arc.dependent], floor - arc.height * _ARC_STEP
    if arc.head is None:
        start, route = end, f"M{end:.0f} {top}"
    else:
        way = 1 if arc.head < arc.dependent else -1
        start, bend = middles[arc.head] + way * _FOOT, way * 6
        route = f"M{start:.0f} {floor}V{top + 6}q0 -6 {bend} -6H{end - bend:.0f}q{bend} 0 {bend} 6"
    line = (
        f'<path d="{route}V{floor - 5}" fill="none" stroke="black"/>'
        f'<path d="M{end:.0f} {floor}l-3 -7h6z"/>'
    )
    middle, width = (start + end) / 2, _label_width(arc)
    place = f'x="{middle - width / 2:.0f}" y="{top - 8}" width="{width:.0f}" height="16"'
    label = _text([Run(arc.label)], middle, top + 4, _LABEL_SIZE)
    return line, f'<rect {place} fill="white"/>{label}'


def _wrapped(text: str, width: float) -> Iterator[str]:
    """Lines break at spaces, and after any wide character, since such scripts have no spaces."""
    line = ""
    for piece in re.findall("[^ \u2e80-\u9fff]*.? *", text):
        if line and _width(line + piece.rstrip(), _WORD_SIZE) > width:
            yield line.rstrip()
            line = ""
        line += piece
    yield line


def _drawing(example: Example) -> tuple[list[str], float, float]:
    """The elements, and the width and height that they take."""
    middles, width = _columns(example)
    floor = 2 * _MARGIN + _ARC_STEP * max((arc.height for arc in example.arcs), default=0)
    arrows = [_arrow(arc, middles, floor) for arc in example.arcs]
    elements = [line for line, _ in arrows] + [label for _, label in arrows]
    y = floor - 4
    for line, size in zip(example.lines, _sizes(example), strict=True):
        y += size + 6
        elements += [_text(c, x, y, size) for c, x in zip(line, middles, strict=True) if c]
    room = max(width - 2 * _COLUMN_GAP, _LEAST_TEXT_WIDTH)
    texts = [text for translation in example.translations for text in _wrapped(translation, room)]
    width = max([width, *(_width(text, _WORD_SIZE) + 2 * _COLUMN_GAP for text in texts)])
    for text in texts:
        y += _LINE
        # Programs disagree on which end of a right-to-left line is its start.
        x, anchor = (width / 2, "middle") if direction(text) == "rtl" else (_COLUMN_GAP, "start")
        elements.append(_text([Run(text)], x, y + 2, _WORD_SIZE, anchor))
    return elements, width, y + _MARGIN + 2


def svg_of(*sentences: Sentence) -> str:
    """One picture, with the sentences one below another."""
    examples = [example_of(sentence) for sentence in sentences]
    groups, width, height = [], 0.0, 0.0
    for elements, own_width, own_height in map(_drawing, examples):
        groups += [f'<g transform="translate(0 {height:.0f})">', *elements, "</g>"]
        width, height = max(width, own_width), height + own_height
    size = f'width="{width:.0f}" height="{height:.0f}"'
    opening = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        SIGNATURE,
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}" '
        f'font-family="{_FONTS}">',
        f"<title>{escape(', '.join(example.name for example in examples))}</title>",
        f'<rect {size} fill="white"/>',
    ]
    return "\n".join([*opening, *groups, "</svg>\n"])


def svg_files(sentences: Sequence[Sentence]) -> dict[str, str]:
    """A picture for each sentence, named by its `sent_id`."""
    names = file_names(map(name_of, sentences))
    return {f"{name}.svg": svg_of(one) for name, one in zip(names, sentences, strict=True)}
