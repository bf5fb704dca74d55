"""Reading a lexicon: a LIFT export, a workbook, or a table of words and their tags."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from xling.errors import InputError
from xling.files import StrPath
from xling.tagging.lexicon import Lexicon
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.field_values import tag_share
from xling.treebank.formats.safe_xml import Element, read_elements, root_name
from xling.treebank.formats.source import Source, is_comment
from xling.treebank.formats.tables import workbook
from xling.treebank.formats.tables.delimited import Cells, split_rows
from xling.treebank.io.encodings import WITH_STRAYS, read_blocks
from xling.treebank.tagsets.tag_map import TagMap
from xling.treebank.tagsets.tag_reader import TagReader, first_few

_LOG = logging.getLogger("xling")
_SEPARATORS = "\t;, "
_TAG_SEPARATORS = re.compile("[,;/|]")
_EXPECTED = "expected a LIFT file, or a table with a column of words and one of their tags"


class _Entry(NamedTuple):
    line: int
    word: str
    tag: str


def _categories(sense: Element) -> Iterator[Element]:
    """Those of an entry's senses. A reversal's is that of a word in another language."""
    yield from sense.named("grammatical-info")
    for part in sense.children:
        if part.name in ("sense", "subsense"):
            yield from _categories(part)


def _main_entries(entry: Element) -> list[str]:
    """The ids of the entries or senses of which this is a variant."""
    return [
        relation.attributes.get("ref", "")
        for relation in entry.named("relation")
        if "variant" in relation.attributes.get("type", "").lower()
        or any(one.attributes.get("name") == "variant-type" for one in relation.named("trait"))
    ]


def _lift_entries(source: Source) -> Iterator[_Entry]:
    by_id: dict[str | None, list[tuple[int, str]]] = {}
    words: list[tuple[list[str], list[tuple[int, str]], list[str]]] = []
    for entry, _ in read_elements(source, {"entry"}, inline={"span"}):
        traits = (trait.attributes for trait in entry.named("trait"))
        kinds = [trait.get("value", "") for trait in traits if trait.get("name") == "morph-type"]
        if "dateDeleted" in entry.attributes or any("fix" in kind for kind in kinds):
            continue
        spellings = [
            text.text
            for part in entry.children
            if part.name in ("lexical-unit", "citation", "variant")
            for form in part.named("form")
            for text in form.find("text")
        ]
        for part in (*entry.named("sense"), entry):
            tags = [(one.line, one.attributes.get("value", "")) for one in _categories(part)]
            by_id |= {
                part.attributes[key]: tags for key in ("id", "guid") if key in part.attributes
            }
        words.append((spellings, tags, _main_entries(entry)))
    for spellings, tags, mains in words:
        for line, tag in tags or [one for main in mains for one in by_id.get(main, ())]:
            yield from (_Entry(line, word, tag) for word in spellings)


def _word_column(header: list[str], rows: list[Cells], tag: int, has_names: bool) -> int:
    """The first column that is neither of numbers, nor named for something else."""
    others = [column for column in range(len(header)) if column != tag]
    return min(
        others,
        key=lambda column: (
            not any(letter.isalpha() for _, cells in rows for letter in cells[column]),
            has_names and role_of(header[column], short=False) is not None,
        ),
    )


def _table_entries(rows: list[Cells], source: Source) -> Iterator[_Entry]:
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in rows if any(cells)]
    if not rows or (width := max(len(cells) for _, cells in rows)) < 2:
        return
    rows = [(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    header = rows[0][1]
    words = [*named("word", header, short=False), *named("lemma", header, short=False)]
    if tags := named("tag", header, short=False):
        rows, tag = rows[1:], header.index(tags[0])
    else:
        columns = zip(*(cells for _, cells in rows), strict=True)
        shares = [tag_share(column, source.lookup) for column in columns]
        # Short words may look like tags, so a later column wins a tie.
        tag = max(range(width), key=lambda column: (shares[column], column))
    word = header.index(words[0]) if words else _word_column(header, rows, tag, bool(tags))
    if tags and not words:
        source.say(f"took the words from the column {header[word]!r}", level=logging.INFO)
    for line, cells in rows:
        yield _Entry(line, cells[word], cells[tag])


def _entries(source: Source) -> Iterator[_Entry]:
    if workbook.recognise(source):
        for rows in workbook.read_sheets(source).values():
            yield from _table_entries(rows, source)
    elif root := root_name(source):
        if root != "lift":
            raise source.error(1, f"this is XML with the root <{root}>; {_EXPECTED}")
        yield from _lift_entries(source)
    elif source.rows:
        separator = next((one for one in _SEPARATORS if one in source.rows[0][1]), "\t")
        lines = ((number, line) for number, line in source.lines() if not is_comment(line))
        yield from _table_entries(list(split_rows(lines, separator, source.name)), source)


def read_lexicon(
    path: StrPath, tag_map: TagMap | None = None, encoding: str | None = None
) -> Lexicon:
    """The words and stems that have a known tag. Affixes are left out."""
    name, lookup = str(path), TagReader(tag_map).lookup

    def read_in(chosen: str | None) -> tuple[Source, list[_Entry]]:
        source = Source(name, partial(read_blocks, path, chosen, name), lookup, path=path)
        return source, list(_entries(source))

    try:
        source, entries = read_in(None)
    except InputError:
        # `encoding` is named for the text. A lexicon in Unicode must not be read in it.
        if encoding is None:
            raise
        source, entries = read_in(encoding)
        if encoding == WITH_STRAYS:
            source.note_strays()
            source.messages.report()
    pairs, unknown, first_line = [], Counter[str](), None
    for line, word, cell in entries:
        if not word or cell in ("", "_") or (len(word) > 1 and word[0] == "-"):
            continue
        parts = [tag for tag in map(lookup, _TAG_SEPARATORS.split(cell)) if tag is not None]
        tags = parts or [tag for tag in [lookup(cell)] if tag is not None]
        # FLEx marks a bound stem with an asterisk, and many word lists with a hyphen.
        pairs += [(word.lstrip("*").rstrip("-") or word, tag) for tag in tags]
        if not tags:
            unknown[cell] += 1
            first_line = first_line or line
    names = first_few([cell for cell, _ in unknown.most_common()])
    if not pairs:
        advice = f"map these with --tag-map: {names}" if unknown else _EXPECTED
        raise source.error(first_line, f"the lexicon has no word with a known tag; {advice}")
    if unknown:
        cause = f"left out {unknown.total()} entries with unknown tags (see --tag-map): {names}"
        _LOG.warning(source.error(first_line, cause))
    return Lexicon.of(pairs)
