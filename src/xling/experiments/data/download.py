"""Fetching a treebank file, and checking it against its checksum."""

import hashlib
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

from xling.errors import InputError, XlingError
from xling.files import StrPath, atomic_write
from xling.treebank.lines import open_bytes

ADVICE = (
    "Set XLING_TREEBANKS, or `--config treebanks=FOLDER`, to a folder that has the treebanks; "
    "or run the offline sample with `--config collection=sample`."
)
_BLOCK = 1 << 18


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


def check_reachable(url: str, timeout: float = 4.0) -> None:
    """Fail at once, with advice, if the server cannot be reached at all."""
    try:
        urlopen(url, timeout=timeout).close()
    except HTTPError:
        return
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        raise XlingError(
            f"treebanks are missing, and {url} cannot be reached ({cause}).\n{ADVICE}"
        ) from None


def _fetch(url: str, report: Callable[[str], object]) -> bytes:
    content, last_report = bytearray(), time.monotonic()
    with urlopen(url, timeout=30) as response:
        size = int(response.headers.get("Content-Length") or 0)
        while block := response.read(_BLOCK):
            content += block
            if time.monotonic() - last_report > 1 or len(content) == size:
                last_report = time.monotonic()
                report(
                    f"{len(content) / 1e6:.1f} MB"
                    + (f" ({len(content) / size:.0%})" if size else "")
                )
    if len(content) < size:
        raise IncompleteRead(b"", size - len(content))
    return bytes(content)


def download(url: str, path: StrPath, checksum: str, attempts: int = 4, pause: float = 1.0) -> None:
    """Write `path` only once the whole file has arrived with the right checksum."""

    def report(message: str) -> None:
        print(f"{Path(path).name}: {message}", file=sys.stderr, flush=True)

    for attempt in range(1, attempts + 1):
        try:
            content = _fetch(url, report)
            break
        except (OSError, HTTPException) as error:
            final = (
                isinstance(error, HTTPError) and error.code < 500 and error.code not in (408, 429)
            )
            if final or attempt == attempts:
                raise XlingError(f"cannot download {url}: {error}.\n{ADVICE}") from None
            report(f"{error}; trying again")
            time.sleep(pause * 2 ** (attempt - 1))
    if checksum and (found := blob_checksum(content)) != checksum:
        raise InputError(
            url, None, f"wrong checksum: the sheet says {checksum}, but it has {found}"
        )
    with atomic_write(path) as stream:
        stream.write(content)
