"""Matching the words of two tokenizations of one text, by the rules of the CoNLL 2018 shared task.

Words match where they cover the same characters. Around a multiword token, where words have no
characters of their own, the longest common subsequence of their forms matches.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple
from unicodedata import normalize

from xling.errors import InputError
from xling.treebank.conll import FORM, Row, Sentence
from xling.treebank.tokens import tokens_of


def spelling(form: str) -> str:
    """A form without spaces. Its accents are composed, as xling writes them."""
    return normalize("NFC", "".join(form.split()))


class Word(NamedTuple):
    """A word, and the span of its token among the text's characters, which leave out spaces."""

    row: Row
    line: int
    start: int
    end: int
    in_multiword: bool


@dataclass
class Tokenization:
    """A file's words, its characters, and the span of each sentence. Messages call it `name`."""

    name: str
    words: list[Word] = field(default_factory=list)
    sentences: set[tuple[int, int]] = field(default_factory=set)
    characters: str = ""

    @classmethod
    def of(cls, sentences: Iterable[Sentence], name: str) -> "Tokenization":
        """The tokenization of these sentences."""
        whole, parts, end = cls(name), [], 0
        for sentence in sentences:
            first, lines = end, iter(sentence.line_numbers)
            for token, rows in tokens_of(sentence):
                parts.append(spelling(token[FORM]))
                start, end = end, end + len(parts[-1])
                is_multiword = token is not rows[0]
                whole.words += [Word(row, next(lines), start, end, is_multiword) for row in rows]
            if sentence.words:
                whole.sentences.add((first, end))
        whole.characters = "".join(parts)
        return whole

    def place_of(self, character: int) -> tuple[int | None, str]:
        """The line of a character, and how a message quotes its word."""
        for word in self.words:
            if word.end > character:
                return word.line, repr(self.characters[word.start : word.end])
        return self.words[-1].line if self.words else None, "the end of the sentence"


def f1(matched: int, gold: int, system: int) -> float:
    """The harmonic mean of precision and recall, in percent."""
    return 200 * matched / (gold + system) if matched else 0.0


def _common_subsequence(gold: list[str], system: list[str]) -> Iterator[tuple[int, int]]:
    longest = [[0] * (len(system) + 1) for _ in range(len(gold) + 1)]
    for g in range(len(gold) - 1, -1, -1):
        for s in range(len(system) - 1, -1, -1):
            paired = longest[g + 1][s + 1] + 1 if gold[g] == system[s] else 0
            longest[g][s] = max(paired, longest[g + 1][s], longest[g][s + 1])
    g = s = 0
    while longest[g][s]:
        if gold[g] == system[s]:
            yield g, s
            g, s = g + 1, s + 1
        elif longest[g + 1][s] == longest[g][s]:
            g += 1
        else:
            s += 1


def _stretch(sides: tuple[list[Word], list[Word]], at: list[int]) -> tuple[range, range]:
    """Each side's words within the multiword token at `at`, and within those that overlap it."""
    side = 0 if sides[0][at[0]].in_multiword else 1
    opener, other = sides[side][at[side]], sides[1 - side][at[1 - side]]
    firsts, limit = list(at), opener.end
    if not other.in_multiword and other.start < opener.start:
        firsts[1 - side] += 1
    ends = list(firsts)
    while True:
        ahead = {one: sides[one][ends[one]] for one in (0, 1) if ends[one] < len(sides[one])}
        if not any(w.start < limit if w.in_multiword else w.end <= limit for w in ahead.values()):
            return range(firsts[0], ends[0]), range(firsts[1], ends[1])
        side = min(ahead, key=lambda one: ahead[one].start)
        ends[side] += 1
        if ahead[side].in_multiword:
            limit = max(limit, ahead[side].end)


def align_words(gold: Tokenization, system: Tokenization) -> dict[int, int]:
    """For the index of each gold word that has a partner, the partner's index."""
    if gold.characters != system.characters:
        pairs = enumerate(zip_longest(gold.characters, system.characters))
        differing = next(index for index, (one, other) in pairs if one != other)
        (gold_line, wanted), (line, found) = gold.place_of(differing), system.place_of(differing)
        cause = f"the words differ: {found} here, {wanted} at {gold.name}:{gold_line}"
        raise InputError(system.name, line, cause)
    partners: dict[int, int] = {}
    g = s = 0
    while g < len(gold.words) and s < len(system.words):
        left, right = gold.words[g], system.words[s]
        if left.in_multiword or right.in_multiword:
            golds, systems = _stretch((gold.words, system.words), [g, s])
            forms = [spelling(gold.words[index].row[FORM]).lower() for index in golds]
            others = [spelling(system.words[index].row[FORM]).lower() for index in systems]
            partners |= {golds[i]: systems[j] for i, j in _common_subsequence(forms, others)}
            g, s = golds.stop, systems.stop
        elif (left.start, left.end) == (right.start, right.end):
            partners[g] = s
            g, s = g + 1, s + 1
        elif left.start <= right.start:
            g += 1
        else:
            s += 1
    return partners
