"""A network while it is being tuned to corrections, whether all at once or one by one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.learning.corrections import Corrections, universal_ids
from xling.learning.schedule import Schedule
from xling.parsers.neural.labels import allowed_labels
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.autodiff import Value, concatenate, cross_entropy
from xling.parsers.neural.training.forward import ForwardPass, Inputs
from xling.parsers.neural.training.optimizer import Adam, first_state
from xling.treebank.tagsets.ud import RELATIONS

# A word or an affix gets a vector, and a breach of the guidelines is allowed, once seen so often.
SEEN_ENOUGH = 2
_ENTRY_DROPOUT = 0.3
_SUBTYPE_RATE = 2e-2
# They read statistics of the whole text, which the corrections do not vary.
_FROZEN = ("language_in", "usage_in", "source_vectors", "mean_profile")
# These have a row for each of the user's words or subtypes.
_OWN = ("word_vectors", "subtype")


class Targets(NamedTuple):
    """By word: the head and the label to learn, or `FREE`, and its head in a whole tree.

    A label looks at the arcs around it, so it needs those that are not given too.
    """

    heads: Array
    labels: Array
    trees: Array


def label_uses(corrections: Corrections) -> Array:
    """How often each `[tag, head is on the right, universal relation]` occurs."""
    corpus, known = corrections.corpus, (corrections.heads > 0) & (corrections.labels != FREE)
    sides = (corrections.heads > corpus.positions).astype(np.int64)
    labels = universal_ids(corrections.relations)[corrections.labels[known]]
    counts = np.zeros(allowed_labels().shape, np.int64)
    np.add.at(counts, (corpus.tags[known], sides[known], labels), 1)
    return counts


class Tuner:
    """The weights, the optimizer's state, and the words and subtypes that have weights."""

    def __init__(self, base: NeuralModel) -> None:
        self._base, self._recipe = base, Recipe(**base.recipe)
        self._start = {name: value.astype(np.float32) for name, value in base.weights.items()}
        self._frozen = {n: value for n, value in self._start.items() if n.startswith(_FROZEN)}
        self.adam = Adam.starting_at(
            {name: value for name, value in self._start.items() if name not in self._frozen}
        )
        self.relations = base.relations
        self.vocabulary = np.empty(0, np.int64) if base.vocabulary is None else base.vocabulary

    def _rearrange(self, name: str, fresh: Array, old_rows: Array) -> None:
        """Give a weight new rows. Each takes over one of the `old_rows`, unless that is -1."""
        state, kept = first_state(fresh), old_rows >= 0
        if (old := self.adam.states.pop(name, None)) is not None:
            state[:, kept] = old[:, old_rows[kept]]
        if len(fresh):
            self.adam.states[name] = state

    def set_vocabulary(self, keys: Array) -> None:
        """Have a vector for each of these `entry_keys` and of the base's, and for no others."""
        keys = np.union1d(keys, keys if self._base.vocabulary is None else self._base.vocabulary)
        if not np.array_equal(keys, self.vocabulary):
            old_rows = 1 + np.searchsorted(self.vocabulary, keys)
            old_rows[~np.isin(keys, self.vocabulary, assume_unique=True)] = -1
            fresh = np.zeros((1 + len(keys), self._start["tag_vectors"].shape[1]), np.float32)
            self._rearrange("word_vectors", fresh, np.append(-1, old_rows))
            self.vocabulary = keys

    def set_relations(self, relations: tuple[str, ...], counts: Array) -> None:
        """Have these labels. A new subtype starts at its odds in `counts` against its relation."""
        first = len(RELATIONS)
        old = {name: row for row, name in enumerate(self.relations[first:])}
        old_rows = np.array([old.get(name, -1) for name in relations[first:]], np.int64)
        odds = np.log((counts + 0.1) / (counts[universal_ids(relations)] + 0.5))
        width = self._start["label.weight"].shape[1]
        self._rearrange("subtype.weight", np.zeros((len(old_rows), width)), old_rows)
        self._rearrange("subtype.bias", odds[first:], old_rows)
        self.relations = relations

    def _label_loss(self, forward: ForwardPass, targets: Targets) -> Value:
        """The loss on the universal relation, and on the choice among its subtypes."""
        universal = universal_ids(self.relations)
        wanted = np.where(targets.labels == FREE, FREE, universal[targets.labels])
        scores, subtypes = forward.label_scores(targets.trees)
        loss = cross_entropy(scores, wanted)
        if subtypes is None:
            return loss
        within = concatenate([Value(np.zeros_like(scores.data)), subtypes], 1)
        return loss + cross_entropy(within, targets.labels, universal == wanted[:, None])

    def step(
        self,
        inputs: Inputs,
        targets: Targets,
        schedule: Schedule,
        average_share: float,
        rng: np.random.Generator,
    ) -> None:
        """Learn from one batch, and move the average of the weights this share of the way."""
        assert inputs.words is not None
        kept = rng.random(inputs.words.entries.shape) > _ENTRY_DROPOUT
        inputs = inputs._replace(words=inputs.words._replace(entries=inputs.words.entries * kept))
        weights = self.adam.weights | self._frozen
        forward = ForwardPass(weights, self._recipe, inputs, schedule.dropout, rng)
        loss = forward.arc_loss(targets.heads) + self._label_loss(forward, targets)
        gradients = forward.gradients(loss * (1 / schedule.batch_words))
        own_rates = {"word_vectors": schedule.word_rate, "subtype": _SUBTYPE_RATE}
        self.adam.step(
            {name: value for name, value in gradients.items() if name not in self._frozen},
            lambda name: own_rates.get(name.partition(".")[0], schedule.learning_rate),
            average_share,
        )

    def model(self, schedule: Schedule, uses: Array) -> NeuralModel:
        """The averaged weights as far as they are trusted. `uses` are the `label_uses` so far."""
        weights = dict(self._frozen)
        for name, average in self.adam.averages.items():
            if name.startswith(_OWN):
                weights[name] = average.copy()
            else:
                weights[name] = self._start[name] + schedule.trust * (average - self._start[name])
        exceptions = (uses >= SEEN_ENOUGH) & ~allowed_labels()
        if self._base.exceptions is not None:
            exceptions |= self._base.exceptions
        # A learnt model's temperature already allows for tuning.
        softening = schedule.temperature if self._base.vocabulary is None else 1.0
        return replace(
            self._base,
            weights=weights,
            relations=self.relations,
            vocabulary=self.vocabulary,
            exceptions=exceptions,
            temperature=self._base.temperature * softening,
        )
