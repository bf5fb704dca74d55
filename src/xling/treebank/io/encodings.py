"""Bytes to lines: gzip, byte-order marks, encodings and line ends are all settled here."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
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
    b"PK\x03\x04": "a zip archive or a workbook, where text is needed",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as .xlsx or CSV",
    b"%PDF-": "a PDF, where text is needed",
    b"{\\rtf": "rich text (RTF); save it as plain text",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
}
# No decoder yields a lone surrogate, so one marks undecodable bytes until their line is known.
_UNDECODABLE = "\udcff"
_NOT_TEXT = re.compile(f"[\0{_UNDECODABLE}]")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_REMEDY = "save it as UTF-8, or, for tagged text, name its encoding, as in --encoding cp1252"
codecs.register_error("xling-mark", lambda error: (_UNDECODABLE, error.end))


def open_bytes(path: StrPath, stack: ExitStack) -> Any:
    """Open a file for reading, unpacked if it is gzipped."""
    stream = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    if stream.peek(2)[:2] == b"\x1f\x8b":
        return stack.enter_context(gzip.GzipFile(fileobj=stream))
    return stream


def _is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, UnicodeError):
        return False
    return True


def _detect_encoding(start: bytes, chosen: str | None) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if chosen:
        if not _is_encoding(chosen):
            raise XlingError(f"unknown encoding {chosen!r}; try cp1252 or latin-1")
        if codecs.lookup(chosen).name not in ("utf-16", "utf-32"):
            return chosen
    if start.count(0) > len(start) // 10:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    declared = match[1].decode() if (match := _DECLARED.match(start)) else ""
    return declared if _is_encoding(declared) and "utf" not in declared.lower() else "utf-8"


def read_blocks(
    path: StrPath, encoding: str | None = None, name: str | None = None
) -> Iterator[str]:
    """Yield a file's text in pieces, with LF for CRLF and CR.

    `name` is what errors call the file.
    """
    name = name or str(path)
    count = 0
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
                if ("\0" in block or _UNDECODABLE in block) and (bad := _NOT_TEXT.search(block)):
                    cause = (
                        f"not valid {encoding}; {_REMEDY}"
                        if bad.group() == _UNDECODABLE
                        else "holds a NUL byte, so it is not a text file"
                    )
                    raise InputError(name, count + block.count("\n", 0, bad.start()) + 1, cause)
                count += block.count("\n")
                yield block
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(name, count + 1, f"the gzip data is damaged: {error}") from None
    except UnicodeError as error:
        raise InputError(name, count + 1, f"cannot be read as {encoding}: {error}") from None


def split_blocks(blocks: Iterable[str], end: str = "\n") -> Iterator[list[str]]:
    """Yield the text in lists of the pieces that `end` closes: lines, or paragraphs."""
    unfinished: list[str] = []
    for block in chain(blocks, [""]):
        unfinished.append(block)
        if end in block or not block:
            # Files that were joined with `cat` have a byte-order mark at each seam.
            text = "".join(unfinished)
            if "\ufeff" in text:
                text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
            *pieces, rest = text.split(end)
            unfinished = [rest]
            yield pieces
    if unfinished[0]:
        yield unfinished


def split_lines(blocks: Iterable[str]) -> Iterator[str]:
    """Yield the lines of the text without their ends."""
    return chain.from_iterable(split_blocks(blocks))


def read_lines(
    path: StrPath, encoding: str | None = None, name: str | None = None
) -> Iterator[str]:
    """Yield a file's lines without their ends. Only LF, CRLF and CR end a line."""
    return split_lines(read_blocks(path, encoding, name))
