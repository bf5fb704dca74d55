"""Splitting plain text into sentences and words, the way that corrected sentences are split."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate, pairwise
from statistics import median
from typing import Any, NamedTuple

from xling.errors import InputError
from xling.tokenizing.boundaries import (
    clitic_of,
    final_marks,
    letter_places,
    sentence_boundary,
    word_boundaries,
)
from xling.tokenizing.logistic import Candidate, log_odds, train_logistic
from xling.treebank.conll import FORM, Row, Sentence, too_long
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.features.scripts import lacks_spaces
from xling.treebank.strings import fold, without_accents
from xling.treebank.tokens import lacks_space_after, tokens_of

_CHUNK = re.compile(r"(\S+)(\s*)")
# Only in a longer stretch than this may a sentence end without a mark or a line break.
_LONG_STRETCH = 80
_UNMARKED_END = -1.0
_CLOSING_MARKS = frozenset(".,;:!?")


class Token(NamedTuple):
    """A token's text, and its words: one, or several in a multiword token."""

    text: str
    words: tuple[str, ...]


class _Chunk(NamedTuple):
    text: str
    space: str
    line: int


def _chunks_of(sentence: Sentence) -> list[tuple[Token, ...]]:
    """A corrected sentence's tokens, grouped by the spaces between them."""
    chunks: list[tuple[Token, ...]] = [()]
    for row, words in tokens_of(sentence):
        forms = tuple(word[FORM] for word in words)
        *spaced, last = row[FORM].split() or ["_"]
        for part in spaced:
            chunks[-1:] = [(*chunks[-1], Token(part, (part,))), ()]
        chunks[-1] += (Token(last, (last,) if spaced or len(forms) == 1 else forms),)
        if not lacks_space_after(row):
            chunks.append(())
    return [chunk for chunk in chunks if chunk]


def _spelling(chunk: Iterable[Token]) -> str:
    return "".join(token.text for token in chunk)


def _pieces(token: Token) -> tuple[str, ...]:
    """The token's words if they spell it, or else the token whole."""
    spelt = "".join(token.words)
    is_spelt = len(spelt) == len(token.text) and spelt.lower() == token.text.lower()
    return token.words if is_spelt else (token.text,)


def _word_ends(chunk: Iterable[Token]) -> set[int]:
    return set(accumulate(len(piece) for token in chunk for piece in _pieces(token)))


def _plain_words(chunk: Iterable[Token]) -> list[str]:
    return list(dict.fromkeys(without_accents(fold(w)) for token in chunk for w in _pieces(token)))


def _contractions(chunks: Mapping[tuple[Token, ...], int]) -> dict[str, list[str]]:
    """The tokens that mostly stand for words which do not spell them."""
    readings: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for chunk, count in chunks.items():
        for token in chunk:
            words = () if _pieces(token) == token.words else token.words
            if words and token.text[0].isupper():
                words = (words[0].lower(), *words[1:])
            readings[fold(token.text)][words] += count
    best = {text: counts.most_common(1)[0][0] for text, counts in readings.items()}
    return {text: list(words) for text, words in best.items() if words}


def _sentence_examples(sentences: list[list[str]]) -> Iterator[tuple[Candidate, bool]]:
    chunks = ["", *(chunk for sentence in sentences for chunk in sentence)]
    ends = set(accumulate(map(len, sentences)))
    for index in range(1, len(chunks) - 1):
        yield sentence_boundary(*chunks[index - 1 : index + 2]), index in ends


def _closed_up(sentences: Iterable[list[tuple[Token, ...]]]) -> Iterator[tuple[Candidate, bool]]:
    """A mark that stands alone would part from its word too. A sheet records no missing spaces."""
    for sentence in sentences:
        for word, mark in pairwise(map(_spelling, sentence)):
            if mark in _CLOSING_MARKS and word[-1].isalpha():
                candidates = dict(word_boundaries(word + mark, (), lambda _: False))
                yield candidates[len(word)], True


def _rows(tokens: Iterable[Token], first_id: int) -> Iterator[tuple[Row, bool]]:
    """A chunk's rows, and whether each is a word."""
    tokens = list(tokens)
    for count, (text, words) in enumerate(tokens, 1):
        misc = "SpaceAfter=No" if count < len(tokens) else "_"
        if len(words) > 1:
            yield [f"{first_id}-{first_id + len(words) - 1}", text, *"_______", misc], False
            misc = "_"
        for word in words:
            yield [str(first_id), word, *"_______", misc], True
            first_id += 1


def _is_wrapped(chunks: list[_Chunk], ends: list[bool]) -> bool:
    """Whether lines were broken at a margin: they are of one length, and end inside sentences."""
    widths: Counter[int] = Counter()
    for chunk in chunks:
        widths[chunk.line] += len(chunk.text) + 1
    gaps = zip(pairwise(chunks), ends, strict=False)
    breaks = [(left.line, end) for (left, right), end in gaps if right.line == left.line + 1]
    unfinished = [widths[line] for line, end in breaks if not end]
    if 2 * len(unfinished) <= len(breaks) or 10 * sum(ends) <= len(breaks):
        return False
    return median(unfinished) > 0.75 * max(widths.values())


