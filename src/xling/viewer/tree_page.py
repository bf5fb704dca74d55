"""Trees as one HTML page with no script. The browser lays them out, so any font and script fit.

A sentence is a grid with two columns a word, so that an arc runs from one word's middle to
another's, and with one row for each height of arc.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from xling.treebank.conll import FORM, UPOS, Sentence

_STYLE = Path(__file__).with_suffix(".css")


class DrawnTree(NamedTuple):
    """A sentence, and by word its head, relation and confidence."""

    sentence: Sentence
    heads: Sequence[int]
    labels: Sequence[str]
    confidence: Sequence[float | None]


def direction(text: str) -> str:
    """`rtl` if most of the letters belong to a right-to-left script."""
    classes = [unicodedata.bidirectional(character) for character in text]
    return "rtl" if classes.count("R") + classes.count("AL") > classes.count("L") else "ltr"


def _heights(heads: Sequence[int]) -> list[int]:
    """Each arc lies just above the shorter arcs that it overlaps. A root's is above them all."""
    skyline, heights = [0] * (len(heads) + 1), [0] * len(heads)
    arcs = [(abs(head - word), word, head) for word, head in enumerate(heads, 1) if head]
    for length, word, head in sorted(arcs):
        left = min(word, head)
        heights[word - 1] = max(skyline[left : left + length], default=0) + 1
        skyline[left : left + length] = [heights[word - 1]] * length
    return [height or max(heights) + 1 for height in heights]


def _is_doubtful(chance: float | None, threshold: float) -> bool:
    return chance is not None and chance < threshold


def _drawing(tree: DrawnTree, threshold: float) -> Iterator[str]:
    heights = _heights(tree.heads)
    floor = max(heights) + 1
    columns = zip(tree.sentence.words, *tree[1:], heights, strict=True)
    for word, (row, head, label, chance, height) in enumerate(columns, 1):
        doubt = " doubtful" * _is_doubtful(chance, threshold)
        title = f"head {head}, {label}" + ("" if chance is None else f", confidence {chance:.0%}")
        kind = "root" if head in (0, word) else "forward" if head < word else "backward"
        ends = sorted((2 * word, 2 * head))
        left, right = (2 * word - 1, 2 * word + 1) if kind == "root" else ends
        yield (
            f'<div class="word{doubt}" style="grid-area:{floor}/{2 * word - 1}/span 1/span 2" '
            f'title="{escape(title)}"><bdi>{escape(row[FORM])}</bdi>'
            f"<small><bdi>{escape(row[UPOS])}</bdi></small><small>{word}</small></div>"
            f'<div class="arc {kind}{doubt}" '
            f'style="grid-area:{floor - height}/{left}/{floor}/{right}">'
            f'<span dir="ltr">{escape(label)}{"?" * bool(doubt)}</span></div>'
        )


def tree_page(title: str, trees: Sequence[DrawnTree], threshold: float) -> Iterator[str]:
    """The page, in pieces."""
    chances = [chance for tree in trees for chance in tree.confidence]
    doubtful = sum(_is_doubtful(chance, threshold) for chance in chances)
    yield (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{_STYLE.read_text('utf-8')}</style>\n"
        f"<h1><bdi>{escape(title)}</bdi></h1>\n"
        f"<p>Sentences: {len(trees):,}. Words: {len(chances):,}. Arrows point from a head to its "
        f'dependent. <span class="key">Doubtful arcs</span>, with a confidence under '
        f"{threshold:.0%}: {doubtful:,}. Point at a word for its figure.</p>\n"
    )
    for number, tree in enumerate(trees, 1):
        text = tree.sentence.comment("text") or " ".join(row[FORM] for row in tree.sentence.words)
        name, way = tree.sentence.comment("sent_id") or str(number), direction(text)
        yield (
            f'<section id="s{number}"><h2><bdi>{escape(name)}</bdi></h2>'
            f'<p dir="{way}" lang="">{escape(text)}</p>'
            f'<div class="scroll" dir="{way}" lang="" tabindex="0"><div class="tree">'
            f"{''.join(_drawing(tree, threshold))}</div></div></section>\n"
        )
    yield "</html>\n"
