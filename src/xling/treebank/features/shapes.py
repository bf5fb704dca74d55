"""What a word looks like in any script: its shape, and how it begins and ends."""

import unicodedata
from zlib import crc32

import numpy as np

from xling.archive import Array

# Model files depend on this order. Shape 0 is a word that is not known.
_MARKS = (
    ("ELLIPSIS",),
    ("QUESTION",),
    ("EXCLAMATION",),
    ("FULL STOP", "DANDA", "SOF PASUQ"),
    ("COMMA",),
    ("SEMICOLON",),
    ("COLON",),
    ("QUOTATION", "APOSTROPHE", "GRAVE"),
    ("LEFT", "OPEN"),
    ("RIGHT", "CLOS"),
    ("HYPHEN",),
    ("DASH",),
    ("SOLIDUS", "VERTICAL"),
)
_LOWER, _TITLE, _UPPER, _NUMBER, _WITH_DIGIT, _ENCLITIC, _PROCLITIC, _SYMBOL = range(1, 9)
_OPENING_QUOTE, _CLOSING_QUOTE, _FIRST_MARK = range(9, 12)
SHAPES = _FIRST_MARK + len(_MARKS)
_FIELDS = {"shape": (0, 8), "beginning": (8, 24), "ending": (32, 24)}
_LETTERS = 2


def _mark_shape(word: str) -> int:
    first = "…" if word.startswith("..") else "—" if word.startswith("--") else word[0]
    if first in "«„‚‹":
        return _OPENING_QUOTE
    if first in "»”›":
        return _CLOSING_QUOTE
    name = unicodedata.name(first, "")
    for index, parts in enumerate(_MARKS):
        if any(part in name for part in parts):
            return _FIRST_MARK + index
    return _SYMBOL


def _shape(word: str) -> int:
    has_digit = any(map(str.isdigit, word))
    if not any(map(str.isalpha, word)):
        return _NUMBER if has_digit else _mark_shape(word)
    if word[0] in "-=":
        return _ENCLITIC
    if word[-1] in "-=":
        return _PROCLITIC
    if has_digit:
        return _WITH_DIGIT
    if word[0].isupper():
        return _UPPER if len(word) > 1 and word.isupper() else _TITLE
    return _LOWER


def shape_id(word: str) -> int:
    """The word's shape and hashes of its first and last two letters, packed into one number."""
    if word in ("", "_"):
        return 0
    lower = word.lower()
    letters = "".join(filter(str.isalpha, unicodedata.normalize("NFC", lower))) or lower
    packed = _shape(word)
    for name, part in (("beginning", letters[:_LETTERS]), ("ending", letters[-_LETTERS:])):
        start, bits = _FIELDS[name]
        packed |= crc32(part.encode(errors="replace")) % (1 << bits) << start
    return packed


def without_capitals(shape_ids: Array) -> Array:
    """The shape_ids of the same words in lower case."""
    shapes = shape_field(shape_ids, "shape")
    return np.where((shapes == _TITLE) | (shapes == _UPPER), shape_ids - shapes + _LOWER, shape_ids)


def shape_field(shape_ids: Array, name: str) -> Array:
    """One field of shape ids: `shape`, `beginning` or `ending`."""
    start, bits = _FIELDS[name]
    return (shape_ids >> start) & ((1 << bits) - 1)
