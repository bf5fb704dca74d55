"""XML as a stream of small trees, with no entities, nothing external, and a limit on depth."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from xling.treebank.formats.source import Source

# FLEx's files are 11 elements deep, and ELAN's 5.
MAX_DEPTH = 200
_PROLOGUE = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+", re.DOTALL
)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)(?=[\s>/])")


@dataclass(slots=True)
class Element:
    """An element, without its namespace. `text` is all the text that stands directly in it.

    `untrimmed` is the same with the white space at its ends.
    """

    name: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)
    untrimmed: str = ""

    def named(self, name: str) -> list["Element"]:
        """Its own children of this name."""
        return [child for child in self.children if child.name == name]

    def find(self, name: str) -> Iterator["Element"]:
        """The outermost elements of this name inside it."""
        for child in self.children:
            if child.name == name:
                yield child
            elif child.children:
                yield from child.find(name)


# An element, and those around it, outermost first.
Placed = tuple[Element, tuple[Element, ...]]


def root_name(source: Source) -> str | None:
    """The name of the root element, if the file looks like XML."""
    prologue = _PROLOGUE.match(source.opening)
    root = _ROOT.match(source.opening, prologue.end() if prologue else 0)
    return root[1] if root and ("<?xml" in source.opening or "</" in source.opening) else None


class _Builder:
    def __init__(self, source: Source, wanted: Container[str], inline: Container[str]) -> None:
        from defusedxml.ElementTree import DefusedXMLParser

        self.parser = DefusedXMLParser(target=self)
        self.finished: list[Placed] = []
        self._source, self._wanted, self._inline = source, wanted, inline
        self._expat = self.parser.parser
        self._open: list[Element] = []
        self._texts: list[list[str]] = [[]]
        self._since_last_tag = 0

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) == MAX_DEPTH:
            cause = f"the XML is nested more than {MAX_DEPTH} deep, which is the limit"
            raise self._source.error(self.line, cause)
        self._open.append(Element(name.rpartition("}")[2], attributes, self.line))
        if self._since_last_tag and self._open[-1].name in self._inline:
            before = "".join(self._texts[-1][-self._since_last_tag :])
            # Indentation is no part of the text.
            if before.isspace() and "\n" in before:
                del self._texts[-1][-self._since_last_tag :]
        self._texts.append([])
        self._since_last_tag = 0

    def data(self, text: str) -> None:
        self._texts[-1].append(text)
        self._since_last_tag += 1

    def end(self, name: str) -> None:
        element = self._open.pop()
        element.untrimmed = "".join(self._texts.pop())
        element.text = element.untrimmed.strip()
        self._since_last_tag = 0
        if element.name in self._inline:
            self._texts[-1].append(element.untrimmed)
        elif element.name in self._wanted:
            self.finished.append((element, tuple(self._open)))
        elif self._open:
            self._open[-1].children.append(element)

    def close(self) -> None:
        pass


def read_elements(
    source: Source, wanted: Container[str], inline: Container[str] = ()
) -> Iterator[Placed]:
    """Each element with one of these names, as it closes. It is left out of its parent.

    The text of `inline` elements is part of their parent's.
    """
    from xml.etree.ElementTree import ParseError
    from xml.parsers.expat import ErrorString

    from defusedxml import DefusedXmlException

    builder = _Builder(source, wanted, inline)
    try:
        for index, block in enumerate(source.blocks()):
            # An editor may leave empty lines above the declaration, which XML forbids.
            builder.parser.feed(
                block if index else re.sub(r"^[\s\ufeff]*(<\?xml.*?>)?", _breaks, block)
            )
            yield from builder.finished
            builder.finished.clear()
        builder.parser.close()
    except DefusedXmlException:
        cause = "the XML declares entities, which xling does not expand; export the file again"
        raise source.error(builder.line, cause) from None
    except ParseError as error:
        cause = (
            ErrorString(error.code) if isinstance(getattr(error, "code", None), int) else str(error)
        )
        raise source.error(builder.line, f"the XML is damaged or cut short: {cause}") from None
    yield from builder.finished


def _breaks(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")
