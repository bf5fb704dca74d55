"""The one binary format: named arrays and a JSON header in an `.npz` file, with no pickle."""

import json
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from xling.errors import InputError
from xling.files import StrPath, atomic_write
from xling.version import __version__

Array = npt.NDArray[Any]
# The newest that can be read. A file gets the oldest that can hold it.
FORMAT_VERSION = 2
_HEADER = "__header__"


class Archive(NamedTuple):
    """What a file holds, what made it, and its arrays."""

    kind: str
    meta: dict[str, Any]
    arrays: dict[str, Array]


def save_archive(
    path: StrPath,
    kind: str,
    meta: Mapping[str, Any],
    arrays: Mapping[str, Array],
    *,
    compress: bool = False,
    version: int = 1,
) -> None:
    """Write atomically. Equal contents give equal bytes."""
    header = {"format": version, "kind": kind, "xling": __version__, "meta": dict(meta)}
    encoded = np.frombuffer(json.dumps(header, sort_keys=True).encode(), np.uint8)
    members: dict[str, Any] = {_HEADER: encoded, **arrays}
    with atomic_write(path) as stream:
        (np.savez_compressed if compress else np.savez)(stream, **members)


def load_archive(path: StrPath, kind: str | None = None) -> Archive:
    """Read a file, refusing one that is damaged, too new, or not of the given kind."""
    with open(path, "rb") as stream:
        try:
            if not zipfile.is_zipfile(stream):
                raise ValueError("it is not a complete .npz archive")
            stream.seek(0)
            with np.load(stream, allow_pickle=False) as members:
                if _HEADER not in members:
                    raise ValueError("it has no xling header")
                header = json.loads(members[_HEADER].tobytes())
                if header["format"] > FORMAT_VERSION:
                    raise InputError(
                        path,
                        None,
                        f"has format version {header['format']}, but xling {__version__} reads "
                        f"up to version {FORMAT_VERSION}; upgrade xling",
                    )
                arrays = {name: members[name] for name in members if name != _HEADER}
            archive = Archive(header["kind"], header["meta"], arrays)
        except (
            ValueError,
            KeyError,
            TypeError,
            EOFError,
            OSError,
            RuntimeError,
            zipfile.BadZipFile,
            zlib.error,
        ) as error:
            raise InputError(path, None, f"damaged, or not an xling file: {error}") from None
    if kind is not None and archive.kind != kind:
        raise InputError(path, None, f"holds {archive.kind!r}, but {kind!r} is needed here")
    return archive
