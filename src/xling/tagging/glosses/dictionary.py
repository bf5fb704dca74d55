"""What the words of a gloss are in their own language, and which language that is."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xling.archive import Array
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.strings import Strings, fold, without_accents
from xling.treebank.tagsets.ud import NUM, PROPN, TAG_COUNT

GLOSS_LANGUAGES = {
    "en": "English",
    "es": "Spanish",
    "fr": "French",
    "pt": "Portuguese",
    "ru": "Russian",
    "id": "Indonesian",
}
# The name for any language that is not one of these.
OTHER = "other"
LONGEST_ENDING, LONGEST_BEGINNING = 5, 3
_BEGINNING_WEIGHT = 0.5
_UNLISTED = 1e-3
# In occurrences: what a capital counts for, and what a name does that is written without one.
_UNSEEN_NAME, _SMALL_NAME = 10, 0.2
# Related languages share fewer of their words than this, and a language's own glosses have more.
_LEAST_KNOWN = 0.28
_SHORTEST_TELLING = 3


def gloss_language_code(name: str) -> str:
    """The code of a gloss language that is given by its code or its name, or `OTHER`."""
    codes = {english.lower(): code for code, english in GLOSS_LANGUAGES.items()}
    code = codes.get(name.lower(), name.lower())
    return code if code in GLOSS_LANGUAGES else OTHER


def spelling(word: str) -> str:
    """The spelling under which a dictionary lists a word."""
    return fold(word).replace("’", "'").replace("ё", "е")


def endings(word: str) -> list[str]:
    """The entries for a word's endings, the longest first: `-ing`, `-ng`, `-g`, `-`."""
    longest = min(LONGEST_ENDING, len(word) - 1)
    return [f"-{word[len(word) - length :]}" for length in range(longest, -1, -1)]


def beginnings(word: str) -> list[str]:
    """The entries for a word's beginnings, the longest first, and then `-`."""
    return [f"{word[:length]}-" for length in range(min(LONGEST_BEGINNING, len(word) - 1), -1, -1)]


@dataclass(frozen=True, eq=False)
class Dictionary:
    """A language's words, names (with a capital), endings and beginnings.

    `roots[entry, tag]` is the square root of a tag's probability, from 0 to 255. `counts` says how
    often each entry occurred in the treebanks.
    """

    entries: Sequence[str]
    roots: Array
    counts: Array

    @classmethod
    def of(cls, shares: Mapping[str, Array], counts: Mapping[str, int]) -> "Dictionary":
        """From each entry's probabilities."""
        entries = sorted(shares)
        roots = np.rint(255 * np.sqrt([shares[entry] for entry in entries])).astype(np.uint8)
        return cls(entries, roots, np.array([counts.get(entry, 0) for entry in entries], np.uint32))

    @cached_property
    def _rows(self) -> dict[str, int]:
        return dict(zip(self.entries, range(len(self.entries)), strict=True))

    def __contains__(self, entry: str) -> bool:
        return entry in self._rows

    def _probabilities(self, rows: Sequence[int] | Array) -> Array:
        squares = self.roots[rows].astype(np.float32) ** 2 + 1
        return squares / squares.sum(-1, keepdims=True)

    def _first(self, entries: Iterable[str]) -> int:
        return next((self._rows[entry] for entry in entries if entry in self._rows), -1)

    def guess(self, words: Sequence[str]) -> Array:
        """The probabilities `[word, tag]` that the words' endings and beginnings give."""
        spellings = list(map(spelling, words))
        by_ending, by_beginning = (
            self._probabilities(np.array([self._first(affixes(one)) for one in spellings], int))
            for affixes in (endings, beginnings)
        )
        odds = (
            by_ending * (by_beginning / self._probabilities([self._rows["-"]])) ** _BEGINNING_WEIGHT
        )
        return odds / odds.sum(1, keepdims=True)

    def look_up(self, words: Sequence[str]) -> tuple[Array, Array]:
        """The probabilities `[word, tag]`, and whether they are known and not guessed."""
        spellings = list(map(spelling, words))
        rows = np.array([self._first((one, without_accents(one))) for one in spellings], int)
        probabilities, unlisted = self._probabilities(rows), np.flatnonzero(rows < 0)
        probabilities[unlisted] = self.guess([words[index] for index in unlisted.tolist()])
        is_number = np.array([word.isdigit() for word in words], bool)
        probabilities[is_number] = np.eye(TAG_COUNT)[NUM]
        # A capital makes a name of a word that is rare, or that is more often a name.
        names = np.array([self._rows.get(one.capitalize(), -1) for one in spellings], int)
        as_word, as_name = (np.where(found < 0, 0, self.counts[found]) for found in (rows, names))
        is_capital = np.array([word.istitle() for word in words], bool)
        as_name = np.where(is_capital, as_name + _UNSEEN_NAME, _SMALL_NAME * as_name * (rows < 0))
        shares = as_name / (as_name + as_word + 1)
        probabilities *= 1 - shares[:, None]
        probabilities[:, PROPN] += shares
        return probabilities, (rows >= 0) | is_number | is_capital

    def log_frequencies(self, words: Sequence[str]) -> Array:
        """How probable each word is in the language."""
        rows = np.fromiter((self._rows.get(word, -1) for word in words), np.int64, len(words))
        counts = np.where(rows < 0, _UNLISTED, self.counts[rows] + 0.05)
        return np.log(counts / self.counts.sum())


def _telling_words(glosses: Strings) -> Counter[str]:
    """The glosses' words. Names and short words, which any language has, count only if alone."""
    words: Counter[str] = Counter()
    for gloss, count in zip(glosses.values, np.bincount(glosses.ids).tolist(), strict=False):
        for word in filter(str.isalpha, parse_gloss(gloss).words if count else ()):
            words[word] += count
    telling = [word for word in words if len(word) >= _SHORTEST_TELLING and not word.istitle()]
    return Counter({spelling(word): words[word] for word in telling or words})


def recognise_language(glosses: Strings, dictionaries: Mapping[str, Dictionary]) -> str:
    """The code of the language that the glosses' words are in, or `OTHER`."""
    words = _telling_words(glosses)
    weights = np.sqrt(np.fromiter(words.values(), float))
    fits = {code: weights @ one.log_frequencies(list(words)) for code, one in dictionaries.items()}
    best = max(fits, key=fits.__getitem__)
    known = weights @ np.array([word in dictionaries[best] for word in words], float)
    return best if known >= _LEAST_KNOWN * weights.sum() else OTHER
