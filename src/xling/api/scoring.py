"""Attachment scores of one file against another, as the official scorer counts them."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple
from unicodedata import normalize

from xling.api.keywords import checks_keywords
from xling.api.streams import STANDARD, open_text
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.treebank.conll import FORM, UPOS, Row, Sentence, squeeze
from xling.treebank.formats.roles import Fields
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.tagged import TextFile
from xling.treebank.tags import TAGS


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


def _described(row: Row | None) -> str:
    return repr(normalize("NFC", squeeze(row[FORM]))) if row else "the end of the sentence"


def _check_words(files: tuple[TextFile, TextFile], gold: Sentence, system: Sentence) -> None:
    for index, rows in enumerate(zip_longest(gold.words, system.words)):
        forms = [_described(row) for row in rows]
        if forms[0] != forms[1]:
            lines = [one.line_numbers[min(index, len(one.words) - 1)] for one in (gold, system)]
            cause = f"the words differ: {forms[1]} here, {forms[0]} at {files[0].name}:{lines[0]}"
            raise InputError(files[1].name, lines[1], cause)


def paired_sentences(first: TextFile, second: TextFile) -> Iterator[tuple[Sentence, Sentence]]:
    """The files' sentences side by side. One that has no partner is refused."""
    sides = [(one for one in file.as_written() if one.words) for file in (first, second)]
    for count, (left, right) in enumerate(zip_longest(*sides)):
        if left is None or right is None:
            longer, shorter = (first, second) if left else (second, first)
            cause = f"sentence {count + 1} has no partner: {shorter.name} ends after {count}"
            raise InputError(longer.name, (left or right).line_numbers[0], cause)
        yield left, right


def _tag_name(file: TextFile, row: Row) -> str:
    tag = file.tags.tag_of(row)
    return row[UPOS] if tag is None else TAGS[tag]


def _score(words: int, heads: int, labelled: int) -> Score:
    return Score(words, 100 * heads / words, 100 * labelled / words)


@checks_keywords
def evaluate(
    gold: StrPath,
    system: StrPath,
    *,
    skip_punct: bool = False,
    encoding: str | None = None,
    fields: Fields | None = None,
) -> Evaluation:
    """Score `system`'s trees. Relations count without their subtypes; the words must be equal.

    A sentence is skipped if either file has no whole tree for it.
    """
    if gold == system == STANDARD:
        raise XlingError("only one of the files can be standard input")
    tags: list[str] = []
    with (
        open_text(gold, encoding, fields=fields) as first,
        open_text(system, encoding, fields=fields) as second,
    ):
        for right, guessed in paired_sentences(first, second):
            _check_words((first, second), right, guessed)
            tags += [_tag_name(first, row) for row in right.words]
        truth, guess = (read_partial_trees(f.as_written(), f.name) for f in (first, second))
    scored = truth.by_word(truth.usable() & guess.usable())
    words: Counter[str] = Counter()
    attached, labelled = words.copy(), words.copy()
    columns = (
        scored.tolist(),
        (truth.heads == guess.heads).tolist(),
        truth.relations,
        guess.relations,
    )
    for tag, is_scored, same_head, relation, guessed_relation in zip(tags, *columns, strict=True):
        if is_scored and not (skip_punct and tag == "PUNCT"):
            same_label = relation.split(":")[0] == guessed_relation.split(":")[0]
            words[tag] += 1
            attached[tag] += same_head
            labelled[tag] += same_head and same_label
    if not words:
        raise InputError(first.name, None, "there are no words to score")
    by_tag = {tag: _score(words[tag], attached[tag], labelled[tag]) for tag in sorted(words)}
    return Evaluation(*_score(words.total(), attached.total(), labelled.total()), by_tag)
