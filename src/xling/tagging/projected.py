"""A target tagger learnt from source tags projected over word alignments.

It stands in for the tagger of Das and Petrov (2011). It is the crf of `tagger.py`, on the hashed
affixes that a corpus holds. It learns from the linked words only, each under the tag that its
form is linked to most often.
"""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.tagging.crf import ANY_TAG, Crf, allowed_tags
from xling.tagging.feature_table import FeatureTemplate, Weights
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import affix_field
from xling.treebank.links import linked_words
from xling.treebank.tagsets.ud import TAG_COUNT


def _templates(text: Corpus) -> list[FeatureTemplate]:
    text.require("forms", "affixes")
    names = ("stem", "shape", "suffix1", "suffix2", "suffix3")
    stem, shape, *suffixes = (affix_field(text.affixes, name) for name in names)
    first, last = text.positions == 1, np.roll(text.positions == 1, -1)
    templates = [
        # Without a word's own form half the time, the tagger also learns to tag new words.
        FeatureTemplate.by_word("form", text.forms, 0.6)._replace(dropout=0.5),
        FeatureTemplate.by_word("stem", stem, 0.6)._replace(dropout=0.5),
        FeatureTemplate.by_word("shape", 2 * shape + first, 0.3),
        *(
            FeatureTemplate.by_word(name, ends, 0.4)
            for name, ends in zip(names[2:], suffixes, strict=True)
        ),
    ]
    for name, values in (("form", text.forms), ("shape", shape), ("suffix", suffixes[1])):
        templates += [
            FeatureTemplate.by_word(f"left {name}", np.where(first, -1, np.roll(values, 1)), 0.15),
            FeatureTemplate.by_word(f"right {name}", np.where(last, -1, np.roll(values, -1)), 0.15),
        ]
    return templates


@dataclass(frozen=True, eq=False)
class Tagger:
    """The weights of the templates and of pairs of tags."""

    weights: Crf

    def tag(self, text: Corpus) -> Corpus:
        """The text under predicted tags. Its own tags are not read."""
        crf, allowed = self.weights, np.full(text.words, ANY_TAG, np.int32)
        probabilities = crf.probabilities(
            crf.weights.table(_templates(text)), text.offsets, allowed
        )
        return text.with_tags(probabilities.argmax(1))


def train_projected_tagger(
    source: Corpus, target: Corpus, links: Array, *, epochs: int = 8, seed: int = 1
) -> Tagger:
    """Learn to tag `target` from the tags of `source`. The target's own tags are not read."""
    templates, linked = _templates(target), links > 0
    forms = np.unique(target.forms, return_inverse=True)[1]
    votes = np.zeros((forms.max(initial=0) + 1, TAG_COUNT))
    np.add.at(votes, (forms[linked], source.tags[linked_words(source, target, links)[linked]]), 1)
    allowed = allowed_tags(np.where(linked, votes.argmax(1)[forms], -1))
    weights = Weights.zeros(templates, np.arange(target.words), TAG_COUNT)
    blank = Crf(weights, np.zeros((TAG_COUNT, TAG_COUNT)))
    return Tagger(blank.fit(weights.table(templates), target.offsets, allowed, seed, epochs))
