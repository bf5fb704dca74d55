"""Where the arcs of a tree go, for `xling show`, `xling edit` and exported pictures.

On a page a sentence is a grid with two columns a word, so that an arc runs from one word's middle
to another's, and with one row for each height of arc. The browser sizes the columns, so any font
and script fit. `tree.css` draws the grid.
"""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple


class Place(NamedTuple):
    """The CSS grid areas of a word and of the arc into it. A word with no head has no arc."""

    word: str
    arc: str | None
    kind: str


def direction(text: str) -> str:
    """`rtl` if most of the letters belong to a right-to-left script."""
    classes = [unicodedata.bidirectional(character) for character in text]
    return "rtl" if classes.count("R") + classes.count("AL") > classes.count("L") else "ltr"


def arc_heights(heads: Sequence[int]) -> list[int]:
    """Each arc lies just above the shorter arcs that it overlaps. A root's is above them all."""
    skyline, heights = [0] * (len(heads) + 1), [0] * len(heads)
    arcs = [(abs(head - word), word, head) for word, head in enumerate(heads, 1) if head > 0]
    for length, word, head in sorted(arcs):
        left = min(word, head)
        heights[word - 1] = max(skyline[left : left + length], default=0) + 1
        skyline[left : left + length] = [heights[word - 1]] * length
    top = max(heights) + 1
    return [height or top for height in heights]


def lay_out(heads: Sequence[int]) -> list[Place]:
    """The place of each word. A negative head is none."""
    heights = arc_heights(heads)
    floor = max(heights) + 1
    places = []
    for word, (head, height) in enumerate(zip(heads, heights, strict=True), 1):
        if head in (0, word):
            kind, start, end = "root", 2 * word - 1, 2 * word + 1
        else:
            kind = "forward" if head < word else "backward"
            start, end = sorted((2 * word, 2 * head))
        arc = f"{floor - height}/{start}/{floor}/{end}" if head >= 0 else None
        places.append(Place(f"{floor}/{2 * word - 1}/span 1/span 2", arc, kind))
    return places
