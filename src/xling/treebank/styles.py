"""Prague (P) and Stanford (S) adposition styles: Rosa (2015), *Prague or Stanford?*, 2.2."""

from typing import Literal

import numpy as np

from xling.archive import Array
from xling.errors import unknown_choice
from xling.jit import helper, kernel
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import ADP, CCONJ, PUNCT

Style = Literal["P", "S"]
STYLES: tuple[Style, Style] = ("P", "S")


@kernel
def _raise_adpositions(offsets: Array, tags: Array, heads: Array) -> None:
    for sentence in range(len(offsets) - 1):
        start = offsets[sentence]
        for word in range(start, offsets[sentence + 1]):
            head = start + heads[word] - 1
            if tags[word] == ADP and heads[word] != 0 and tags[head] != ADP:
                heads[word] = heads[head]
                heads[head] = word - start + 1


@helper
def _leftmost_child(tags: Array, heads: Array, parent: int, conjunct: bool) -> int:
    for word in range(len(tags)):
        eligible = tags[word] != ADP and not (conjunct and tags[word] == PUNCT)
        if heads[word] == parent and eligible:
            return word + 1
    return 0


@kernel
def _lower_adpositions(offsets: Array, all_tags: Array, all_heads: Array) -> None:
    for sentence in range(len(offsets) - 1):
        tags = all_tags[offsets[sentence] : offsets[sentence + 1]]
        heads = all_heads[offsets[sentence] : offsets[sentence + 1]]
        for adposition in range(1, len(tags) + 1):
            if tags[adposition - 1] != ADP:
                continue
            promoted = _leftmost_child(tags, heads, adposition, False)
            if not promoted:
                continue
            host = promoted
            for _ in range(len(tags)):
                if tags[host - 1] != CCONJ:
                    break
                conjunct = _leftmost_child(tags, heads, host, True)
                if not conjunct:
                    break
                host = conjunct
            for word in range(len(tags)):
                if heads[word] == adposition and tags[word] != ADP:
                    heads[word] = promoted
            heads[promoted - 1] = heads[adposition - 1]
            heads[adposition - 1] = host


def convert(corpus: Corpus, heads: Array, source: Style, target: Style) -> Array:
    """Trees over `corpus`, `[words]` or `[parses, words]`, moved from one style to the other.

    The conversions read tags, never labels, and go left to right. A tree stays a tree.
    """
    for style in (source, target):
        if style not in STYLES:
            raise unknown_choice("style", style, STYLES)
    if source == target:
        return heads
    corpus.check_heads(heads)
    converted = np.array(heads, np.int32, order="C")
    move = _raise_adpositions if target == "P" else _lower_adpositions
    for parse in np.atleast_2d(converted):
        move(corpus.offsets, corpus.tags, parse)
    return converted