@dataclass(frozen=True)
class Tokenizer:
    """Weights for three decisions, and word lists. Without any, it follows its defaults."""

    word_ends: dict[str, float] = field(default_factory=dict)
    multiword: dict[str, float] = field(default_factory=dict)
    sentence_ends: dict[str, float] = field(default_factory=dict)
    contractions: dict[str, list[str]] = field(default_factory=dict)
    clitics: frozenset[str] = frozenset()
    words: frozenset[str] = frozenset()

    def state(self) -> dict[str, Any]:
        """The tokenizer as JSON can hold it."""
        return vars(self) | {"clitics": sorted(self.clitics), "words": sorted(self.words)}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> "Tokenizer":
        """The tokenizer that gave this `state`. Damage raises `KeyError` or `TypeError`."""
        sets: dict[str, Any] = {name: frozenset(state[name]) for name in ("clitics", "words")}
        return cls(**{**state, **sets})

    def tokens(self, chunk: str) -> list[Token]:
        """The tokens of a stretch of text without spaces."""
        candidates = sorted(word_boundaries(chunk, self.clitics, self.words.__contains__))
        boundaries = [cut for cut in candidates if log_odds(self.word_ends, cut[1]) > 0]
        groups: list[list[str]] = [[]]
        start = 0
        for place, candidate in boundaries:
            groups[-1].append(chunk[start:place])
            if log_odds(self.multiword, candidate._replace(default=-1)) <= 0:
                groups.append([])
            start = place
        groups[-1].append(chunk[start:])
        return [self._token(pieces) for pieces in groups]

    def _token(self, pieces: list[str]) -> Token:
        text = "".join(pieces)
        if not (words := self.contractions.get(fold(text))):
            return Token(text, tuple(pieces))
        return Token(text, (words[0].capitalize() if text[0].isupper() else words[0], *words[1:]))

    def _sentence_ends(self, chunks: list[_Chunk]) -> list[int]:
        """The index after each sentence's last chunk."""
        texts = ["", *(chunk.text for chunk in chunks), ""]

        def odds(index: int) -> float:
            return log_odds(self.sentence_ends, sentence_boundary(*texts[index : index + 3]))

        gaps = range(len(chunks) - 1)
        marked = [bool(final_marks(texts[index + 1])) and odds(index) > 0 for index in gaps]
        marked.append(bool(final_marks(texts[-2])))
        step = 2 if _is_wrapped(chunks, marked) else 1
        ends = [i + 1 for i in gaps if marked[i] or chunks[i + 1].line >= chunks[i].line + step]
        ends.append(len(chunks))
        for start, end in pairwise([0, *ends]):
            if end - start > _LONG_STRETCH:
                ends += [i + 1 for i in range(start, end - 1) if odds(i) > _UNMARKED_END]
        return sorted(ends)

    def split(self, lines: Iterable[str], name: str) -> Iterator[Sentence]:
        """The sentences of a text, with `# text` and `SpaceAfter=No`. Messages call it `name`."""
        chunks = [
            _Chunk(text, space if space.strip(" \xa0") == "" and space else " ", number)
            for number, line in enumerate(lines, 1)
            for text, space in _CHUNK.findall(line.strip())
        ]
        if not chunks:
            return
        if lacks_spaces([chunk.text for chunk in chunks]):
            cause = "xling cannot find the words of a script without spaces; put spaces in first"
            raise InputError(name, chunks[0].line, cause)
        cached_tokens = cache(self.tokens)
        for number, (start, end) in enumerate(pairwise([0, *self._sentence_ends(chunks)]), 1):
            text = "".join(chunk.text + chunk.space for chunk in chunks[start:end]).rstrip()
            sentence = Sentence([f"# sent_id = {number}", f"# text = {text}"])
            if start == 0 or chunks[start].line > chunks[start - 1].line + 1:
                sentence.lines.insert(0, "# newpar")
            for chunk in chunks[start:end]:
                for row, is_word in _rows(cached_tokens(chunk.text), len(sentence.words) + 1):
                    sentence.lines.append(row)
                    if is_word:
                        sentence.words.append(row)
                        sentence.line_numbers.append(chunk.line)
            if len(sentence.words) > MAX_SENTENCE_LENGTH:
                raise too_long(name, chunks[start].line)
            yield sentence


def train_tokenizer(sentences: Iterable[Sentence]) -> Tokenizer:
    """Learn from the tokens and the `SpaceAfter=No` of corrected sentences."""
    spaced = [_chunks_of(sentence) for sentence in sentences if sentence.words]
    chunks = Counter(chunk for sentence in spaced for chunk in sentence)
    clitics = frozenset(
        clitic_of(left, right)
        for chunk in chunks
        if len(ends := _word_ends(chunk)) > 1
        for place, left, right, _ in letter_places(_spelling(chunk))
        if place in ends
    )
    words = Counter(word for chunk in chunks for word in _plain_words(chunk))
    word_ends, multiword = list(_closed_up(spaced)), []
    for chunk, count in chunks.items():
        ends, own = _word_ends(chunk), _plain_words(chunk)
        token_ends = set(accumulate(len(token.text) for token in chunk))

        # A new chunk will not be among the words either.
        def is_word(word: str, own: list[str] = own) -> bool:
            return words[word] > (word in own)

        for place, candidate in word_boundaries(_spelling(chunk), clitics, is_word):
            word_ends += [(candidate, place in ends)] * count
            if place in ends:
                multiword += [(candidate._replace(default=-1), place not in token_ends)] * count
    return Tokenizer(
        train_logistic(word_ends),
        train_logistic(multiword),
        train_logistic(_sentence_examples([list(map(_spelling, one)) for one in spaced])),
        _contractions(chunks),
        clitics,
        frozenset(words if clitics else ()),
    )
