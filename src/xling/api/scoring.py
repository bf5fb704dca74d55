"""Attachment scores of one file against another, as the official scorer counts them."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from xling.api.streams import STANDARD, open_text
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.treebank.conll import DEPREL, FORM, UPOS, Sentence
from xling.treebank.reader import read_heads
from xling.treebank.tagged import TextFile
from xling.treebank.tags import TAGS, tag_id


class Score(NamedTuple):
    """The number of words, and the percentages with the right head, and head and relation."""

    words: int
    uas: float
    las: float


class Evaluation(NamedTuple):
    """The scores over all words, and by gold tag."""

    words: int
    uas: float
    las: float
    by_tag: dict[str, Score]


def _check_words(files: tuple[TextFile, TextFile], gold: Sentence, system: Sentence) -> None:
    for index, rows in enumerate(zip_longest(gold.words, system.words)):
        forms = [repr(row[FORM]) if row else "the end of the sentence" for row in rows]
        if forms[0] != forms[1]:
            lines = [one.line_numbers[min(index, len(one.words) - 1)] for one in (gold, system)]
            cause = f"the words differ: {forms[1]} here, {forms[0]} at {files[0].name}:{lines[0]}"
            raise InputError(files[1].name, lines[1], cause)


def paired_sentences(first: TextFile, second: TextFile) -> Iterator[tuple[Sentence, Sentence]]:
    """The files' sentences side by side. One that has no partner is refused."""
    sides = [(one for one in file.sentences() if one.words) for file in (first, second)]
    for count, (left, right) in enumerate(zip_longest(*sides)):
        if left is None or right is None:
            longer, shorter = (first, second) if left else (second, first)
            cause = f"sentence {count + 1} has no partner: {shorter.name} ends after {count}"
            raise InputError(longer.name, (left or right).line_numbers[0], cause)
        yield left, right


def _score(words: int, heads: int, labelled: int) -> Score:
    return Score(words, 100 * heads / words, 100 * labelled / words)


def evaluate(
    gold: StrPath, system: StrPath, *, skip_punct: bool = False, encoding: str | None = None
) -> Evaluation:
    """Score `system`'s trees. Relations count without their subtypes; the words must be equal."""
    if gold == system == STANDARD:
        raise XlingError("only one of the files can be standard input")
    words: Counter[str] = Counter()
    attached, labelled = words.copy(), words.copy()
    with open_text(gold, encoding) as first, open_text(system, encoding) as second:
        for right, guessed in paired_sentences(first, second):
            _check_words((first, second), right, guessed)
            heads = zip(
                read_heads(right, first.name), read_heads(guessed, second.name), strict=True
            )
            for row, other, (head, guess) in zip(right.words, guessed.words, heads, strict=True):
                tag = row[UPOS] if (known := tag_id(row[UPOS])) is None else TAGS[known]
                if not (skip_punct and tag == "PUNCT"):
                    same_label = row[DEPREL].split(":")[0] == other[DEPREL].split(":")[0]
                    words[tag] += 1
                    attached[tag] += head == guess
                    labelled[tag] += head == guess and same_label
    if not words:
        raise InputError(first.name, None, "there are no words to score")
    by_tag = {tag: _score(words[tag], attached[tag], labelled[tag]) for tag in sorted(words)}
    return Evaluation(*_score(words.total(), attached.total(), labelled.total()), by_tag)
