"""The one corpus type: flat arrays with sentence offsets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import XlingError
from xling.files import StrPath
from xling.moved import renamed_fields
from xling.treebank.features.morphology import features_id
from xling.treebank.strings import Strings, fold
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS, TWELVE_TAGS, X, tag_id

# Time is cubic and memory quadratic in a sentence's length. Real ones stay under 500 words.
MAX_SENTENCE_LENGTH = 1500
_COLUMNS = {
    "tags": np.uint8,
    "heads": np.int32,
    "labels": np.uint8,
    "forms": np.int64,
    "lemmas": np.int64,
    "affixes": np.int64,
    "shapes": np.int64,
    "features": np.int64,
    "untagged": np.bool_,
    "predicted": np.uint8,
}
# Where a corpus lacks one of these, no word is marked.
_MARKS = ("untagged", "predicted")
_STRINGS = ("written", "glosses", "feats")
# In `given_tags`, a word that has none.
UNTAGGED = -1
# The bits of `predicted`.
PREDICTED_TAG, PREDICTED_FEATS = 1, 2


def offsets_of(lengths: Sequence[int] | Array) -> Array:
    """The sentence offsets for the given sentence lengths."""
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64)))


def _absent() -> Array:
    return np.empty(0)


@renamed_fields(spellings="affixes", outlines="shapes")
@dataclass(frozen=True, eq=False)
class Corpus:
    """Sentence `i` is `offsets[i]:offsets[i + 1]` of every other array.

    `heads` count from 1 within the sentence, and 0 is the root. `tags` and `labels` index `TAGS`
    and `RELATIONS`; `forms` and `lemmas` are `word_id`s, `affixes` are `affix_id`s,
    `shapes` are `shape_id`s and `features` are `features_id`s. An absent column is empty.

    A corpus that was read from text also has, for the tagger, its `written` forms, its `glosses`
    (empty for a word with none) and its `feats` cells. The words that are `untagged` have X, and
    `predicted` says which of a word's cells xling filled in. `save` leaves the strings out.
    """

    offsets: Array
    tags: Array
    heads: Array = field(default_factory=_absent)
    labels: Array = field(default_factory=_absent)
    forms: Array = field(default_factory=_absent)
    lemmas: Array = field(default_factory=_absent)
    affixes: Array = field(default_factory=_absent)
    shapes: Array = field(default_factory=_absent)
    features: Array = field(default_factory=_absent)
    untagged: Array = field(default_factory=_absent)
    predicted: Array = field(default_factory=_absent)
    written: Strings = field(default_factory=Strings.absent)
    glosses: Strings = field(default_factory=Strings.absent)
    feats: Strings = field(default_factory=Strings.absent)

    def __post_init__(self) -> None:
        # Kernels do not check bounds, so everything that they index with is checked here.
        object.__setattr__(self, "offsets", np.require(self.offsets, np.int64, ["C", "W"]))
        if self.offsets[0] != 0 or self.offsets[-1] != len(self.tags) or np.any(self.lengths < 1):
            raise ValueError("offsets must rise from 0 to the number of words")
        for name, dtype in _COLUMNS.items():
            column = np.require(getattr(self, name), dtype, ["C", "W"])
            if column.shape not in ((0,), (len(self.tags),)):
                raise ValueError(f"{name} must have one entry a word")
            object.__setattr__(self, name, column)
        if any(len(getattr(self, name).ids) not in (0, self.words) for name in _STRINGS):
            raise ValueError("a column of strings must have one entry a word")
        if self.tags.max(initial=0) >= TAG_COUNT:
            raise ValueError("a tag id is out of range")
        if self.longest > MAX_SENTENCE_LENGTH:
            raise XlingError(f"a sentence is longer than {MAX_SENTENCE_LENGTH} words")
        if len(self.heads):
            self.check_heads(self.heads)

    @classmethod
    def from_tags(cls, sentences: Sequence[Sequence[str]]) -> "Corpus":
        """A corpus from one list of universal tags a sentence."""
        ids = []
        for number, sentence in enumerate(sentences, 1):
            if isinstance(sentence, str) or not len(sentence):
                raise XlingError(f"sentence {number} must be a non-empty list of tags")
            for name in sentence:
                if not isinstance(name, str) or (tag := tag_id(name)) is None:
                    raise XlingError(
                        f"sentence {number}: unknown tag {name!r}; choose from: {', '.join(TAGS)}"
                    )
                ids.append(tag)
        return cls(offsets_of([len(sentence) for sentence in sentences]), np.array(ids))

    @classmethod
    def concatenate(cls, corpora: Sequence["Corpus"]) -> "Corpus":
        """The corpora one after another, with the columns that all of them have."""
        columns: dict[str, Any] = {
            name: np.concatenate([getattr(corpus, name) for corpus in corpora])
            for name in _COLUMNS
            if all(len(getattr(corpus, name)) == corpus.words for corpus in corpora)
        }
        for name in _MARKS:
            if any(len(getattr(corpus, name)) for corpus in corpora):
                columns[name] = np.concatenate([corpus._marks(name) for corpus in corpora])
        if all(len(corpus.written.ids) == corpus.words for corpus in corpora):
            for name in _STRINGS:
                columns[name] = Strings.concatenate([getattr(corpus, name) for corpus in corpora])
        return cls(offsets_of(np.concatenate([corpus.lengths for corpus in corpora])), **columns)

    @classmethod
    def load(cls, path: StrPath) -> "Corpus":
        """Read what `save` wrote."""
        arrays: dict[str, Any] = load_archive(path, "corpus").arrays
        return cls(**arrays)

    def save(self, path: StrPath) -> None:
        """Write the arrays."""
        arrays = {name: getattr(self, name) for name in ("offsets", *_COLUMNS)}
        save_archive(path, "corpus", {}, arrays)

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
    def longest(self) -> int:
        """The length of the longest sentence."""
        return int(self.lengths.max(initial=0))

    @property
    def positions(self) -> Array:
        """Each word's position in its sentence, from 1."""
        return np.arange(1, self.words + 1) - np.repeat(self.offsets[:-1], self.lengths)

    @property
    def tagged(self) -> Array:
        """Whether each word has a tag."""
        return ~self._marks("untagged")

    @property
    def given_tags(self) -> Array:
        """Each word's tag, or `UNTAGGED`."""
        return np.where(self.tagged, self.tags.astype(np.int8), UNTAGGED)

    @cached_property
    def folded(self) -> Strings:
        """The forms in lower case, with one spelling of each accent."""
        return self.written.renamed(map(fold, self.written.values))

    def was_predicted(self, cell: int) -> Array:
        """Whether xling filled in each word's `PREDICTED_TAG`, or its `PREDICTED_FEATS`."""
        return self._marks("predicted") & cell > 0

    def beside(self, values: Array, shift: int, outside: int) -> Array:
        """The value `shift` places after each word, or `outside` past its sentence's edge."""
        shifted = np.roll(values, -shift)
        for step in range(abs(shift)):
            edge = self.offsets[1:] - 1 - step if shift > 0 else self.offsets[:-1] + step
            shifted[edge[self.lengths > step]] = outside
        return shifted

    def word_indices(self, sentences: Array) -> Array:
        """The indices of these sentences' words."""
        lengths = self.offsets[sentences + 1] - self.offsets[sentences]
        shifts = self.offsets[sentences] - offsets_of(lengths)[:-1]
        return np.arange(lengths.sum()) + np.repeat(shifts, lengths)

    def spans(self) -> Iterator[slice]:
        """The slice of each sentence."""
        return (slice(start, end) for start, end in pairwise(self.offsets.tolist()))

    def check_heads(self, heads: Array) -> None:
        """Refuse heads `[..., words]` that do not fit these sentences."""
        if heads.shape[-1] != self.words:
            raise ValueError(f"expected heads for {self.words} words, got {heads.shape[-1]}")
        if np.any(heads < 0) or np.any(heads > np.repeat(self.lengths, self.lengths)):
            raise ValueError("a head lies outside its sentence")

    def require(self, *columns: str) -> None:
        """Refuse a corpus that lacks one of the columns."""
        for name in columns:
            if len(getattr(self, name)) != self.words:
                raise XlingError(f"this step needs a corpus with {name}")

    def text(self) -> "Corpus":
        """The tagged text alone, without trees."""
        return replace(self, heads=_absent(), labels=_absent())

    def delexicalized(self) -> "Corpus":
        """The tags and trees alone, without words."""
        return Corpus(self.offsets, self.tags, self.heads, self.labels)

    def with_heads(self, heads: Array) -> "Corpus":
        """The same text under other, unlabelled trees."""
        return replace(self, heads=heads, labels=_absent())

    def with_tags(self, tags: Array) -> "Corpus":
        """The same corpus under other tags."""
        return replace(self, tags=tags, untagged=_absent())

    def with_feats(self, feats: Strings) -> "Corpus":
        """The corpus with these FEATS cells. A word whose cell stays keeps its `features`."""
        features = np.where(self.feats.equals(feats), self.features, feats.mapped(features_id))
        return replace(self, feats=feats, features=features)

    def without_feats(self, words: Array) -> "Corpus":
        """The corpus with an empty FEATS where `words` is true."""
        empty = Strings(np.zeros(self.words, np.int32), ["_"])
        return self.with_feats(self.feats.replaced(words, empty))

    def without_tags(self, words: Array | slice = slice(None)) -> "Corpus":
        """The corpus without the tags and FEATS of these words; by default, of all."""
        hidden = np.zeros(self.words, np.bool_)
        hidden[words] = True
        tags, untagged = np.where(hidden, X, self.tags), hidden | ~self.tagged
        return replace(self.without_feats(hidden), tags=tags, untagged=untagged)

    def with_twelve_tags(self) -> "Corpus":
        """The corpus in the 12-tag set of Petrov et al. (2012)."""
        return self.with_tags(TWELVE_TAGS[self.tags])

    def select(self, sentences: Array | Sequence[int]) -> "Corpus":
        """The sentences with these indices, in this order."""
        chosen = np.asarray(sentences, np.int64)
        chosen = np.where(chosen < 0, chosen + len(self), chosen)
        offsets = offsets_of(self.offsets[chosen + 1] - self.offsets[chosen])
        return Corpus(offsets, **self._columns_at(self.word_indices(chosen)))

    def first(self, sentences: int) -> "Corpus":
        """The first few sentences."""
        return self.select(np.arange(min(sentences, len(self))))

    def rearranged(self, order: Array, heads: Array) -> "Corpus":
        """The words at `order`, which stays within each sentence, under new heads."""
        columns = self._columns_at(order)
        columns["heads"] = heads
        return Corpus(self.offsets, **columns)

    def keep_words(self, keep: Array) -> "Corpus":
        """Drop the words where `keep` is false, and sentences that end up empty.

        No word that is kept may hang on one that is dropped.
        """
        kept_before = offsets_of(keep)
        columns = self._columns_at(keep)
        if len(self.heads):
            starts = np.repeat(self.offsets[:-1], self.lengths)
            columns["heads"] = (kept_before[starts + self.heads] - kept_before[starts])[keep]
        return Corpus(np.unique(kept_before[self.offsets]), **columns)

    def _marks(self, name: str) -> Array:
        column = getattr(self, name)
        return column if len(column) else np.zeros(self.words, column.dtype)

    def _columns_at(self, words: Array) -> dict[str, Any]:
        arrays = {name: column[words] for name in _COLUMNS if len(column := getattr(self, name))}
        arrays.setdefault("tags", self.tags)
        has_strings = len(self.written.ids) > 0
        return arrays | {name: getattr(self, name).at(words) for name in _STRINGS if has_strings}
