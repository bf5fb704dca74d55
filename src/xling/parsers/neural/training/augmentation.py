"""Synthetic training languages, made by reordering and thinning real ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xling.archive import Array
from xling.parsers.neural.recipe import Recipe
from xling.parsers.neural.training.reordering import NOMINAL, OTHER, VERBAL, WordOrder, reorder
from xling.treebank.corpus import Corpus
from xling.treebank.features.morphology import FEATURES, feature_mask
from xling.treebank.features.shapes import without_capitals
from xling.treebank.tagsets import ud as tag
from xling.treebank.tagsets.ud import RELATION_IDS, TWELVE_TAGS

# Function words that many languages do without, and how often a synthetic language drops them.
_DROPPED = ((tag.DET, 0.35), (tag.ADP, 0.25), (tag.AUX, 0.25), (tag.PUNCT, 0.2), (tag.PRON, 0.1))
# Distinctions that treebanks draw differently: a tag, and what it may be called instead.
_RENAMED = (
    (tag.PROPN, tag.NOUN),
    (tag.DET, tag.PRON),
    (tag.AUX, tag.VERB),
    (tag.AUX, tag.PART),
    (tag.PART, tag.ADV),
    (tag.ADV, tag.PART),
    (tag.SCONJ, tag.ADP),
    (tag.ADJ, tag.VERB),
    (tag.NOUN, tag.PRON),
)
# Relations whose side often differs from the rest of a language's order, and so flip together.
_FLIPPED = (
    ("nsubj", "csubj"),
    ("obj", "iobj"),
    ("obl",),
    ("det",),
    ("amod",),
    ("nummod",),
    ("acl",),
    ("aux", "cop"),
    ("advmod",),
)


def corrupt_tags(corpus: Corpus, rate: float, rng: np.random.Generator) -> Corpus:
    """Give a share `rate` of the words another tag, drawn by the tags' frequency in the text."""
    tags = corpus.tags.copy()
    wrong = rng.permutation(corpus.words)[: round(rate * corpus.words)]
    frequency = np.bincount(tags, minlength=tag.TAG_COUNT) + 1.0
    draws = np.log(frequency) + rng.gumbel(size=(len(wrong), tag.TAG_COUNT))
    draws[np.arange(len(wrong)), tags[wrong]] = -np.inf
    tags[wrong] = draws.argmax(1)
    return corpus.with_tags(tags)


def _mistag_rare_words(corpus: Corpus, rate: float, rng: np.random.Generator) -> Corpus:
    """Err as a tagger does: mostly on rare words, and toward the tags that rare words have."""
    _, types, counts = np.unique(corpus.forms, return_inverse=True, return_counts=True)
    error_rate = (corpus.tags != tag.PUNCT) / counts[types] + 1e-9
    wrong = rng.random(corpus.words) < 2 * rate * error_rate / error_rate.mean()
    others = rng.choice(corpus.words, corpus.words, p=error_rate / error_rate.sum())
    order = np.where(wrong, others, np.arange(corpus.words))
    return replace(corpus, tags=corpus.tags[order], features=corpus.features[order])


def _describe_less(treebank: Corpus, rng: np.random.Generator) -> Corpus:
    """Leave out what users' texts often lack: features or some of them, capitals, the words."""
    nothing = np.zeros(treebank.words, np.int64)
    if rng.random() < 0.14:
        return replace(treebank, features=nothing, shapes=nothing)
    shapes = without_capitals(treebank.shapes) if rng.random() < 0.2 else treebank.shapes
    if rng.random() < 0.2:
        return replace(treebank, features=nothing, shapes=shapes)
    features = treebank.features
    if rng.random() < 0.4:
        features = features & feature_mask(rng.random(len(FEATURES)) > rng.uniform(0.1, 0.6))
    if rng.random() < 0.15:
        features = np.where(rng.random(treebank.words) < rng.uniform(0.0, 0.5), 0, features)
    return replace(treebank, features=features, shapes=shapes)


