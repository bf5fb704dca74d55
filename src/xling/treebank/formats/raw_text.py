"""Running text without tags. It is read only where something is at hand to split and tag it."""

import re
from collections.abc import Iterator

from xling.treebank.conll import Sentence
from xling.treebank.formats import word_tag
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import BLANK, Source

# A line of a table: cells between tabs, or between commas or semicolons with no space after them.
_CELLS = re.compile(r".*\t.*|[^ ]*[^ ,;][,;][^ ]+")


def recognise(source: Source) -> bool:
    """Lines that are neither a table's nor tagged."""
    if source.split is None or root_name(source) or word_tag.is_surely_meant(source):
        return False
    tabular = sum(bool(_CELLS.fullmatch(line.strip(BLANK))) for _, line in source.rows)
    return 2 * tabular <= len(source.rows)


def read(source: Source) -> Iterator[Sentence]:
    """The sentences, as the tokenizer finds them."""
    assert source.split is not None
    return source.split((line for _, line in source.lines()), source.name)
