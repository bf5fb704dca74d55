"""Projected transfer: McDonald, Petrov and Hall (2011), Figure 2."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.parsers.arc_eager.beam import Search, best_trees
from xling.parsers.arc_eager.features import FeatureSet
from xling.parsers.arc_eager.model import ArcEagerParser
from xling.parsers.arc_eager.perceptron import SENTENCES, Ledger, Perceptron, has_room, update
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus
from xling.treebank.links import linked_words

SEED_ROUNDS = 5


class ParallelText(NamedTuple):
    """Parsed source sentences, their tagged translations, and the links by target word."""

    source: Corpus
    target: Corpus
    links: Array


class Projected(NamedTuple):
    """The target's lexicalized parser after each stage."""

    seeded: ArcEagerParser
    projected: ArcEagerParser


def projected_heads(parallel: ParallelText) -> Array:
    """For each target word, the word that is linked to its partner's head; or 0 if none is."""
    source, target, links = parallel
    linked = links > 0
    partners = linked_words(source, target, links)[linked]
    translations = np.zeros(source.words, np.int32)
    translations[partners] = target.positions[linked]
    source_heads = source.heads[partners]
    head_indices = partners - links[linked] + source_heads
    heads = np.zeros(target.words, np.int32)
    heads[linked] = np.where(source_heads > 0, translations[head_indices], 0)
    return heads


@kernel
def align_score(source_heads: Array, target_heads: Array, links: Array) -> int:
    """ALIGN: +1 for each arc between linked words that both trees have, -1 where only one does."""
    partner = np.zeros(len(source_heads) + 1, np.int64)
    for word in range(len(links)):
        if links[word]:
            partner[links[word]] = word + 1
    score = 0
    for word in range(len(links)):
        if links[word]:
            expected, head = partner[source_heads[links[word] - 1]], target_heads[word]
            if expected and expected == head:
                score += 1
            else:
                score -= (expected != 0) + (head != 0 and links[head - 1] != 0)
    return score


@kernel
def _learn_from_links(
    search: Search,
    ledger: Ledger,
    order: Array,
    offsets: Array,
    all_tags: Array,
    all_forms: Array,
    links: Array,
    source_offsets: Array,
    source_heads: Array,
) -> int:
    trees = np.empty((len(search.best_scores), len(search.marks)), np.int32)
    finals = np.empty(len(trees), np.int64)
    for done in range(len(order)):
        begin, end = offsets[order[done]], offsets[order[done] + 1]
        if not has_room(search, ledger, end - begin):
            return done
        tags, forms = all_tags[begin:end], all_forms[begin:end]
        source = source_heads[source_offsets[order[done]] : source_offsets[order[done] + 1]]
        chosen, best = 0, -2 * len(tags) - 1
        for rank in range(best_trees(search, tags, forms, trees, finals)):
            score = align_score(source, trees[rank, : len(tags)], links[begin:end])
            if score > best:
                chosen, best = rank, score
        update(search, ledger, finals[chosen], finals[0], tags, forms)
        ledger.totals[SENTENCES] += 1
    return len(order)


def project(
    direct: Parser,
    text: Corpus,
    parallel: ParallelText,
    *,
    rounds: int = SEED_ROUNDS,
    single_root: bool = True,
    features: FeatureSet = "extended",
    beam: int = 8,
    seed: int = 1,
) -> Projected:
    """Seed a parser on `direct`'s trees for `text`, then make one pass over the parallel text."""
    source, target, links = parallel
    source.require("heads")
    if len(source) != len(target) or links.shape != (target.words,):
        raise ValueError("parallel texts need equal sentence counts and one link a target word")
    if np.any(links < 0) or np.any(links > np.repeat(source.lengths, target.lengths)):
        raise ValueError("a link points outside its sentence")
    learner = Perceptron(lexicalized=True, single_root=single_root, features=features, beam=beam)
    learner.learn_trees(text.with_heads(direct.parse(text.text())), rounds, seed)
    seeded = learner.parser()
    evidence = (links.astype(np.int32), source.offsets, source.heads)
    learner.run(_learn_from_links, target, np.arange(len(target)), *evidence)
    return Projected(seeded, learner.parser())
