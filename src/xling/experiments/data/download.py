"""Fetching a treebank file, and checking it against its checksum."""

import gzip
import sys
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

from urllib3.exceptions import InvalidHeader, MaxRetryError
from urllib3.util import Retry

from xling.errors import InputError, XlingError
from xling.experiments.data.checksum import blob_checksum
from xling.files import StrPath, atomic_write

ADVICE = (
    "Set XLING_TREEBANKS, or `--config treebanks=FOLDER`, to a folder that has the treebanks; "
    "or run the offline sample with `--config collection=sample`."
)
_BLOCK = 1 << 18
_SECONDS_BETWEEN_REPORTS = 5
# Without `Retry-After`, the pauses double. Together they outlast a limit that resets each hour.
_TRIES_WHEN_BUSY = 20
_LONGEST_PAUSE = 300
Report = Callable[[str], object]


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


def _fetch(url: str, report: Report) -> bytes:
    content, last_report = bytearray(), time.monotonic()
    with urlopen(url, timeout=30) as response:
        size = int(response.headers.get("Content-Length") or 0)
        while block := response.read(_BLOCK):
            content += block
            if time.monotonic() - last_report > _SECONDS_BETWEEN_REPORTS:
                last_report = time.monotonic()
                report(
                    f"{len(content) / 1e6:.1f} MB"
                    + (f" ({len(content) / size:.0%})" if size else "")
                )
    if len(content) < size:
        raise IncompleteRead(b"", size - len(content))
    return bytes(content)


def _fetch_patiently(url: str, attempts: int, pause: float, report: Report) -> bytes:
    """A fault is tried `attempts` times. A server that asks for time gets it, and more tries."""
    faulty = Retry(total=attempts - 1, backoff_factor=pause)
    busy = Retry(total=_TRIES_WHEN_BUSY, backoff_factor=2 * pause, backoff_max=_LONGEST_PAUSE)
    while True:
        try:
            return _fetch(url, report)
        except (OSError, HTTPException) as error:
            failure = XlingError(f"cannot download {url}: {error}.\n{ADVICE}")
            status, asked = None, None
            if isinstance(error, HTTPError):
                status = error.code
                with suppress(InvalidHeader):
                    asked = busy.parse_retry_after(error.headers.get("Retry-After", "never"))
            try:
                if status == HTTPStatus.TOO_MANY_REQUESTS or asked is not None:
                    busy = busy.increment(error=error)
                    seconds = asked or max(pause, busy.get_backoff_time())
                elif status is None or status >= 500 or status == HTTPStatus.REQUEST_TIMEOUT:
                    faulty = faulty.increment(error=error)
                    seconds = max(pause, faulty.get_backoff_time())
                else:
                    raise failure from None
            except MaxRetryError:
                raise failure from None
            report(f"{error}; trying again in {seconds:.0f} s")
            time.sleep(seconds)


def _unpacked(content: bytes, url: str) -> bytes:
    try:
        return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(url, None, f"the gzip data is damaged: {error}") from None


def download(
    url: str,
    path: StrPath,
    checksum: str,
    attempts: int = 4,
    pause: float = 1.0,
    *,
    announce_end: bool = True,
) -> None:
    """Write `path` only once the whole file has arrived with the right checksum.

    A gzipped file stays so, and its checksum is that of its unpacked content.
    Waits, and the progress of a slow transfer, go to standard error.
    """

    def report(message: str) -> None:
        print(f"{Path(path).name}: {message}", file=sys.stderr, flush=True)

    content = _fetch_patiently(url, attempts, pause, report)
    if announce_end:
        report(f"{len(content) / 1e6:.1f} MB (100%)")
    if checksum and (found := blob_checksum(_unpacked(content, url))) != checksum:
        raise InputError(
            url, None, f"wrong checksum: the sheet says {checksum}, but it has {found}"
        )
    with atomic_write(path) as stream:
        stream.write(content)
