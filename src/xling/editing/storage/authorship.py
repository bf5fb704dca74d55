"""Which of a file's trees are xling's own untouched drafts. In doubt, a tree is the user's.

The editor and `suggest` mark their drafts. The output of `parse` has no mark, so it is parsed
again, and is taken for xling's if that gives far more of its trees than a person would share.
"""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from xling.archive import Array
from xling.editing.sentence import is_predicted
from xling.editing.storage.unparsing import without_predictions
from xling.learning.drafts import has_draft_mark, is_unchanged_draft
from xling.parsers.neural.parser import NeuralParser
from xling.tagging.missing_tags import Completed, TaggingAids, complete
from xling.tagging.uncertainty import with_tag_uncertainty
from xling.treebank.conll import DEPREL, FEATS, HEAD, MISC, UPOS, Sentence, misc_value
from xling.treebank.io.document import TagsetError, TextFile
from xling.treebank.marks import has_marks
from xling.treebank.tagsets.ud import TAGS

# `both`: the user has changed a draft, and may have left `Predicted=` on a tag of their own.
Author = Literal["xling", "user", "both"]
_SAMPLED_SENTENCES = 200
# About how often a person gives a word the relation that the parser does, if its head is right.
_SAME_LABEL = 0.9
# Drafts differ from a new parse in at most this share of the sentences in which a person would.
_MOST_CHANGED = 1 / 3
# A person is less likely than this to have given them all the parser's trees. That of a file's
# last sentences must be lower, since a few of the user's own may end any file.
_LOG_CHANCE, _LOG_CHANCE_AT_THE_END = math.log(1e-3), math.log(1e-9)
# Predicted tags are this tagger's if it gives so many of them again. The user changed the others.
_SAME_TAGGER = 0.8


class _Reparse(NamedTuple):
    """A sentence beside its new parse."""

    tags: bytes
    has_same_tree: bool
    # The log-probability that a person gives it the tree that the parser does.
    log_chance: float
    # It has the very figures that `parse --confidence` gives it.
    has_same_confidence: bool
    guesses: int
    changed_guesses: int

    @property
    def is_same(self) -> bool:
        return self.has_same_tree and not self.changed_guesses


def _reparse(
    text: Completed, parser: NeuralParser, sentences: Sequence[Sentence], count: int
) -> list[_Reparse]:
    """The last `count` sentences."""
    chosen = np.arange(len(sentences))[-count:]
    part, doubts = text.corpus.select(chosen), text.tag_probabilities
    doubts = None if doubts is None else doubts[-part.words :]
    heads, labels, confidence = parser.annotate(part, confidence=True, tag_probabilities=doubts)
    assert confidence is not None
    log_chances: Array = np.log(np.maximum(confidence, np.finfo(np.float32).tiny))
    if doubts is not None:
        confidence = with_tag_uncertainty(confidence, part, heads, doubts)
    figures = [f"{probability:.3f}" for probability in confidence.tolist()]
    relations = [parser.model.relations[label] for label in labels]
    arcs = [[str(head), name] for head, name in zip(heads.tolist(), relations, strict=True)]
    predictions = {UPOS: [TAGS[tag] for tag in part.tags], FEATS: part.feats.cells()}

    def compared(sentence: Sentence, span: slice) -> _Reparse:
        rows = sentence.words
        changes = [
            row[column] != cell
            for column, cells in predictions.items()
            for row, cell in zip(rows, cells[span], strict=True)
            if is_predicted(row, column)
        ]
        return _Reparse(
            part.tags[span].tobytes(),
            arcs[span] == [row[HEAD : DEPREL + 1] for row in rows],
            float(log_chances[span].sum()) + len(rows) * math.log(_SAME_LABEL),
            figures[span] == [misc_value(row[MISC], "Confidence") for row in rows],
            len(changes),
            sum(changes),
        )

    return list(map(compared, sentences[-count:], part.spans()))


def _log_chance(found: Sequence[_Reparse]) -> float:
    """A pattern of tags that recurs is no further evidence."""
    return sum({one.tags: one.log_chance for one in found if one.is_same}.values())


def _too_alike(found: Sequence[_Reparse]) -> list[bool]:
    """All that are the same, in a file that was hardly touched; or those after the last change."""
    changed = [place for place, one in enumerate(found) if not one.is_same]
    expected = sum(1 - math.exp(one.log_chance) for one in found)
    if len(changed) <= _MOST_CHANGED * expected and _log_chance(found) < _LOG_CHANCE:
        return [one.is_same for one in found]
    start = max(changed, default=-1) + 1
    is_unfinished = _log_chance(found[start:]) < _LOG_CHANCE_AT_THE_END
    return [is_unfinished and place >= start for place in range(len(found))]


def _drafts(found: Sequence[_Reparse], aids: TaggingAids) -> list[bool]:
    """A model of the user's may have learnt these very trees, so its agreeing proves nothing."""
    alike = [False] * len(found) if aids.model else _too_alike(found)
    return [
        is_alike or (one.is_same and one.has_same_confidence)
        for one, is_alike in zip(found, alike, strict=True)
    ]


def _by_parsing(file: TextFile, sentences: Sequence[Sentence], aids: TaggingAids) -> list[Author]:
    users: list[Author] = ["user"] * len(sentences)
    try:
        text = complete(without_predictions(file, sentences), aids)
    except TagsetError:  # its tags came from a model or a lexicon that is not at hand
        return users
    parser = NeuralParser(text.corpus, aids.model)
    found = _reparse(text, parser, sentences, _SAMPLED_SENTENCES)
    if len(found) < len(sentences):
        if not any(_drafts(found, aids)) and not text.corpus.predicted.any():
            return users
        found = _reparse(text, parser, sentences, len(sentences))
    guesses, changed = np.sum([(one.guesses, one.changed_guesses) for one in found], 0)
    is_same_tagger = guesses - changed >= _SAME_TAGGER * guesses
    return [
        "xling" if is_draft else "both" if is_same_tagger and one.changed_guesses else "user"
        for one, is_draft in zip(found, _drafts(found, aids), strict=True)
    ]


def _by_mark(sentence: Sentence) -> Author:
    if has_marks(sentence) or not has_draft_mark(sentence):
        return "user"
    return "xling" if is_unchanged_draft(sentence) else "both"


def authors_of(
    file: TextFile, sentences: Sequence[Sentence], aids: TaggingAids, *, lacks_tags: bool
) -> list[Author]:
    """For each of the file's sentences. The editor's own marks are read later, and say more."""
    is_marked = any(has_marks(one) or has_draft_mark(one) for one in sentences)
    cells = (row[HEAD : DEPREL + 1] for sentence in sentences for row in sentence.words)
    if is_marked or lacks_tags or not sentences or any("_" in arc for arc in cells):
        return list(map(_by_mark, sentences))
    return _by_parsing(file, sentences, aids)
