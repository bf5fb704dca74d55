"""Git's checksum of a treebank file."""

import hashlib
from contextlib import ExitStack

from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.io.encodings import open_bytes


def blob_checksum(content: bytes) -> str:
    """The SHA-1 that git gives a file with this content."""
    return hashlib.sha1(b"blob %d\0" % len(content) + content, usedforsecurity=False).hexdigest()


def file_checksum(path: StrPath, expected: str = "") -> str:
    """The checksum of the unpacked file, which must equal `expected` if that is given."""
    with ExitStack() as stack:
        found = blob_checksum(open_bytes(path, stack).read())
    if expected and found != expected:
        raise InputError(
            path,
            None,
            f"wrong checksum: the sheet says {expected}, but the file has {found}. Replace the "
            "file; or, if you changed it on purpose, update or empty its checksum in the sheet",
        )
    return found
