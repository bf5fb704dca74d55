"""Lines that start with their names, as FLEx's interlinear view is copied: `Word`, `Lex. Gloss`."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, zip_longest

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of
from xling.treebank.formats.igt.lines.columns import seen_width
from xling.treebank.formats.igt.toolbox import Field, field_phrases
from xling.treebank.formats.source import Source

_LINE = re.compile(
    r"\s*(?:\(?(?P<number>\d[\d.]{0,8}[a-z]?)\)?(?:\s+|$))?"
    r"(?:(?P<prose>(?:Free|Lit\.|Note)(?: (?:Eng|Fra|Spa|Por|Rus|Ind)\b)?)(?:\t|: | (?![Tt]ransl))"
    r"|(?P<label>[^\t:]{1,30})(?:\t|:\s))?(?P<text>.*)",
    re.DOTALL,
)
# FLEx puts marks of direction around what it copies.
_DIRECTIONS = re.compile("[\u200e\u200f\u202a-\u202e]")
_SPOKEN, _ANALYSES = {"word", "text", "morph"}, {"gloss", "tag"}


def _parts(line: str) -> re.Match[str]:
    match = _LINE.match(_DIRECTIONS.sub("", line))
    assert match is not None
    return match


def recognise(source: Source) -> bool:
    """Most lines start with a field's usual name, some that of words and some of an analysis."""
    lines = [_parts(line) for _, line in source.rows]
    roles = [role_of(one["prose"] or one["label"] or "", short=False) for one in lines]
    has_both = not _SPOKEN.isdisjoint(roles) and not _ANALYSES.isdisjoint(roles)
    has_lines = any(len(one["text"].split()) > 1 for one in lines)
    # The words of a short CoNLL file may happen to be such names.
    is_conll = any("\t_\t" in line for _, line in source.rows)
    return has_both and has_lines and not is_conll and 2 * roles.count(None) < len(roles)


def _in_columns(fields: Sequence[Field]) -> list[str]:
    """The cells as padded lines; or just in order, if no word leaves room for its morphs."""
    texts = [field.text for field in fields]
    rows = [text.split("\t") for text in texts]
    spoken = [role_of(field.marker) in _SPOKEN for field in fields]
    if all(rows[0]) and len(rows[0]) < max(len(text.rstrip().split("\t")) for text in texts):
        return [line_of(text.rstrip().split("\t")) for text in texts]
    columns: list[list[str]] = []
    for cells in zip_longest(*rows, fillvalue=""):
        # A gloss may stand a cell or two to the right of its morph: `kudi`, ``, `take`, `.CMP`.
        if columns and any(spoken) and not any(compress(cells, spoken)):
            columns[-1] = [left + right for left, right in zip(columns[-1], cells, strict=True)]
        else:
            columns.append(list(cells))
    lines = [""] * len(rows)
    for column in columns:
        items = [line_of([cell]) if cell.strip() else "" for cell in column]
        width = max(map(seen_width, items)) + 2
        for index, item in enumerate(items):
            lines[index] += item + " " * (width - seen_width(item))
    return [line.rstrip() for line in lines]


def _bundles(source: Source) -> Iterator[list[Field]]:
    """The fields, in runs with no name twice."""
    bundle: dict[str, Field] = {}
    for number, line in source.lines():
        parts = _parts(line)
        name = (parts["prose"] or parts["label"] or "note").strip()
        # The same line again, in another writing system.
        if not parts["number"] and name == next(reversed(bundle), None):
            name += " 2"
        if parts["number"] or name in bundle:
            yield list(bundle.values())
            bundle = {"ref": Field(number, "ref", parts["number"])} if parts["number"] else {}
        if parts["text"].strip():
            bundle[name] = Field(number, name, parts["text"])
    yield list(bundle.values())


def _fields(source: Source) -> Iterator[Field]:
    def has_cells(field: Field) -> bool:
        return "\t" in field.text and role_of(field.marker) != "translation"

    for bundle in _bundles(source):
        in_cells = list(filter(has_cells, bundle))
        lines = _in_columns(in_cells) if in_cells else []
        for field, line in zip(in_cells, lines, strict=True):
            field.text = line
        yield from bundle


def read(source: Source) -> Iterator[Sentence]:
    """The names serve as Toolbox's markers."""
    return read_phrases(source, lambda: field_phrases(list(_fields(source)), source))
