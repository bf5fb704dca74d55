"""A word list with the tags that each word can have."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from xling.treebank.strings import fold

_SHORTEST_STEM = 3
_LONGEST_STEM = 30


@dataclass(frozen=True)
class Lexicon:
    """Each folded word's set of tags, with bit `t` for tag `t`."""

    entries: dict[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, int]]) -> "Lexicon":
        """From pairs of a word and a tag id."""
        entries: dict[str, int] = {}
        for word, tag in pairs:
            entries[fold(word)] = entries.get(fold(word), 0) | 1 << tag
        return cls(entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __or__(self, other: "Lexicon") -> "Lexicon":
        return Lexicon(self.entries | other.entries)

    def tags_of(self, word: str) -> int:
        """The tags of a folded word, or 0."""
        return self.entries.get(word, 0)

    def stem_tags_of(self, word: str) -> int:
        """For an unlisted word, the tags of the longest entry inside it, or 0."""
        if word in self.entries:
            return 0
        for length in range(min(len(word) - 1, _LONGEST_STEM), _SHORTEST_STEM - 1, -1):
            for start in range(len(word) - length + 1):
                if tags := self.entries.get(word[start : start + length]):
                    return tags
        return 0
