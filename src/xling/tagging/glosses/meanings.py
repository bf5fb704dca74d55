"""What a gloss's words say of its tag, through the dictionary of their language."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.glosses.dictionary import Dictionary
from xling.tagging.glosses.log_linear import sum_by
from xling.treebank.features.gloss_model import Gloss
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import ADJ, NOUN, PROPN, TAG_COUNT, VERB

# The words of each of a gloss's alternatives.
Senses = list[list[str]]
_BETWEEN_SENSES = re.compile("[,;/]")
_CONTENT = [NOUN, VERB, ADJ, PROPN]
# A phrase is most like its content word, and a word that is not listed may be a label.
_FUNCTION_WORD, _UNLISTED_WORD = 0.1, 0.2
_SMOOTHING = 0.003
_BLOCKS = 4


class Meanings(NamedTuple):
    """By gloss: `Inputs`' votes and numbers, and whether the dictionary lists its first word."""

    votes: list[Array]
    numbers: Array
    listed: Sequence[bool | None]


def senses_of(gloss: Gloss) -> Senses:
    """`to.do,make` has two senses, and the first is a phrase."""
    words = [part for part in gloss.parts if not part.labels]
    senses = [[part.text] for part in words[:1]]
    for before, part in pairwise(words):
        if _BETWEEN_SENSES.search(gloss.text, before.start, part.start):
            senses.append([])
        senses[-1].append(part.text)
    return senses


def meanings(senses: Sequence[Senses], dictionary: Dictionary | None) -> Meanings:
    """The meanings of the glosses that have these senses. An earlier sense counts for more."""
    size = len(senses)
    places = [(gloss, rank) for gloss, own in enumerate(senses) for rank in range(len(own))]
    if dictionary is None or not places:
        nothing = [np.zeros((size, TAG_COUNT), np.float32)] * _BLOCKS
        return Meanings(nothing, np.hstack(nothing), [None] * size)
    glosses, ranks = np.array(places).T
    shares = 1 / (1 + ranks)
    shares /= np.bincount(glosses, shares)[glosses]

    def mean(rows: Array, where: Array) -> Array:
        return sum_by(glosses, rows * (shares * where)[:, None], size)

    words = Strings.of(word for own in senses for sense in own for word in sense)
    probabilities, listed = (column[words.ids] for column in dictionary.look_up(words.values))
    lengths = np.array([len(sense) for own in senses for sense in own])
    owners, lasts = np.repeat(np.arange(len(lengths)), lengths), np.cumsum(lengths) - 1
    firsts, is_phrase = lasts - lengths + 1, lengths > 1
    weights = probabilities[:, _CONTENT].sum(1) + _FUNCTION_WORD
    weights *= np.where(listed, 1, _UNLISTED_WORD)
    weights /= np.bincount(owners, weights)[owners]
    whole = sum_by(owners, probabilities * weights[:, None], len(lengths))
    first, last = probabilities[firsts], probabilities[lasts]
    voters = [
        (whole, ~is_phrase & listed[firsts]),
        (whole, ~is_phrase & ~listed[firsts]),
        (whole, is_phrase),
        (first, is_phrase),
    ]
    blocks = [(whole, ~is_phrase), (whole, is_phrase), (first, is_phrase), (last, is_phrase)]
    is_listed = np.bincount(glosses, listed[firsts] & (ranks == 0), size) > 0
    return Meanings(
        [mean(np.log(rows + _SMOOTHING), where) for rows, where in voters],
        np.hstack([mean(np.sqrt(rows), where) for rows, where in blocks]),
        is_listed.tolist(),
    )
