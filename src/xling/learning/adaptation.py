"""From corrections and more text to a learnt model: a tagger, a parser, and an estimate."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.evaluation.attachment import by_sentence
from xling.learning.corrections import Corrections
from xling.learning.estimate import Estimate, compare, held_back
from xling.learning.fine_tuning import Reading, fine_tune
from xling.learning.schedule import schedule_for
from xling.parsers.neural.model import NeuralModel
from xling.tagging.lexicon import Lexicon
from xling.tagging.model_parts import with_parts
from xling.tagging.tagger import Tagging, out_of_fold, train_tagger
from xling.tokenizing.tokenizer import Tokenizer
from xling.treebank.corpus import Corpus

# Where the rest of the text is tagged at least this much, the parser will meet given tags.
_WELL_TAGGED = 0.9


class Learnt(NamedTuple):
    """The model, and its estimate unless there are too few sentences to tell."""

    model: NeuralModel
    estimate: Estimate | None


def _under_predicted_tags(
    text: Corpus, corpus: Corpus, corrected: int, tagging: Tagging
) -> Reading:
    """The first sentences as the tagger would tag them, had it not seen them."""
    own = tagging.applied_to(text.first(corrected).without_tags())
    rest = corpus.select(np.arange(corrected, len(corpus)))
    return Reading(own, Corpus.concatenate([own, rest]), tagging.probabilities)


def adapt(
    base: NeuralModel,
    corrections: Corrections,
    text: Corpus,
    *,
    lexicon: Lexicon | None = None,
    gloss_language: str | None = None,
    tokenizer: Tokenizer | None = None,
    estimate: bool = True,
    seed: int = 1,
    progress: Callable[[float], object] = lambda share: None,
) -> Learnt:
    """Learn a tagger and a parser. `progress` gets each further share of the work that is done.

    `text` has the corrected sentences first, then any others.
    """
    lexicon, corrected = lexicon or Lexicon(), len(corrections.corpus)
    tagger = train_tagger(text, base.trigrams, lexicon, seed=seed, gloss_language=gloss_language)
    corpus = text
    if not text.tagged.all():
        tagging = tagger.tag(text)
        given_feats = tagging.feats.replaced(text.tagged, text.feats)
        corpus = tagging._replace(feats=given_feats).applied_to(text)
        corrections = replace(corrections, corpus=corpus.first(corrected))
    rest, noisy = text.tagged[corrections.corpus.words :], None
    if corrected > 1 and not (len(rest) and rest.mean() >= _WELL_TAGGED):
        unseen = out_of_fold(
            text, corrected, base.trigrams, lexicon, seed=seed, gloss_language=gloss_language
        )
        noisy = _under_predicted_tags(text, corpus, corrected, unseen)

    def tune(sentences: Array, report: bool) -> NeuralModel:
        chosen, reading = corrections.select(sentences), None
        if noisy is not None and noisy.tag_probabilities is not None:
            probabilities = noisy.tag_probabilities[noisy.corpus.word_indices(sentences)]
            reading = Reading(noisy.corpus.select(sentences), noisy.text, probabilities)
        schedule = schedule_for(chosen.attached)
        share = 1 / (schedule.epochs * chosen.corpus.words) if report else 0.0
        return fine_tune(
            base,
            chosen,
            corpus,
            schedule,
            noisy=reading,
            seed=seed,
            progress=lambda words: progress(share * words),
        )

    def judge(sentences: Array) -> Estimate | None:
        held = held_back(corrections.select(sentences), seed) if estimate else None
        if held is None:
            return None
        trial = tune(sentences[~held], report=False)
        return compare(base, trial, corrections.select(sentences[held]), corpus, seed)

    with_trees = np.flatnonzero(by_sentence(corrections.corpus, corrections.heads != FREE))
    # The estimate needs a model of its own, which trains on the other core.
    with ThreadPoolExecutor(1) as pool:
        judged = pool.submit(judge, with_trees)
        model = tune(with_trees, report=True)
        return Learnt(with_parts(model, tagger, tokenizer), judged.result())
