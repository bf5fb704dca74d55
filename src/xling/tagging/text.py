"""Text as the tagger reads it: words by type, and the tags and features that are given."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xling.archive import Array
from xling.treebank.conll import FEATS, FORM, MISC, UPOS, Row, misc_value
from xling.treebank.corpus import offsets_of
from xling.treebank.strings import Strings, fold
from xling.treebank.tagsets.ud import TAG_COUNT, tag_id

UNTAGGED = -1


def _gloss(misc: str) -> str:
    return misc_value(misc, "MGloss") or misc_value(misc, "Gloss") or ""


@dataclass(frozen=True, eq=False)
class Text:
    """Sentence `i` is `offsets[i]:offsets[i + 1]`. A word's tag may be `UNTAGGED`.

    A word without a gloss has the empty one, and a word without features has `_`.
    """

    offsets: Array
    tags: Array
    forms: Strings
    glosses: Strings
    feats: Strings

    def __post_init__(self) -> None:
        # Kernels do not check bounds.
        object.__setattr__(self, "offsets", np.require(self.offsets, np.int64, ["C", "W"]))
        object.__setattr__(self, "tags", np.require(self.tags, np.int8, ["C", "W"]))
        if self.offsets[0] != 0 or self.offsets[-1] != self.words or np.any(self.lengths < 1):
            raise ValueError("offsets must rise from 0 to the number of words")
        if any(len(column.ids) != self.words for column in (self.forms, self.glosses, self.feats)):
            raise ValueError("every column must have one entry a word")
        if np.any(self.tags < UNTAGGED) or np.any(self.tags >= TAG_COUNT):
            raise ValueError("a tag id is out of range")

    @classmethod
    def from_rows(cls, sentences: Iterable[Sequence[Row]]) -> "Text":
        """From each sentence's CoNLL-U word rows. A UPOS that is no universal tag is missing."""
        lengths = []
        cells = [(column, array("i"), dict[str, int]()) for column in (FORM, UPOS, FEATS, MISC)]
        for rows in filter(None, sentences):
            lengths.append(len(rows))
            for column, ids, index in cells:
                ids.extend([index.setdefault(row[column], len(index)) for row in rows])
        forms, names, feats, misc = (
            Strings(np.array(ids, np.int32), list(index)) for _, ids, index in cells
        )
        tags = np.array(
            [UNTAGGED if tag is None else tag for tag in map(tag_id, names.values)], int
        )
        glosses = misc.renamed(_gloss(cell) for cell in misc.values)
        return cls(offsets_of(lengths), tags[names.ids], forms, glosses, feats)

    @classmethod
    def without_words(cls, offsets: Array, tags: Array) -> "Text":
        """Tags alone: every word is spelt alike."""
        ids = np.zeros(len(tags), np.int32)
        return cls(offsets, tags, Strings(ids, ["word"]), Strings(ids, [""]), Strings(ids, ["_"]))

    @classmethod
    def concatenate(cls, texts: Sequence["Text"]) -> "Text":
        """The texts one after another."""
        return cls(
            offsets_of(np.concatenate([text.lengths for text in texts])),
            np.concatenate([text.tags for text in texts]),
            Strings.concatenate([text.forms for text in texts]),
            Strings.concatenate([text.glosses for text in texts]),
            Strings.concatenate([text.feats for text in texts]),
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def words(self) -> int:
        """The number of words."""
        return len(self.tags)

    @property
    def lengths(self) -> Array:
        """The number of words in each sentence."""
        return np.diff(self.offsets)

    @property
    def tagged(self) -> Array:
        """Whether each word's tag is given."""
        return self.tags != UNTAGGED

    @cached_property
    def folded(self) -> Strings:
        """The forms in lower case, with one spelling of each accent."""
        return self.forms.renamed(map(fold, self.forms.values))

    def beside(self, values: Array, shift: int, outside: int) -> Array:
        """The value `shift` places after each word, or `outside` past its sentence's edge."""
        shifted = np.roll(values, -shift)
        for step in range(abs(shift)):
            edge = self.offsets[1:] - 1 - step if shift > 0 else self.offsets[:-1] + step
            shifted[edge[self.lengths > step]] = outside
        return shifted

    def select(self, sentences: Array) -> "Text":
        """The sentences with these indices."""
        offsets = offsets_of(self.lengths[sentences])
        shifts = np.repeat(self.offsets[sentences] - offsets[:-1], self.lengths[sentences])
        words = np.arange(offsets[-1]) + shifts
        columns = (column.at(words) for column in (self.forms, self.glosses, self.feats))
        return Text(offsets, self.tags[words], *columns)

    def without_tags(self, words: Array | slice = slice(None)) -> "Text":
        """The text without the tags and features of these words; by default, of all."""
        tags, ids = self.tags.copy(), self.feats.ids.copy()
        tags[words], ids[words] = UNTAGGED, len(self.feats.values)
        values = [*self.feats.values, "_"]
        return replace(self, tags=tags, feats=Strings(ids, values).renamed(values))
