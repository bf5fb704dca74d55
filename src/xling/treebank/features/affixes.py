"""A word and its affixes as hashes, so that corpora and models need no shared vocabulary."""

from hashlib import blake2b
from zlib import crc32

from xling.archive import Array

# The fields of a spelling id: where each starts, and how many bits it has.
_FIELDS = {
    "shape": (0, 3),
    "suffix1": (3, 8),
    "suffix2": (11, 12),
    "suffix3": (23, 16),
    "stem": (39, 24),
}
_STEM_LENGTH = 5
_NUMBER, _NO_LETTERS, _TITLE, _UPPER, _SHORT, _LONG = range(6)


def word_id(word: str) -> int:
    """A 63-bit hash of the lower-cased word."""
    digest = blake2b(word.lower().encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest) >> 1


def _shape(word: str) -> int:
    if word[:1].isdigit():
        return _NUMBER
    if not any(map(str.isalpha, word)):
        return _NO_LETTERS
    if word[0].isupper():
        return _UPPER if word.isupper() else _TITLE
    return _LONG if len(word) > 3 else _SHORT


def affix_id(word: str) -> int:
    """The word's shape, last one to three letters and first five, packed into one number."""
    lower = word.lower()
    packed = _shape(word)
    parts = (lower[-1:], lower[-2:], lower[-3:], lower[:_STEM_LENGTH])
    for (start, bits), part in zip(list(_FIELDS.values())[1:], parts, strict=True):
        packed |= crc32(part.encode(errors="replace")) % (1 << bits) << start
    return packed


def affix_field(affixes: Array, name: str) -> Array:
    """One field of spelling ids: `shape`, `suffix1`, `suffix2`, `suffix3` or `stem`."""
    start, bits = _FIELDS[name]
    return (affixes >> start) & ((1 << bits) - 1)
