"""A linear-crf conditional random field over tags that learns from partly tagged sentences.

Each word has a set of allowed tags, as bits. Learning raises the probability of the sequences that
keep to the sets, so a word that allows every tag teaches nothing and still links its neighbours.
"""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel, worth_compiling
from xling.tagging.feature_table import (
    Table,
    Weights,
    fresh_squares,
    rate_decay,
    score_word,
    score_words,
    training_order,
    update_word,
)
from xling.tagging.minibatch import COMPILED_FROM_WORDS, Minibatch, batches_with_decay
from xling.treebank.corpus import offsets_of
from xling.treebank.tagsets.ud import TAG_COUNT

ANY_TAG = (1 << TAG_COUNT) - 1
EPOCHS = 6
# More steps than this gain next to nothing, so a large text takes no longer than a middling one.
_MOST_WORDS = 400_000
_TRANSITION_RATE = 0.18
_WORDS_PER_BATCHED = 1000
_UNLIKELY = 1e-7
_LOWEST_SCORE = -20.0


def allowed_tags(tags: Array) -> Array:
    """The set of each word's tag, or of all tags where it is negative."""
    return np.where(tags < 0, ANY_TAG, 1 << np.maximum(tags, 0).astype(np.int32)).astype(np.int32)


@helper
def _exponentiate(scores: Array, allowed: int, odds: Array) -> None:
    best = -np.inf
    for tag in range(TAG_COUNT):
        if allowed >> tag & 1:
            best = max(best, scores[tag])
    for tag in range(TAG_COUNT):
        if allowed >> tag & 1:
            odds[tag] = np.exp(np.float32(max(scores[tag] - best, _LOWEST_SCORE)))
        else:
            odds[tag] = 0


@helper
def _smooth(probabilities: Array, follows: Array, ahead: Array, pairs: Array, sign: float) -> None:
    """Turn a sentence's odds `[word, tag]` into marginals, and count its pairs of tags."""
    for word in range(len(probabilities)):
        for tag in range(TAG_COUNT):
            ahead[word, tag] = word == 0
        for before in range(TAG_COUNT):
            probability = probabilities[word - 1, before]
            if word > 0 and probability > _UNLIKELY:
                for tag in range(TAG_COUNT):
                    ahead[word, tag] += probability * follows[before, tag]
        total = np.float32(0)
        for tag in range(TAG_COUNT):
            probabilities[word, tag] *= ahead[word, tag]
            total += probabilities[word, tag]
        for tag in range(TAG_COUNT):
            probabilities[word, tag] /= total
    for word in range(len(probabilities) - 1, 0, -1):
        for tag in range(TAG_COUNT):
            ahead[word, tag] = probabilities[word, tag] / ahead[word, tag]
        for before in range(TAG_COUNT):
            total, probability = np.float32(0), probabilities[word - 1, before]
            if probability > _UNLIKELY:
                for tag in range(TAG_COUNT):
                    both = probability * follows[before, tag] * ahead[word, tag]
                    total += both
                    pairs[before, tag] += np.float32(sign) * both
            probabilities[word - 1, before] = total


def forward_backward(
    scores: Array, follows: Array, offsets: Array, allowed: Array
) -> tuple[Array, Array, Array]:
    """The marginals `[word, tag]`, and two factors of those of pairs. All sentences go in step.

    A word's tag and the next's have `forward[word, tag] * follows[tag, next] * ratios[word + 1]`.
    """
    is_allowed = np.unpackbits(
        allowed.astype("<u4")[:, None].view(np.uint8), 1, TAG_COUNT, bitorder="little"
    ).view(np.bool_)
    scores = np.where(is_allowed, scores.astype(np.float32), -np.inf)
    scores -= scores.max(1, keepdims=True)
    forward = np.exp(np.maximum(scores, _LOWEST_SCORE, out=scores), out=scores)
    forward *= is_allowed
    lengths = np.diff(offsets)
    steps = [offsets[:-1][lengths > step] + step for step in range(lengths.max(initial=0))]
    ratios = np.ones_like(forward)
    for step, words in enumerate(steps):
        odds = forward[words]
        if step:
            ratios[words] = ahead = forward[words - 1] @ follows
            odds *= ahead
        forward[words] = odds / odds.sum(1, keepdims=True)
    probabilities = forward.copy()
    for words in steps[:0:-1]:
        ratios[words] = ratio = probabilities[words] / ratios[words]
        probabilities[words - 1] *= ratio @ follows.T
    ratios[offsets[:-1]] = 0
    return probabilities, forward, ratios


