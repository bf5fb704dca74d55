"""Lines that are lined up in columns, and the ways in which programs count those."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import pairwise
from unicodedata import category, east_asian_width, normalize

Width = Callable[[str], int]
_CHANCE_MEETINGS = 2
_TOKEN = re.compile(r"[^ \t]+")


def tokens(line: str) -> list[str]:
    """The line's items, which spaces and tabs separate."""
    return _TOKEN.findall(line)


def seen_width(text: str) -> int:
    """The columns that the text takes on a screen."""
    if text.isascii():
        return len(text)
    return sum(1 + (east_asian_width(c) in "WF") for c in text if category(c) not in ("Mn", "Cf"))


def _bytes(text: str) -> int:
    return len(text.encode(errors="replace"))


# Toolbox lines up bytes, other programs characters, and people what they see. Accents may have been
# composed or decomposed since.
_WIDTHS: tuple[Width, ...] = (
    seen_width,
    len,
    _bytes,
    lambda text: len(normalize("NFC", text)),
    lambda text: _bytes(normalize("NFC", text)),
    lambda text: _bytes(normalize("NFD", text)),
)


def _starts(line: str, width: Width) -> list[int]:
    starts, excess = [], 0
    for match in _TOKEN.finditer(line.expandtabs()):
        starts.append(match.start() + excess)
        excess += width(match[0]) - len(match[0])
    return starts


def width_of(bundles: Iterable[Iterable[str]]) -> Width:
    """The way of counting under which most of a file's items start where those above them do."""
    pairs = [pair for lines in bundles for pair in pairwise(lines) if not "".join(pair).isascii()]

    def meetings(width: Width) -> int:
        return sum(len({*_starts(a, width)} & {*_starts(b, width)}) for a, b in pairs)

    return max(_WIDTHS, key=meetings)


def by_columns(upper: str, lower: str, width: Width) -> list[list[str]] | None:
    """The lower line's items under each of the upper's, if the two are lined up."""
    above = _starts(upper, width)
    groups: list[list[str]] = [[] for _ in above]
    for start, token in zip(_starts(lower, width), tokens(lower), strict=True):
        index = bisect_right(above, start) - 1
        runs_over = bisect_right(above, start + width(token)) - 1 > index
        if index < 0 or runs_over or not (groups[index] or above[index] == start):
            return None
        groups[index].append(token)
    return groups


def width_that_fits(upper: str, lower: str) -> Width | None:
    """A way of counting under which the lower line is padded to meet the upper several times."""
    for width in _WIDTHS if "  " in lower.rstrip() else ():
        if sum(map(bool, by_columns(upper, lower, width) or ())) > _CHANCE_MEETINGS:
            return width
    return None


def by_tabs(upper: str, lower: str) -> list[list[str]] | None:
    """The same, by the cells between tabs. Tabs typed until it looked right do not match so."""
    above, below = ([tokens(cell) for cell in line.rstrip().split("\t")] for line in (upper, lower))
    if len(above) != len(below):
        return None
    cells = [(items, under) for items, under in zip(above, below, strict=True) if items or under]
    return [under for _, under in cells] if all(len(items) == 1 for items, _ in cells) else None


def cut_at_columns(upper: str, lower: str, width: Width) -> list[list[str]] | None:
    """The same, where Toolbox left no space after an item that fills its column: `-sfxn`."""
    starts = _starts(upper, width)
    if "  " not in lower.rstrip() or not starts or starts[0]:
        return None
    cells, column = [""] * len(starts), 0
    for letter in lower.expandtabs():
        cells[bisect_right(starts, column) - 1] += letter
        column += width(letter)
    return [tokens(cell) for cell in cells] if all(cell[:1].strip() for cell in cells) else None
