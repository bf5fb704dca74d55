"""Finding a treebank's words among an ELAN file's, when either may have changed since."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple
from unicodedata import normalize

from xling.treebank.conll import FORM, Sentence

# The share of their letters that a sentence and its place must have in common.
_LEAST_LIKENESS = 0.7
# Letters are compared in time that grows with the product of their numbers.
_MOST_LETTER_PAIRS = 4_000_000


class _Word(NamedTuple):
    sentence: int
    position: int
    letters: str


_Pairs = Iterator[tuple[_Word, _Word]]


class Match(NamedTuple):
    """Source words count through the file. Each word starts in the source word that `starts` has.

    `span` adds the source words that were joined to these, or removed from between them.
    """

    starts: list[int]
    span: range


def _words(sentences: Sequence[Sentence]) -> list[list[_Word]]:
    words, count = [], 0
    for index, sentence in enumerate(sentences):
        forms = ("".join(normalize("NFC", row[FORM]).split()) for row in sentence.words)
        words.append([_Word(index, n, form.casefold()) for n, form in enumerate(forms, count)])
        count += len(sentence.words)
    return words


def _turn(sentence: Sentence) -> tuple[str | None, str | None]:
    return sentence.comment("speaker_id"), sentence.comment("time_begin")


def _spelling(words: Sequence[_Word]) -> tuple[str, ...]:
    return tuple(word.letters for word in words)


def _blocks(old: Sequence[Hashable], new: Sequence[Hashable]) -> Iterator[tuple[slice, slice]]:
    """The stretches that are the same in both, and those that stand for each other."""
    for kind, *ends in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind in ("equal", "replace"):
            yield slice(*ends[:2]), slice(*ends[2:])


def _letters(words: Sequence[_Word]) -> str:
    return "".join(_spelling(words))


def _joined(sentences: Sequence[list[_Word]]) -> list[_Word]:
    return [word for words in sentences for word in words]


def _by_letters(ours: list[_Word], theirs: list[_Word]) -> _Pairs:
    left, right = ([word for word in words for _ in word.letters] for words in (ours, theirs))
    if _letters(ours) == _letters(theirs):
        yield from zip(left, right, strict=True)
    elif len(left) * len(right) <= _MOST_LETTER_PAIRS:
        for here, there in _blocks(_letters(ours), _letters(theirs)):
            own, other = left[here], right[there]
            # Respelt letters are paired in proportion.
            yield from ((word, other[n * len(other) // len(own)]) for n, word in enumerate(own))


def _by_words(ours: list[_Word], theirs: list[_Word]) -> _Pairs:
    if _letters(ours) == _letters(theirs):
        yield from _by_letters(ours, theirs)
        return
    for here, there in _blocks(_spelling(ours), _spelling(theirs)):
        yield from _by_letters(ours[here], theirs[there])


def _by_sentences(ours: list[list[_Word]], theirs: list[list[_Word]]) -> _Pairs:
    if _letters(_joined(ours)) == _letters(_joined(theirs)):
        yield from _by_letters(_joined(ours), _joined(theirs))
        return
    for here, there in _blocks([*map(_spelling, ours)], [*map(_spelling, theirs)]):
        yield from _by_words(_joined(ours[here]), _joined(theirs[there]))


def _pairs(treebank: Sequence[Sentence], source: Sequence[Sentence]) -> _Pairs:
    """Words that correspond. Speaker and time come first, since people repeat themselves."""
    ours, theirs = _words(treebank), _words(source)
    unchanged = defaultdict[Hashable, deque[int]](deque)
    for index, sentence in enumerate(source):
        unchanged[_turn(sentence), _spelling(theirs[index])].append(index)
    changed = []
    for sentence, words in zip(treebank, ours, strict=True):
        same = unchanged[_turn(sentence), _spelling(words)]
        if same and sentence.comment("time_begin"):
            yield from zip(words, theirs[same.popleft()], strict=True)
        else:
            changed.append(words)
    unclaimed = sorted(index for indexes in unchanged.values() for index in indexes)
    yield from _by_sentences(changed, [theirs[index] for index in unclaimed])


def _is_alike(letters: str, start: int, end: int, other: str) -> bool:
    """Whether `letters[start:end]` is like `other`, or a piece that was split from it."""
    own, around = letters[start:end], letters[max(end - len(other), 0) : start + len(other)]
    if own in other and other in around:
        return True
    matcher = SequenceMatcher(None, own, other, autojunk=False)
    return matcher.real_quick_ratio() >= _LEAST_LIKENESS and matcher.ratio() >= _LEAST_LIKENESS


def _place(found: list[list[int]]) -> Match | None:
    """From the source words that each word has letters of."""
    if not (touched := [position for positions in found for position in positions]):
        return None
    span = range(min(touched), max(touched) + 1)
    # A word that the source lacks goes with the one before it.
    starts = [span.start]
    for positions in found:
        starts.append(positions[0] if positions else starts[-1])
    return Match(starts[1:], span)


def match(treebank: Sequence[Sentence], source: Sequence[Sentence]) -> Iterator[Match | None]:
    """Where each sentence of the treebank is in the source, or None if it is not there."""
    partners = defaultdict[int, list[int]](list)
    for word, partner in _pairs(treebank, source):
        partners[word.position].append(partner.position)
    ours, theirs = _words(treebank), _joined(_words(source))
    letters, end = _letters(_joined(ours)), 0
    for sentence, words in zip(treebank, ours, strict=True):
        start, end = end, end + len(_letters(words))
        place = _place([partners[word.position] for word in words])
        there = theirs[place.span.start : place.span.stop] if place else []
        turns = {_turn(source[word.sentence]) for word in there}
        is_same_turn = sentence.comment("time_begin") and turns == {_turn(sentence)}
        yield place if is_same_turn or _is_alike(letters, start, end, _letters(there)) else None
