"""Scores of one file against another, as the official scorer counts them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from xling.api.keywords import checks_keywords
from xling.archive import Array
from xling.errors import InputError, XlingError
from xling.evaluation.alignment import Tokenization, align_words, f1, spelling
from xling.files import StrPath
from xling.treebank.conll import FORM, UPOS, Row, Sentence
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.editors_drafts import clear_draft
from xling.treebank.io.streams import STANDARD, open_text
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.tagsets.ud import TAGS

_ROOT, _NO_PARTNER = -1, -2


class Score(NamedTuple):
    """The number of words, and the percentages with the right head, and head and relation."""

    words: int
    uas: float
    las: float


class _Attachment(NamedTuple):
    words: int
    uas: float
    las: float
    by_tag: dict[str, Score]


class Evaluation(_Attachment):
    """The scores over all words, and by gold tag. It unpacks as those four.

    `upos` is the percentage of right tags. Where the files split the text differently, it and the
    attachment scores are F1 scores, and `word_f1` or `sentence_f1` is under 100.
    """

    upos: float = float("nan")
    word_f1: float = 100.0
    sentence_f1: float = 100.0

    def _asdict(self) -> dict[str, Any]:
        more = {"upos": self.upos, "word_f1": self.word_f1, "sentence_f1": self.sentence_f1}
        return super()._asdict() | more

    def _replace(self, **changes: Any) -> "Evaluation":
        scores = self._asdict()
        if unknown := changes.keys() - scores.keys():
            raise ValueError(f"unexpected field names: {sorted(unknown)}")
        return Evaluation(**scores | changes)

    __replace__ = _replace

    def __new__(
        cls, words: int, uas: float, las: float, by_tag: dict[str, Score], **more: float
    ) -> "Evaluation":
        evaluation = super().__new__(cls, words, uas, las, by_tag)
        vars(evaluation).update(more)
        return evaluation


def paired_sentences(first: TextFile, second: TextFile) -> Iterator[tuple[Sentence, Sentence]]:
    """The files' sentences side by side. One that has no partner is refused."""
    sides = [(one for one in file.as_written() if one.words) for file in (first, second)]
    for count, (left, right) in enumerate(zip_longest(*sides)):
        if left is None or right is None:
            longer, shorter = (first, second) if left else (second, first)
            cause = f"sentence {count + 1} has no partner: {shorter.name} ends after {count}"
            raise InputError(longer.name, (left or right).line_numbers[0], cause)
        yield left, right


def _have_same_words(first: TextFile, second: TextFile) -> bool:
    def forms(sentence: Sentence) -> list[str]:
        return [spelling(row[FORM]) for row in sentence.words]

    return all(forms(left) == forms(right) for left, right in paired_sentences(first, second))


class _Side:
    """By word of a file: its tag, its head's index, its relation, and whether it is scored."""

    def __init__(self, file: TextFile) -> None:
        def tag_name(row: Row) -> str:
            tag = file.tags.tag_of(row)
            return row[UPOS] if tag is None else TAGS[tag]

        trees = read_partial_trees(file.as_written(), file.name)
        self.tags = np.array([tag_name(row) for one in file.as_written() for row in one.words])
        starts = trees.by_word(trees.offsets[:-1])
        self.heads = np.where(trees.heads > 0, starts + trees.heads - 1, _ROOT)
        self.relations = np.array([name.partition(":")[0] for name in trees.relations])
        self.scored = trees.by_word(trees.usable())


def _align(files: tuple[TextFile, TextFile], truth: _Side, guess: _Side) -> tuple[Array, float]:
    """Each gold word's partner, and the F1 of sentences. A skipped stretch is skipped in both."""
    gold, system = (Tokenization.of(file.as_written(), file.name) for file in files)
    pairs, partners = align_words(gold, system), np.full(len(gold.words), _NO_PARTNER)
    partners[list(pairs)] = list(pairs.values())
    starts = [np.array([word.start for word in one.words]) for one in (gold, system)]
    truth.scored, guess.scored = (
        truth.scored & guess.scored[np.searchsorted(starts[1], starts[0], "right") - 1],
        guess.scored & truth.scored[np.searchsorted(starts[0], starts[1], "right") - 1],
    )
    matched = len(gold.sentences & system.sentences)
    return partners, f1(matched, len(gold.sentences), len(system.sentences))


def _evaluation(truth: _Side, guess: _Side, partners: Array, skip_punct: bool) -> Evaluation:
    has_partner = partners != _NO_PARTNER
    at = np.where(has_partner, partners, 0)
    counted = truth.scored & ~(skip_punct & (truth.tags == "PUNCT"))
    extra = guess.scored & ~(skip_punct & (guess.tags == "PUNCT"))
    extra[partners[has_partner]] = False
    wanted_heads = np.where(truth.heads == _ROOT, _ROOT, partners[truth.heads])
    attached = has_partner & (guess.heads[at] == wanted_heads)
    labelled = attached & (guess.relations[at] == truth.relations)

    def overall(right: Array) -> float:
        found = (has_partner & counted).sum() + extra.sum()
        return f1(int(right[counted].sum()), int(counted.sum()), int(found))

    def of_tag(tag: str) -> Score:
        own = counted & (truth.tags == tag)
        words = int(own.sum())
        return Score(
            words, *(100 * int(right[own].sum()) / words for right in (attached, labelled))
        )

    by_tag = {tag: of_tag(tag) for tag in np.unique(truth.tags[counted]).tolist()}
    result = Evaluation(int(counted.sum()), overall(attached), overall(labelled), by_tag)
    result.upos = overall(has_partner & (guess.tags[at] == truth.tags))
    result.word_f1 = overall(has_partner)
    return result


@checks_keywords
def evaluate(
    gold: StrPath,
    system: StrPath,
    *,
    skip_punct: bool = False,
    encoding: str | None = None,
    fields: Fields | None = None,
) -> Evaluation:
    """Score `system`'s tags and trees. Relations count without their subtypes.

    The files must have the same text, but may split it differently. A sentence is skipped if
    either file has no whole tree for it.
    """
    if gold == system == STANDARD:
        raise XlingError("only one of the files can be standard input")
    with (
        open_text(gold, encoding, fields=fields) as opened,
        open_text(system, encoding, fields=fields) as second,
    ):
        first = replace(opened, clear=clear_draft)
        is_same, truth, guess = _have_same_words(first, second), _Side(first), _Side(second)
        if is_same:
            partners, sentence_f1 = np.arange(len(truth.tags)), 100.0
            truth.scored &= guess.scored
        else:
            partners, sentence_f1 = _align((first, second), truth, guess)
    if not np.any(truth.scored & ~(skip_punct & (truth.tags == "PUNCT"))):
        raise InputError(first.name, None, "there are no words to score")
    result = _evaluation(truth, guess, partners, skip_punct)
    result.sentence_f1 = sentence_f1
    return result
