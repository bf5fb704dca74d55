"""What a field's values look like: tags, glosses, or another spelling of the words."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypeVar

from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.formats.source import TagLookup
from xling.treebank.tagsets.ud import NOUN, VERB, tag_id

TAGGED_SHARE = 0.5
_LABELLED_SHARE, _LEXICAL_SHARE = 0.15, 0.25
_SAME_SPELLING = 0.4
_SAMPLED = 1000
_T = TypeVar("_T")


def is_punctuation(form: str) -> bool:
    """Whether the word has nothing but punctuation."""
    return bool(form) and all(unicodedata.category(letter)[0] == "P" for letter in form)


def is_uncapitalised(letter: str) -> bool:
    """Whether it is a small letter, or one of a script that has no capitals."""
    return letter.isalpha() and not letter.isupper()


def evenly(items: Sequence[_T], most: int = _SAMPLED) -> Sequence[_T]:
    """At most so many of the items, from the first to the last."""
    return items[:: len(items) // most + 1]


def filled(values: Iterable[str]) -> int:
    """How many of the values are not empty."""
    return sum(value not in ("", "_") for value in values)


def is_constant(values: Sequence[str]) -> bool:
    """Whether there are several values, all the same."""
    return filled(values) > 2 and len(set(values) - {""}) == 1


def tag_share(values: Iterable[str], lookup: TagLookup = tag_id) -> float:
    """The share of known tags among the values that have a letter and are no affixes."""
    words = [value for value in values if value[:1].isalnum() and value[-1] not in "-="]
    stated = [word.strip() for word in words if word != "NA"]
    return sum(lookup(word) is not None for word in stated) / max(len(stated), 1)


def are_surely_tags(values: Sequence[str], lookup: TagLookup) -> bool:
    """Whether they are tags whatever their name: glosses such as `DEM` have no nouns or verbs."""
    return tag_share(values, lookup) > 0.8 and {NOUN, VERB} <= set(map(lookup, set(values)))


@lru_cache(1 << 14)
def has_label(value: str) -> bool:
    """Whether it has a well-known label. `-m` may be a suffix, and `du` a word, of any language."""
    gloss = parse_gloss(value)
    return any(
        any(label.category for label in part.labels)
        and (len(part.text) > 2 or (part.text.isupper() and len(gloss.text) > 1))
        for part in gloss.parts
    )


def label_share(values: Iterable[str]) -> float:
    """The share of the values that have a Leipzig label, among those that are no punctuation."""
    words = [value for value in values if value and not is_punctuation(value)]
    return sum(map(has_label, words)) / max(len(words), 1)


def are_glosses(values: Sequence[str]) -> bool:
    """Whether they mix Leipzig labels and words. Tags and features have labels alone."""
    glosses = [parse_gloss(value) for value in values if value and "=" not in value[1:-1]]
    lexical = sum(any(map(is_uncapitalised, word)) for one in glosses for word in one.words[:1])
    return label_share(values) >= _LABELLED_SHARE and lexical >= _LEXICAL_SHARE * len(glosses) > 0


def letters(text: str) -> str:
    """The text's letters and digits, in lower case and without accents."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFD", text.lower()))


def _bigrams(text: str) -> set[tuple[str, str]]:
    return set(pairwise(f" {letters(text[:200])}"))


def resemble(first: Iterable[str], second: Iterable[str]) -> bool:
    """Whether the two spell the same words, value by value, as a text and its morphs do."""
    pairs = [(_bigrams(a), _bigrams(b)) for a, b in zip(first, second, strict=False)]
    shares = [len(a & b) / ((len(a) + len(b)) / 2) for a, b in pairs if a and b]
    return sum(shares) > _SAME_SPELLING * len(shares)
