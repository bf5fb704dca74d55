"""A network's scores with little text and with wrong tags."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.evaluation.attachment import percent
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.neural.training.augmentation import corrupt_tags
from xling.treebank.corpus import Corpus

_TEXT_SIZES = (1, 3, 10, 30, 100, 300)
_NOISE = (0.0, 0.05, 0.10)
# So many test sentences are scored, which keeps these measurements cheap.
CURVE_SENTENCES, NOISE_SENTENCES = 100, 300


class Scores(NamedTuple):
    """Percentages of all words. Relations count without their subtypes."""

    uas: float
    las: float


def scores_of(gold: Corpus, heads: Array, labels: Array) -> Scores:
    """The scores of trees whose labels are universal relations."""
    attached = heads == gold.heads
    return Scores(percent(attached), percent(attached & (labels == gold.labels)))


def score_text(model: NeuralModel, text: Corpus, gold: Corpus) -> Scores:
    """The scores of `text`, which is some view of `gold`, parsed as one file."""
    heads, labels, _ = NeuralParser(text, model).annotate(text)
    return scores_of(gold, heads, labels)


def by_amount_of_text(model: NeuralModel, gold: Corpus, seed: int) -> dict[str, Scores]:
    """The same sentences, when a file holds each of them among `size - 1` others."""
    chosen = np.random.default_rng(seed).permutation(len(gold))[:CURVE_SENTENCES]
    order = np.concatenate([chosen, np.setdiff1d(np.arange(len(gold)), chosen)])
    text, scored, curve = gold.text(), gold.select(chosen), {}
    for name, size in {**{str(size): size for size in _TEXT_SIZES}, "all": len(gold)}.items():
        files = [
            NeuralParser(text.select(order[at : at + size]), model).annotate(
                text.select(chosen[at : at + size])
            )
            for at in range(0, len(chosen), size)
        ]
        heads = np.concatenate([file.heads for file in files])
        curve[name] = scores_of(scored, heads, np.concatenate([file.labels for file in files]))
    return curve


def with_wrong_tags(model: NeuralModel, gold: Corpus, seed: int) -> dict[str, Scores]:
    """By the share of words whose tag is replaced. They keep their features."""
    rng = np.random.default_rng(seed)
    scored = gold.select(rng.permutation(len(gold))[:NOISE_SENTENCES])
    return {
        f"{rate:.0%}": score_text(model, corrupt_tags(scored.text(), rate, rng), scored)
        for rate in _NOISE
    }
