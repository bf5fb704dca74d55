"""The one corpus type: flat arrays with sentence offsets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import XlingError
from xling.files import StrPath
from xling.moved import renamed_fields
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS, TWELVE_TAGS, tag_id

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
}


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
        columns = {
            name: np.concatenate([getattr(corpus, name) for corpus in corpora])
            for name in _COLUMNS
            if all(len(getattr(corpus, name)) == corpus.words for corpus in corpora)
        }
        return cls(offsets_of(np.concatenate([corpus.lengths for corpus in corpora])), **columns)

    @classmethod
    def load(cls, path: StrPath) -> "Corpus":
        """Read what `save` wrote."""
        return cls(**load_archive(path, "corpus").arrays)

    def save(self, path: StrPath) -> None:
        """Write the arrays."""
        save_archive(path, "corpus", {}, vars(self))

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
        return replace(self, tags=tags)

    def with_twelve_tags(self) -> "Corpus":
        """The corpus in the 12-tag set of Petrov et al. (2012)."""
        return self.with_tags(TWELVE_TAGS[self.tags])

    def select(self, sentences: Array | Sequence[int]) -> "Corpus":
        """The sentences with these indices, in this order."""
        chosen = np.asarray(sentences, np.int64)
        lengths = self.lengths[chosen]
        offsets = offsets_of(lengths)
        words = np.arange(offsets[-1]) + np.repeat(self.offsets[chosen] - offsets[:-1], lengths)
        return Corpus(offsets, **self._columns_at(words))

    def first(self, sentences: int) -> "Corpus":
        """The first few sentences."""
        return self.select(np.arange(min(sentences, len(self))))

    def rearranged(self, order: Array, heads: Array) -> "Corpus":
        """The words at `order`, which stays within each sentence, under new heads."""
        return Corpus(self.offsets, **self._columns_at(order) | {"heads": heads})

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

    def _columns_at(self, words: Array) -> dict[str, Array]:
        return {name: column[words] for name in _COLUMNS if len(column := getattr(self, name))}
