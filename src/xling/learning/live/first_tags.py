"""What was known of a text's tags before the first correction. The live tagger learns on top."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.learning.live.rows import EMPTY, Rows, feats_from_glosses, type_keys
from xling.tagging.feature_table import Weights, joined, named
from xling.tagging.missing_tags import TaggingAids
from xling.tagging.unknown_tags import UnknownTags
from xling.treebank.conll import MISC, UPOS, XPOS, Row, misc_value
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.features.shapes import shape_field
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS, X


def unknown_tags_of(sentences: Iterable[Rows]) -> Strings:
    """Each word's own tag where that has given it no universal one, and else the empty string."""

    def own(row: Row) -> str:
        return misc_value(row[MISC], "OrigTag") or ("" if row[XPOS] == EMPTY else row[XPOS])

    rows = (row for sentence in sentences for row in sentence)
    return Strings.of(own(row) if row[UPOS] in (EMPTY, TAGS[X]) else "" for row in rows)


def _keys(corpus: Corpus) -> list[Array]:
    """Ever vaguer descriptions of each word. The first is its place in its very sentence."""
    types, glosses = type_keys(corpus), corpus.glosses
    sentences = np.add.reduceat(joined(joined(types, corpus.positions), 0), corpus.offsets[:-1])
    return [
        named("place", joined(np.repeat(sentences, corpus.lengths), corpus.positions)),
        named("type", types),
        named("gloss", np.where(glosses.differs_from(""), glosses.mapped(word_id), types)),
        named("form", corpus.forms),
        named("shape", shape_field(corpus.shapes, "shape")),
    ]


class FirstTags(NamedTuple):
    """The mean probabilities of the words under each key, and the FEATS of the first of them.

    The vaguer keys serve sentences whose words were split, joined or respelt.
    """

    probabilities: Weights
    feats: Strings

    @classmethod
    def of(cls, text: Corpus, aids: TaggingAids, unknown_tags: Strings) -> "FirstTags":
        """From the text's own tags, its glosses, a lexicon or a learnt model's tagger."""
        if text.tagged.all() and (aids.tagger is None or not text.words):
            probabilities, feats = np.eye(TAG_COUNT)[text.tags], text.feats
        elif aids.suffice:
            _, probabilities, feats = aids.tag(text)
        else:
            unknown = UnknownTags.named(unknown_tags, text, aids.gloss_language)
            _, probabilities, feats = unknown.tag_around(unknown.applied_to(text), aids.tag)
        levels = _keys(text)
        keys, firsts, groups, counts = np.unique(np.concatenate(levels), True, True, True)
        sums = [np.bincount(groups, np.tile(one, len(levels))) for one in probabilities.T]
        means = (np.stack(sums, 1) / counts[:, None]).astype(np.float16)
        return cls(Weights(keys, means), feats.at(firsts % max(text.words, 1)))

    def of_words(self, corpus: Corpus) -> tuple[Array, Strings]:
        """The probabilities `[word, tag]`, and each word's FEATS: by default, its gloss's."""
        probabilities = np.full((corpus.words, TAG_COUNT), 1 / TAG_COUNT, np.float32)
        levels = [self.probabilities.rows_of(keys) for keys in _keys(corpus)]
        for rows in reversed(levels):
            probabilities[rows >= 0] = self.probabilities.values[rows[rows >= 0]]
        feats, is_in_text = feats_from_glosses(corpus), levels[0] >= 0
        if is_in_text.any():
            own = self.feats.at(levels[0])
            feats = feats.replaced(is_in_text & own.differs_from(EMPTY), own)
        return probabilities, feats

    def over(self, other: "FirstTags") -> "FirstTags":
        """These, and the other's under the keys that these lack."""
        both = (self.probabilities, other.probabilities)
        keys, firsts = np.unique(np.concatenate([one.keys for one in both]), return_index=True)
        values = np.concatenate([one.values for one in both])[firsts]
        feats = Strings.concatenate([self.feats, other.feats]).at(firsts)
        return FirstTags(Weights(keys, values), feats)

    def state(self) -> tuple[list[str], dict[str, Array]]:
        """What JSON can hold, and the arrays."""
        return self.feats.values, self.probabilities._asdict() | {"feats": self.feats.ids}

    @classmethod
    def from_state(cls, cells: list[str], arrays: Mapping[str, Array]) -> "FirstTags":
        """The one that gave this `state`."""
        return cls(Weights(arrays["keys"], arrays["values"]), Strings(arrays["feats"], cells))
