"""How much learning helped, judged on corrected sentences that it did not see."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.evaluation.attachment import by_sentence, percent
from xling.evaluation.significance import interval, resample
from xling.learning.corrections import Corrections, sentence_keys, universal_ids
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.treebank.corpus import Corpus

# With fewer distinct sentences, those held back would say nothing.
FEWEST_SENTENCES = 40
_HELD_SHARE, _MOST_HELD, _RESAMPLES = 0.25, 300, 1000


class Estimate(NamedTuple):
    """LAS on the held-back sentences, and the 95% interval of the gain."""

    sentences: int
    words: int
    before: float
    after: float
    low: float
    high: float


def held_back(corrections: Corrections, seed: int) -> Array | None:
    """Whether each sentence is held back, with all its copies; or None if there are too few."""
    keys = sentence_keys(corrections.corpus)
    distinct = np.unique(keys)
    if len(distinct) < FEWEST_SENTENCES:
        return None
    count = min(round(_HELD_SHARE * len(distinct)), _MOST_HELD)
    return np.isin(keys, np.random.default_rng(seed).permutation(distinct)[:count])


def right_arcs(model: NeuralModel, gold: Corrections, text: Corpus) -> Array:
    """Whether each word gets its given head, and its universal relation if that is given."""
    heads, labels, _ = NeuralParser(text, model).annotate(gold.corpus)
    found = universal_ids(model.relations)[labels]
    wanted = universal_ids(gold.relations)[gold.labels]
    return np.asarray((heads == gold.heads) & ((found == wanted) | (gold.labels == FREE)))


def compare(
    base: NeuralModel, learnt: NeuralModel, held: Corrections, text: Corpus, seed: int
) -> Estimate:
    """Both models on the held-back sentences. The interval is a paired bootstrap over those."""
    counted, right = held.heads != FREE, [right_arcs(model, held, text) for model in (base, learnt)]
    counts = by_sentence(held.corpus, np.stack([*right, counted]))
    before, after = resample(counts[:2], counts[2], _RESAMPLES, np.random.default_rng(seed))
    scores = [percent(own, counted) for own in right]
    return Estimate(
        len(held.corpus), held.attached, scores[0], scores[1], *interval(after - before)
    )
