"""Bytes to lines: gzip, byte-order marks, encodings and line ends are all settled here."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from xling.errors import InputError, XlingError
from xling.files import StrPath

_BLOCK = 1 << 18
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook; save the table as tab-separated text",
    b"\xd0\xcf\x11\xe0": "an Office file; save the table as tab-separated text",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
}
# No decoder yields a lone surrogate, so one marks undecodable bytes until their line is known.
_UNDECODABLE = "\udcff"
_NOT_TEXT = re.compile(f"[\0{_UNDECODABLE}]")
_REMEDY = "save it as UTF-8, or, for tagged text, name its encoding, as in --encoding cp1252"
codecs.register_error("xling-mark", lambda error: (_UNDECODABLE, error.end))


def open_bytes(path: StrPath, stack: ExitStack) -> Any:
    """Open a file for reading, unpacked if it is gzipped."""
    stream = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    if stream.peek(2)[:2] == b"\x1f\x8b":
        return stack.enter_context(gzip.GzipFile(fileobj=stream))
    return stream


def _detect_encoding(start: bytes, chosen: str | None) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if chosen:
        try:
            "".encode(chosen)
        except LookupError:
            raise XlingError(f"unknown encoding {chosen!r}; try cp1252 or latin-1") from None
        if codecs.lookup(chosen).name not in ("utf-16", "utf-32"):
            return chosen
    if start.count(0) > len(start) // 10:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def read_lines(
    path: StrPath, encoding: str | None = None, name: str | None = None
) -> Iterator[str]:
    """Yield a file's lines without their ends. Only LF, CRLF and CR end a line.

    `name` is what errors call the file.
    """
    name = name or str(path)
    count, rest = 0, ""
    try:
        with ExitStack() as stack:
            stream = open_bytes(path, stack)
            start = stream.peek(512)[:512]
            for magic, cause in _OTHER_FORMATS.items():
                if start.startswith(magic):
                    raise InputError(name, None, f"this is {cause}")
            encoding = _detect_encoding(start, encoding)
            text = stack.enter_context(io.TextIOWrapper(stream, encoding, "xling-mark"))
            while block := text.read(_BLOCK):
                if bad := _NOT_TEXT.search(block):
                    cause = (
                        f"not valid {encoding}; {_REMEDY}"
                        if bad.group() == _UNDECODABLE
                        else "holds a NUL byte, so it is not a text file"
                    )
                    raise InputError(name, count + block.count("\n", 0, bad.start()) + 1, cause)
                # Files that were joined with `cat` have a byte-order mark at each seam.
                block = (rest + block).removeprefix("\ufeff").replace("\n\ufeff", "\n")
                *lines, rest = block.split("\n")
                count += len(lines)
                yield from lines
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(name, count + 1, f"the gzip data is damaged: {error}") from None
    except UnicodeError as error:
        raise InputError(name, count + 1, f"cannot be read as {encoding}: {error}") from None
    if rest:
        yield rest
