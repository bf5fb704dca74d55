"""Trees as one HTML page with no script. The browser lays them out, so any font and script fit.

A sentence is a grid with two columns a word, so that an arc runs from one word's middle to
another's, and with one row for each height of arc.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from xling.treebank.conll import FORM, MISC, UPOS, XPOS, Sentence, misc_value
from xling.treebank.features.glosses import word_glosses

_STYLE = Path(__file__).with_suffix(".css")
_TRANSLATION = re.compile(r"#\s*(?:text[_\[][a-z]{2,3}\]?|translation|english_text)\s*=\s*(.+)")


class DrawnTree(NamedTuple):
    """A sentence, and by word its head, relation and confidence. A negative head is none."""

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
    arcs = [(abs(head - word), word, head) for word, head in enumerate(heads, 1) if head > 0]
    for length, word, head in sorted(arcs):
        left = min(word, head)
        heights[word - 1] = max(skyline[left : left + length], default=0) + 1
        skyline[left : left + length] = [heights[word - 1]] * length
    top = max(heights) + 1
    return [height or top for height in heights]


def _is_doubtful(probability: float | None, threshold: float) -> bool:
    return probability is not None and probability < threshold


def _arc(word: int, head: int, label: str, rows: tuple[int, int], doubtful: bool) -> str:
    if head in (0, word):
        kind, left, right = "root", 2 * word - 1, 2 * word + 1
    else:
        kind = "forward" if head < word else "backward"
        left, right = sorted((2 * word, 2 * head))
    if doubtful:
        kind, label = f"{kind} doubtful", f"{label}?"
    return (
        f'<div class="arc {kind}" style="grid-area:{rows[0]}/{left}/{rows[1]}/{right}">'
        f'<span dir="ltr">{escape(label)}</span></div>'
    )


def _drawing(tree: DrawnTree, threshold: float) -> Iterator[str]:
    heights, glosses = _heights(tree.heads), word_glosses(tree.sentence)
    floor = max(heights) + 1
    for index, row in enumerate(tree.sentence.words):
        word, head, label = index + 1, tree.heads[index], tree.labels[index]
        probability = tree.confidence[index]
        doubtful = _is_doubtful(probability, threshold)
        title = f"head {head}, {label}" if head >= 0 else "no head yet"
        if probability is not None:
            title += f", confidence {probability:.0%}"
        # A tag that has no universal one says more than X does.
        tag = row[XPOS] if row[UPOS] == "X" and row[XPOS] != "_" else row[UPOS]
        gloss = misc_value(row[MISC], "Gloss") or glosses[index]
        gloss_line = f'<bdi class="gloss">{escape(gloss)}</bdi>' if any(glosses) else ""
        yield (
            f'<div class="{"word doubtful" if doubtful else "word"}" '
            f'style="grid-area:{floor}/{2 * word - 1}/span 1/span 2" '
            f'title="{escape(title)}"><bdi>{escape(row[FORM])}</bdi>{gloss_line}'
            f"<small><bdi>{escape(tag)}</bdi></small><small>{word}</small></div>"
        )
        if head >= 0:
            yield _arc(word, head, label, (floor - heights[index], floor), doubtful)


def _translations(sentence: Sentence) -> Iterator[str]:
    for line in sentence.lines:
        if isinstance(line, str) and (translation := _TRANSLATION.match(line)):
            yield f'<p class="translation" dir="auto" lang="">{escape(translation[1])}</p>'


def tree_page(title: str, trees: Sequence[DrawnTree], threshold: float) -> Iterator[str]:
    """The page, in pieces."""
    probabilities = [probability for tree in trees for probability in tree.confidence]
    doubtful = sum(_is_doubtful(probability, threshold) for probability in probabilities)
    yield (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{_STYLE.read_text('utf-8')}</style>\n"
        f"<h1><bdi>{escape(title)}</bdi></h1>\n"
        f"<p>Sentences: {len(trees):,}. Words: {len(probabilities):,}. "
        "Arrows point from a head to its "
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
            f"{''.join(_drawing(tree, threshold))}</div></div>"
            f"{''.join(_translations(tree.sentence))}</section>\n"
        )
    yield "</html>\n"
