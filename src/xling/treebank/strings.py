"""A column of text, stored once a type, and the spellings under which words are looked up."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple
from unicodedata import combining, normalize

import numpy as np

from xling.archive import Array


class Strings(NamedTuple):
    """A column of text: word `i` has `values[ids[i]]`."""

    ids: Array
    values: list[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Strings":
        """The column with these cells."""
        index: dict[str, int] = {}
        ids = np.fromiter((index.setdefault(cell, len(index)) for cell in cells), np.int32)
        return cls(ids, list(index))

    @classmethod
    def concatenate(cls, columns: Sequence["Strings"]) -> "Strings":
        """The columns one after another."""
        merged = cls.of(value for column in columns for value in column.values)
        starts = np.cumsum([0, *(len(column.values) for column in columns)])
        ids = [column.ids + start for column, start in zip(columns, starts, strict=False)]
        return cls(merged.ids[np.concatenate(ids)], merged.values)

    @classmethod
    def absent(cls) -> "Strings":
        """The column of no words."""
        return cls(np.empty(0, np.int32), [])

    def mapped(self, function: Callable[[str], int]) -> Array:
        """A number for each word, computed once a type."""
        return np.fromiter(map(function, self.values), np.int64, len(self.values))[self.ids]

    def replaced(self, words: Array, other: "Strings") -> "Strings":
        """The column with the other's strings where `words` is true."""
        values = [*self.values, *other.values]
        ids = np.where(words, other.ids + len(self.values), self.ids)
        return Strings(ids, values).renamed(values)

    def renamed(self, values: Iterable[str]) -> "Strings":
        """The column with a new string for each of its values. Equal ones merge."""
        merged = Strings.of(values)
        return Strings(merged.ids[self.ids], merged.values)

    def at(self, words: Array) -> "Strings":
        """The column of these words."""
        used, ids = np.unique(self.ids[words], return_inverse=True)
        return Strings(ids.astype(np.int32), [self.values[value] for value in used.tolist()])

    def differs_from(self, value: str) -> Array:
        """Whether each word has some other string."""
        return np.array([own != value for own in self.values], np.bool_)[self.ids]

    def equals(self, other: "Strings") -> Array:
        """Whether each word has the same string in both columns."""
        return np.equal(*Strings.concatenate([self, other]).ids.reshape(2, -1))

    def cells(self) -> list[str]:
        """One string a word."""
        return [self.values[value] for value in self.ids.tolist()]


def fold(form: str) -> str:
    """The spelling under which a word is looked up."""
    return normalize("NFC", form.lower())


def without_accents(word: str) -> str:
    """The word without its combining marks."""
    if word.isascii():
        return word
    return "".join([letter for letter in normalize("NFD", word) if not combining(letter)]) or word
