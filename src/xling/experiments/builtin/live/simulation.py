"""The text that is corrected, what a parser is given of it, and the count of wrong words."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from xling.archive import Array
from xling.files import StrPath, write_text
from xling.treebank.conll import DEPREL, DEPS, FEATS, HEAD, LEMMA, UPOS, XPOS, Row, Sentence
from xling.treebank.corpus import offsets_of
from xling.treebank.features.glosses import word_glosses
from xling.treebank.formats.registry import read_sentences
from xling.treebank.io.encodings import read_lines
from xling.treebank.tagsets.ud import relation_id

WORDS, BLOCK_WORDS = 3000, 500
Given = Literal["tags", "glosses"]
_HIDDEN = {"tags": (HEAD, DEPREL, DEPS), "glosses": (LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS)}
_GLOSSED_SHARE = 0.5
# By what was given and by parser: the drafts of the sentences that it drafted, by their index.
Drafts = Mapping[tuple[Given, str], Mapping[int, Sequence[Row]]]


def read_text(path: StrPath) -> list[Sentence]:
    """The sentences of a treebank."""
    return [one for one in read_sentences(read_lines(path), str(path)) if one.words]


def blocks_of(text: Sequence[Sentence]) -> Array:
    """For each sentence that starts within `WORDS`, the block of words that it starts in."""
    starts = offsets_of([len(sentence.words) for sentence in text])[:-1]
    return np.asarray(starts[starts < WORDS] // BLOCK_WORDS)


def ways_given(text: Sequence[Sentence]) -> list[Given]:
    """Every text is corrected from its tags, and a glossed one also from its glosses alone."""
    is_glossed = [bool(gloss) for sentence in text for gloss in word_glosses(sentence)]
    return ["tags", "glosses"] if np.mean(is_glossed) > _GLOSSED_SHARE else ["tags"]


def as_given(sentence: Sentence, given: Given) -> list[Row]:
    """The words without the cells that are to be drafted."""
    return [
        ["_" if column in _HIDDEN[given] else cell for column, cell in enumerate(row)]
        for row in sentence.words
    ]


def count_errors(draft: Sequence[Row], gold: Sequence[Row]) -> dict[str, int]:
    """A word is `wrong` if its head or its universal relation is."""
    pairs = list(zip(draft, gold, strict=True))
    wrong = sum(
        own[HEAD] != right[HEAD] or relation_id(own[DEPREL]) != relation_id(right[DEPREL])
        for own, right in pairs
    )
    wrong_tags = sum(own[UPOS] != right[UPOS] for own, right in pairs)
    return {"words": len(gold), "wrong": wrong, "wrong_tags": wrong_tags}


def errors_path(work: Path, target: str, parser: Literal["xling", "udpipe"]) -> Path:
    """Where a parser's counts for a target are."""
    return work / "live" / f"{target}.{parser}.json"


def write_errors(drafts: Drafts, text: Sequence[Sentence], path: StrPath) -> None:
    """Write the counts of each drafted sentence."""
    blocks = blocks_of(text).tolist()
    records = [
        {"given": given, "parser": parser, "block": blocks[index]}
        | count_errors(draft, text[index].words)
        for (given, parser), own in drafts.items()
        for index, draft in own.items()
    ]
    write_text(path, json.dumps(records))
