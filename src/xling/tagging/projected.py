"""A target tagger learnt from source tags projected over word alignments.

It stands in for the tagger of Das and Petrov (2011). It is the chain of `tagger.py`, on the hashed
spellings that a corpus holds. It learns from the linked words only, each under the tag that its
form is linked to most often.
"""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.tagging.chain import ANY_TAG, Chain, allowed_tags
from xling.tagging.table import Clue, Weights
from xling.treebank.corpus import Corpus
from xling.treebank.links import linked_words
from xling.treebank.tags import TAG_COUNT
from xling.treebank.words import spelling_field


def _clues(text: Corpus) -> list[Clue]:
    text.require("forms", "spellings")
    names = ("stem", "shape", "suffix1", "suffix2", "suffix3")
    stem, shape, *suffixes = (spelling_field(text.spellings, name) for name in names)
    first, last = text.positions == 1, np.roll(text.positions == 1, -1)
    clues = [
        # Without a word's own form half the time, the tagger also learns to tag new words.
        Clue.by_word("form", text.forms, 0.6)._replace(keep=0.5),
        Clue.by_word("stem", stem, 0.6)._replace(keep=0.5),
        Clue.by_word("shape", 2 * shape + first, 0.3),
        *(Clue.by_word(name, ends, 0.4) for name, ends in zip(names[2:], suffixes, strict=True)),
    ]
    for name, values in (("form", text.forms), ("shape", shape), ("suffix", suffixes[1])):
        clues += [
            Clue.by_word(f"left {name}", np.where(first, -1, np.roll(values, 1)), 0.15),
            Clue.by_word(f"right {name}", np.where(last, -1, np.roll(values, -1)), 0.15),
        ]
    return clues


@dataclass(frozen=True, eq=False)
class Tagger:
    """The weights of the clues and of pairs of tags."""

    weights: Chain

    def tag(self, text: Corpus) -> Corpus:
        """The text under predicted tags. Its own tags are not read."""
        chain, allowed = self.weights, np.full(text.words, ANY_TAG, np.int32)
        chances = chain.chances(chain.weights.table(_clues(text)), text.offsets, allowed)
        return text.with_tags(chances.argmax(1))


def train_projected_tagger(
    source: Corpus, target: Corpus, links: Array, *, epochs: int = 8, seed: int = 1
) -> Tagger:
    """Learn to tag `target` from the tags of `source`. The target's own tags are not read."""
    clues, linked = _clues(target), links > 0
    forms = np.unique(target.forms, return_inverse=True)[1]
    votes = np.zeros((forms.max(initial=0) + 1, TAG_COUNT))
    np.add.at(votes, (forms[linked], source.tags[linked_words(source, target, links)[linked]]), 1)
    allowed = allowed_tags(np.where(linked, votes.argmax(1)[forms], -1))
    weights = Weights.zeros(clues, np.arange(target.words), TAG_COUNT)
    blank = Chain(weights, np.zeros((TAG_COUNT, TAG_COUNT)))
    return Tagger(blank.taught(weights.table(clues), target.offsets, allowed, seed, epochs))
