"""Drafting sentences around the cells that are pinned, with one state of the live learner."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.decoding.marginals import arc_marginals
from xling.learning.live.label_memory import LabelMemory, contexts_of, lexemes_of
from xling.learning.live.rows import EMPTY, Rows, corpus_of, heads_of, labels_of
from xling.learning.live.tagger import LiveTagger
from xling.parsers.neural.batches import equal_length_batches
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import BATCH_WORDS, Analysis, Constraints, NeuralParser
from xling.tagging.uncertainty import with_tag_uncertainty
from xling.treebank.conll import DEPREL
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAGS

# What is less likely than this was ruled out, and is no choice.
_RULED_OUT_BELOW = 1e-9
# Bounds the memory of tagging and of the scores that drafts keep.
_SENTENCES_AT_ONCE = 1000


def _best(probabilities: Array, count: int) -> list[tuple[int, float]]:
    order = np.argsort(-probabilities, kind="stable")[:count].tolist()
    return [(at, float(probabilities[at])) for at in order if probabilities[at] > _RULED_OUT_BELOW]


@dataclass(frozen=True, eq=False)
class Draft:
    """A sentence's cells, by word. A confidence is a probability, and is 1 for a pinned cell.

    The choices for a word, counted from 0, come best first with their probabilities.
    """

    heads: list[int]
    deprels: list[str]
    tags: list[str]
    feats: list[str]
    _model: NeuralModel = field(repr=False)
    _pins: Constraints = field(repr=False)
    _analysis: Analysis = field(repr=False)
    _tag_probabilities: Array = field(repr=False)

    @cached_property
    def _head_probabilities(self) -> Array:
        assert self._analysis.arc_scores is not None
        return arc_marginals(self._analysis.arc_scores / self._model.temperature)[1:]

    @cached_property
    def _label_probabilities(self) -> Array:
        assert self._model.guidelines is not None
        tags, analysis = self._tag_probabilities.argmax(1), self._analysis
        return self._model.guidelines.label_probabilities(
            analysis.label_scores[None], tags[None], analysis.heads[None], self._model.temperature
        )[0]

    @cached_property
    def head_confidence(self) -> list[float]:
        """That the head is right."""
        heads, text = self._analysis.heads, Corpus.from_tags([self.tags])
        own = self._head_probabilities[np.arange(len(heads)), heads]
        own = with_tag_uncertainty(own, text, heads, self._tag_probabilities)
        return list(np.where(self._pins.heads == FREE, own, 1.0).tolist())

    @cached_property
    def label_confidence(self) -> list[float]:
        """That the label is right, if the head is."""
        own = self._label_probabilities[np.arange(len(self.heads)), self._analysis.labels]
        return list(np.where(self._pins.labels == FREE, own, 1.0).tolist())

    @cached_property
    def tag_confidence(self) -> list[float]:
        """That the tag is right."""
        return list(self._tag_probabilities.max(1).tolist())

    def head_choices(self, word: int, count: int = 3) -> list[tuple[int, float]]:
        """The likeliest heads, over all the trees that keep the pins."""
        return _best(self._head_probabilities[word], count)

    def label_choices(self, word: int, count: int = 3) -> list[tuple[str, float]]:
        """The likeliest labels under the drafted head."""
        best = _best(self._label_probabilities[word], count)
        return [(self._model.relations[label], probability) for label, probability in best]

    def tag_choices(self, word: int, count: int = 3) -> list[tuple[str, float]]:
        """The likeliest tags."""
        best = _best(self._tag_probabilities[word], count)
        return [(TAGS[tag], probability) for tag, probability in best]


@dataclass(frozen=True, eq=False, repr=False)
class Drafter:
    """It never changes, so any thread can use it while another learns."""

    parser: NeuralParser
    tagger: LiveTagger
    label_memory: LabelMemory

    def draft(self, rows: Rows) -> Draft:
        """Fill the UPOS, FEATS, HEAD and DEPREL cells that are `_`. Given heads must fit a tree."""
        return self.draft_all([rows])[0]

    def draft_all(self, sentences: Sequence[Rows]) -> list[Draft]:
        """The same for many sentences, faster than one by one."""
        by_length = sorted(range(len(sentences)), key=lambda index: len(sentences[index]))
        drafts: dict[int, Draft] = {}
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            some = by_length[start : start + _SENTENCES_AT_ONCE]
            drafts |= zip(some, self._drafts([sentences[index] for index in some]), strict=True)
        return [drafts[index] for index in range(len(sentences))]

    def _drafts(self, sentences: Sequence[Rows]) -> list[Draft]:
        """The sentences must rise in length, which is the order of their batches."""
        given, model = corpus_of(sentences), self.parser.model
        tagging, rows = self.tagger.tag(given), [row for own in sentences for row in own]
        corpus, feats = tagging.applied_to(given), tagging.feats.cells()
        pins = Constraints(heads_of(rows), labels_of(rows, model.relations))
        corpus.check_heads(np.maximum(pins.heads, 0))
        lexemes = lexemes_of(rows, corpus)

        def remembered(words: Array, tree: Array) -> Array:
            contexts = contexts_of(corpus, lexemes, words, np.take_along_axis(words, tree - 1, 1))
            return self.label_memory.scores(contexts)

        def draft_of(words: Array, analysis: Analysis) -> Draft:
            span = slice(words[0], words[-1] + 1)
            deprels = [
                model.relations[label] if row[DEPREL] == EMPTY else row[DEPREL]
                for row, label in zip(rows[span], analysis.labels.tolist(), strict=True)
            ]
            tags = [TAGS[tag] for tag in corpus.tags[span].tolist()]
            own_pins = Constraints(pins.heads[span], pins.labels[span])
            cells = (analysis.heads.tolist(), deprels, tags, feats[span])
            return Draft(*cells, model, own_pins, analysis, tagging.probabilities[span])

        drafts: list[Draft] = []
        for indices in equal_length_batches(corpus, BATCH_WORDS):
            found = self.parser.analyse(
                corpus, indices, pins, tagging.probabilities, label_bonus=remembered
            )
            assert found.arc_scores is not None
            columns = (found.heads, found.labels, found.arc_scores, found.label_scores)
            drafts += map(draft_of, indices, map(Analysis, *columns))
        return drafts
