"""Telling an export that is as we wrote it from one that its user has worked on since."""

import hashlib
import re

_SEAL = re.compile(r"<!-- xling export ([0-9a-f]{16}) -->\s*\Z")


def _digest(text: str) -> str:
    # A reader may have dropped a byte-order mark, and changed the line ends.
    return hashlib.sha256("".join(text.lstrip("\ufeff").split()).encode()).hexdigest()[:16]


def sealed(text: str) -> str:
    """The document with a checksum after its root. ELAN drops it on saving."""
    bare = _SEAL.sub("", text)
    return f"{bare}<!-- xling export {_digest(bare)} -->"


def is_untouched(text: str) -> bool:
    """Whether the document has a checksum, and a true one."""
    seal = _SEAL.search(text)
    return seal is not None and seal[1] == _digest(text[: seal.start()])