def _parents(treebank: Corpus) -> Array:
    """The index of each word's head; a root is its own."""
    shift = np.where(treebank.heads > 0, treebank.heads - treebank.positions, 0)
    return np.asarray(np.arange(treebank.words) + shift)


def _leaves(treebank: Corpus) -> Array:
    leaves = np.ones(treebank.words, np.bool_)
    leaves[_parents(treebank)] = False
    return leaves


def _thin(treebank: Corpus, rng: np.random.Generator) -> Corpus:
    dropped, renamed = np.zeros(tag.TAG_COUNT), treebank.tags.copy()
    for function_tag, probability in _DROPPED:
        if rng.random() < probability:
            dropped[function_tag] = min(rng.uniform(0.5, 1.4), 1.0)
    for old, new in _RENAMED:
        if rng.random() < 0.08:
            share = rng.uniform(0.1, 0.4 if old in (tag.NOUN, tag.ADV) else 1.3)
            chosen = (treebank.tags == old) & (rng.random(treebank.words) < share)
            renamed[chosen & (_leaves(treebank) | (old != tag.NOUN))] = new
    if rng.random() < 0.05:
        renamed = TWELVE_TAGS[renamed]
    probabilities = dropped[treebank.tags]
    if rng.random() < 0.4:
        # Many languages mark a possessor by case or by position, not with an adposition.
        possessed = treebank.labels[_parents(treebank)] == RELATION_IDS["nmod"]
        probabilities[possessed & (treebank.tags == tag.ADP)] = rng.uniform(0.6, 1.0)
    drop = _leaves(treebank) & (rng.random(treebank.words) < probabilities)
    return treebank.with_tags(renamed).keep_words(~drop)


def _borrow_order(orders: Sequence[WordOrder], rng: np.random.Generator) -> tuple[WordOrder, Array]:
    """A word order with its clauses from one language and its noun phrases from another."""
    # Head-final languages are few among the sources, so each half of the range is drawn as often.
    finality = np.array([order.left_odds[VERBAL, RELATION_IDS["obj"]] > 1 for order in orders])
    probabilities = 1.0 / np.bincount(finality)[finality.astype(np.int64)]
    clause, phrase = (
        orders[i] for i in rng.choice(len(orders), 2, p=probabilities / probabilities.sum())
    )
    if rng.random() < 0.5:
        phrase = clause
    left_odds, distance = clause.left_odds.copy(), clause.distance.copy()
    left_odds[NOMINAL], distance[NOMINAL] = phrase.left_odds[NOMINAL], phrase.distance[NOMINAL]
    left_odds = left_odds * rng.uniform(0.8, 2.0) + rng.normal(0, 0.5, left_odds.shape)
    # Compounds are rare in many treebanks, and take the side of the possessor.
    left_odds[NOMINAL, RELATION_IDS["compound"]] = 2 * left_odds[NOMINAL, RELATION_IDS["nmod"]] + 1
    for names in _FLIPPED:
        if rng.random() < (0.2 if "nsubj" in names else 0.1):
            left_odds[:, [RELATION_IDS[name] for name in names]] *= -1
    moved = np.ones(3, np.bool_)
    if rng.random() < 0.3:
        moved[[NOMINAL] if rng.random() < 0.5 else [VERBAL, OTHER]] = False
    return WordOrder(left_odds, distance + rng.normal(0, 0.15, distance.shape)), moved


def synthetic_language(
    treebank: Corpus, orders: Sequence[WordOrder], recipe: Recipe, rng: np.random.Generator
) -> Corpus:
    """The treebank as it is, or changed in word order, in function words, or by tag noise."""
    if rng.random() < recipe.reordered:
        treebank = reorder(treebank, *_borrow_order(orders, rng), rng)
    if rng.random() < recipe.thinned:
        treebank = _thin(treebank, rng)
    if rng.random() < recipe.noisy:
        like_tagger = recipe.whole_word and rng.random() < recipe.tagger_noise
        corrupt = _mistag_rare_words if like_tagger else corrupt_tags
        treebank = corrupt(treebank, rng.uniform(0.0, 0.12), rng)
    return _describe_less(treebank, rng) if recipe.whole_word else treebank
