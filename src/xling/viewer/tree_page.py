"""Trees as one HTML page with no script."""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from xling.treebank.conll import FORM, MISC, UPOS, XPOS, Sentence, misc_value
from xling.treebank.features.glosses import word_glosses
from xling.viewer.layout import Place, direction, lay_out
from xling.viewer.lines import translations

_STYLES = [Path(__file__).with_name(name) for name in ("tree.css", "tree_page.css")]


class DrawnTree(NamedTuple):
    """A sentence, and by word its head, relation and confidence. A negative head is none."""

    sentence: Sentence
    heads: Sequence[int]
    labels: Sequence[str]
    confidence: Sequence[float | None]


def _is_doubtful(probability: float | None, threshold: float) -> bool:
    return probability is not None and probability < threshold


def _arc(place: Place, label: str, doubtful: bool) -> str:
    kind, label = (f"{place.kind} doubtful", f"{label}?") if doubtful else (place.kind, label)
    return (
        f'<div class="arc {kind}" style="grid-area:{place.arc}">'
        f'<span dir="ltr">{escape(label)}</span></div>'
    )


def _drawing(tree: DrawnTree, threshold: float) -> Iterator[str]:
    places, glosses = lay_out(tree.heads), word_glosses(tree.sentence)
    for index, (row, place) in enumerate(zip(tree.sentence.words, places, strict=True)):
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
            f'style="grid-area:{place.word}" '
            f'title="{escape(title)}"><bdi>{escape(row[FORM])}</bdi>{gloss_line}'
            f"<small><bdi>{escape(tag)}</bdi></small><small>{word}</small></div>"
        )
        if place.arc:
            yield _arc(place, label, doubtful)


def _translations(sentence: Sentence) -> Iterator[str]:
    for translation in translations(sentence):
        yield f'<p class="translation" dir="auto" lang="">{escape(translation)}</p>'


def tree_page(title: str, trees: Sequence[DrawnTree], threshold: float) -> Iterator[str]:
    """The page, in pieces."""
    probabilities = [probability for tree in trees for probability in tree.confidence]
    doubtful = sum(_is_doubtful(probability, threshold) for probability in probabilities)
    style = "".join(path.read_text("utf-8") for path in _STYLES)
    yield (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{style}</style>\n"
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