def marginals(scores: Array, transitions: Array, offsets: Array, allowed: Array) -> Array:
    """The probability `[word, tag]` of each tag, given the allowed ones."""
    return forward_backward(scores, np.exp(transitions, dtype=np.float32), offsets, allowed)[0]


def _learn_in_batches(
    table: Table, weights: Array, transitions: Array, offsets: Array, allowed: Array, order: Array
) -> None:
    """`_learn` in NumPy, where a longer text takes a few sentences a step."""
    squares, pair_squares = fresh_squares(weights), np.ones_like(transitions)
    rng = np.random.default_rng(order[:4])
    for sentences, decay in batches_with_decay(order, 1 + len(allowed) // _WORDS_PER_BATCHED):
        words = np.concatenate([np.arange(offsets[i], offsets[i + 1]) for i in sentences])
        batch, follows = Minibatch(table, words, rng), np.exp(transitions)
        # Each sentence goes through twice: bound to its allowed tags, and free.
        both = np.append(allowed[words], np.full(len(words), ANY_TAG))
        twice = offsets_of(np.tile(offsets[sentences + 1] - offsets[sentences], 2))
        scores = np.tile(batch.scores(weights), (2, 1))
        probabilities, forward, ratios = forward_backward(scores, follows, twice, both)
        ratios[len(words) :] *= -1
        pairs = follows * (forward[:-1].T @ ratios[1:])
        pair_squares += pairs**2
        transitions += decay * _TRANSITION_RATE * pairs / np.sqrt(pair_squares)
        bound, free = np.split(probabilities, 2)
        batch.update(weights, squares, decay, bound - free)


@kernel
def _learn(
    table: Table,
    weights: Array,
    squares: Array,
    transitions: Array,
    offsets: Array,
    allowed: Array,
    order: Array,
    longest: int,
) -> None:
    free = np.zeros((longest, TAG_COUNT), np.float32)
    bound, ahead = free.copy(), free.copy()
    pairs = np.ones((TAG_COUNT, TAG_COUNT), np.float32)
    follows, pair_squares = pairs.copy(), pairs.copy()
    for step, sentence in enumerate(order):
        start, length = offsets[sentence], offsets[sentence + 1] - offsets[sentence]
        for word in range(length):
            score_word(table, weights, start + word, step, free[word])
            _exponentiate(free[word], allowed[start + word], bound[word])
            _exponentiate(free[word], ANY_TAG, free[word])
        for before in range(TAG_COUNT):
            for tag in range(TAG_COUNT):
                follows[before, tag], pairs[before, tag] = np.exp(transitions[before, tag]), 0
        _smooth(free[:length], follows, ahead, pairs, -1.0)
        _smooth(bound[:length], follows, ahead, pairs, 1.0)
        decay = rate_decay(step, len(order))
        for before in range(TAG_COUNT):
            for tag in range(TAG_COUNT):
                pair_squares[before, tag] += pairs[before, tag] ** 2
                stride = decay * _TRANSITION_RATE / np.sqrt(pair_squares[before, tag])
                transitions[before, tag] += stride * pairs[before, tag]
        for word in range(length):
            for tag in range(TAG_COUNT):
                bound[word, tag] -= free[word, tag]
            update_word(table, weights, squares, start + word, step, decay, bound[word])


class Crf(NamedTuple):
    """The weights of the templates, and `transitions[tag, next tag]`."""

    weights: Weights
    transitions: Array

    def fit(
        self, table: Table, offsets: Array, allowed: Array, seed: int, epochs: int = EPOCHS
    ) -> "Crf":
        """The crf after learning from the sentences in which some tag is ruled out."""
        values, transitions = self.weights.values.copy(), self.transitions.astype(np.float32)
        examples = np.flatnonzero(np.add.reduceat(allowed != ANY_TAG, offsets[:-1]))
        if len(examples):
            lengths = np.diff(offsets)[examples]
            order = training_order(examples, epochs, int(_MOST_WORDS / lengths.mean()), seed)
            if worth_compiling(len(allowed), COMPILED_FROM_WORDS):
                squares = fresh_squares(values)
                _learn(table, values, squares, transitions, offsets, allowed, order, lengths.max())
            else:
                _learn_in_batches(table, values, transitions, offsets, allowed, order)
        return Crf(Weights(self.weights.keys, values), transitions)

    def probabilities(self, table: Table, offsets: Array, allowed: Array) -> Array:
        """The probability `[word, tag]` of each tag."""
        scores = score_words(table, self.weights.values)
        return marginals(scores, self.transitions, offsets, allowed)

    def softened(self, temperature: float) -> "Crf":
        """The crf with all its scores divided."""
        weights = Weights(self.weights.keys, self.weights.values / temperature)
        return Crf(weights, self.transitions / temperature)
