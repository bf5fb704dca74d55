"""ELAN's XML, written as text, so that the rest of a user's file keeps its bytes."""

import re
from collections.abc import Iterable
from html import escape

from xling.export.example import printable

ASSOCIATION, SUBDIVISION = "Symbolic_Association", "Symbolic_Subdivision"
_UNPARSED = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>", re.DOTALL)
_INDENT = "    "


def element(name: str, children: Iterable[str] = (), **attributes: str | None) -> list[str]:
    """The lines of an element around its children's. An empty attribute is left out."""
    pairs = [f'{key.upper()}="{escape(value)}"' for key, value in attributes.items() if value]
    opening, inner = " ".join([name, *pairs]), [_INDENT + line for line in children]
    return [f"<{opening}>", *inner, f"</{name}>"] if inner else [f"<{opening}/>"]


def annotation(kind: str, value: str, **attributes: str | None) -> list[str]:
    """`kind` is `REF` or `ALIGNABLE`."""
    text = f"<ANNOTATION_VALUE>{escape(printable(value), quote=False)}</ANNOTATION_VALUE>"
    return element("ANNOTATION", element(f"{kind}_ANNOTATION", [text], **attributes))


def tier_type(name: str, constraint: str | None) -> list[str]:
    """Without a constraint, the type of a tier that has times of its own."""
    return element(
        "LINGUISTIC_TYPE",
        constraints=constraint,
        graphic_references="false",
        linguistic_type_id=name,
        time_alignable="false" if constraint else "true",
    )


def spans(text: str, *names: str) -> list[tuple[int, int]]:
    """Where the elements of these names are in well-formed XML, with the space before each."""
    masked = _UNPARSED.sub(lambda found: "_" * len(found[0]), text)
    attributes = r"""(?:\s+[^\s=>]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*"""
    pattern = rf"(?<!\s)\s*+<({'|'.join(names)}){attributes}(?:/>|>.*?</\1\s*>)"
    return [found.span() for found in re.finditer(pattern, masked, re.DOTALL)]


def insert_after(text: str, names: tuple[str, ...], lines: list[str]) -> str:
    """Put the lines after the last element of these names, with the file's own line ends."""
    end = spans(text, *names)[-1][1]
    start_of_line = ("\r\n" if "\r\n" in text else "\n") + _INDENT
    return text[:end] + "".join(start_of_line + line for line in lines) + text[end:]
