"""Bytes to lines: gzip, byte-order marks, encodings and line ends are all settled here."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import chain, islice
from typing import Any

from xling.errors import InputError, XlingError
from xling.files import StrPath

_BLOCK = 1 << 18
_BYTES_TRIED, _FEW_BYTES = 1 << 24, 10
_LINES_SHOWN = 5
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
_REMEDY = "save it as UTF-8, or, for a text or lexicon, name its encoding, as in --encoding cp1252"
# The name for UTF-8 in which each stray byte becomes `REPLACEMENT`.
WITH_STRAYS = "utf-8-replace"
# UD's validator refuses Unicode's own mark for a lost character, so this one stands for it.
REPLACEMENT, UNICODE_REPLACEMENT = "□", "\ufffd"
_LEGACY = "cp1252"
codecs.register_error("xling-mark", lambda error: (_UNDECODABLE, error.end))
codecs.register_error("xling-replace", lambda error: (REPLACEMENT, error.end))


class EncodingError(InputError):
    """Bytes that cannot be decoded. `lines` has the first few lines with such, by their numbers.

    `encoding` is the one to try next. `has_strays` says that the rest of the file is UTF-8.
    """

    def __init__(
        self,
        path: StrPath,
        line: int | None,
        cause: str,
        lines: Mapping[int, str] | None = None,
        has_strays: bool = False,
    ) -> None:
        super().__init__(path, line, cause)
        self.lines, self.has_strays = dict(lines or {}), has_strays
        self.encoding = WITH_STRAYS if has_strays else _LEGACY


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


def detect_encoding(start: bytes, chosen: str | None) -> str:
    """The encoding of a file that starts so, where the user may have `chosen` one."""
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


def first_lines(numbers: Iterable[int]) -> str:
    """The first few numbers, as in `lines 3, 7, 8, …`."""
    shown = [str(number) for number in islice(numbers, _LINES_SHOWN + 1)]
    shown[_LINES_SHOWN:] = ["…"] * (len(shown) - _LINES_SHOWN)
    return f"line{'s' * (len(shown) > 1)} {', '.join(shown)}"


def _undecodable(path: StrPath, encoding: str, name: str) -> EncodingError:
    """Look at the whole file, to tell a few stray bytes in UTF-8 from another encoding."""
    lines: dict[int, str] = {}
    bad = good = 0
    with ExitStack() as stack:
        text = io.TextIOWrapper(open_bytes(path, stack), encoding, "xling-mark")
        for number, line in enumerate(stack.enter_context(text), 1):
            marks = line.count(_UNDECODABLE)
            bad += marks
            good += len(line) - len(line.encode("ascii", "ignore")) - marks
            if marks and len(lines) <= _LINES_SHOWN:
                lines[number] = line.rstrip("\n").replace(_UNDECODABLE, REPLACEMENT)
    has_strays = codecs.lookup(encoding).name == "utf-8" and (good >= bad or not _is_legacy(path))
    remedy = _REMEDY
    if has_strays:
        remedy = (
            f"the file has {bad} stray byte{'s' * (bad > 1)}, in {first_lines(lines)}. Retype "
            f"those places, or give --encoding {WITH_STRAYS} to mark each with {REPLACEMENT}"
        )
    cause = f"not valid {encoding}; {remedy}"
    return EncodingError(name, next(iter(lines), None), cause, lines, has_strays)


def _is_legacy(path: StrPath) -> bool:
    """Whether the file may be in a code page: it fits the usual one, or has many such bytes."""
    with ExitStack() as stack:
        content = open_bytes(path, stack).read(_BYTES_TRIED)
    beyond_ascii = len(content) - len(content.decode("ascii", "ignore"))
    return beyond_ascii > _FEW_BYTES or UNICODE_REPLACEMENT not in content.decode(
        _LEGACY, "replace"
    )


def read_blocks(
    path: StrPath, encoding: str | None = None, name: str | None = None, *, keep_cr: bool = False
) -> Iterator[str]:
    """Yield a file's text in pieces, with LF for CRLF and CR unless `keep_cr`.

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
            errors = "xling-replace" if encoding == WITH_STRAYS else "xling-mark"
            encoding = detect_encoding(start, "utf-8" if encoding == WITH_STRAYS else encoding)
            newline = "\n" if keep_cr else None
            text = stack.enter_context(io.TextIOWrapper(stream, encoding, errors, newline))
            while block := text.read(_BLOCK):
                if ("\0" in block or _UNDECODABLE in block) and (bad := _NOT_TEXT.search(block)):
                    if bad.group() == _UNDECODABLE:
                        raise _undecodable(path, encoding, name)
                    cause = "holds a NUL byte, so it is not a text file"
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
