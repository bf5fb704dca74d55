"""A table with a sentence in each row: its words in one cell, their glosses or tags in others."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from xling.treebank.conll import Sentence, squeeze
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.field_values import filled, has_label, is_constant
from xling.treebank.formats.igt.fields import given_roles
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of, phrase_of
from xling.treebank.formats.igt.lines.columns import seen_width, tokens
from xling.treebank.formats.igt.lines.latex_text import SYMBOLS
from xling.treebank.formats.igt.lines.placing import items_under, respelt
from xling.treebank.formats.igt.lines.roles import LineRoles, Lines, line_up
from xling.treebank.formats.igt.model import Phrase
from xling.treebank.formats.igt.morphs import by_hyphens
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables.delimited import Cells
from xling.treebank.formats.tables.header import (
    data_rows,
    find_header,
    is_comment_row,
    unique_names,
    with_named_fields,
)

# CLDF parts the items of a cell by a tab, or by the two characters that stand for one. They
# also start LaTeX's `\textsc{pl}` and `\textschwa`, but the gloss `extend` is no command.
_COMMANDS = "|".join(name[1:] for name in SYMBOLS if name.startswith("text"))
SEPARATOR = re.compile(rf"\t|\\t(?!ext[a-z]+\{{|{_COMMANDS})")
_SAMPLED = 100
_MOST, _MANY = 0.5, 0.25


class Layout(NamedTuple):
    """The header's line, or 0; the columns' names; and the roles that are settled."""

    line: int
    names: list[str]
    lines: LineRoles
    roles: dict[str, str]
    separator: re.Pattern[str] = SEPARATOR


def _record(
    names: Sequence[str], cells: Sequence[str], separator: re.Pattern[str]
) -> dict[str, str]:
    lines = (line_of(separator.split(c)) if separator.search(c) else squeeze(c) for c in cells)
    return dict(zip(names, lines, strict=False))


def _share_with_several_words(texts: Sequence[str]) -> float:
    return sum(len(by_hyphens(tokens(text))) > 1 for text in texts) / max(filled(texts), 1)


def _is_heading(cells: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row of unknown names stands over the sentences, and is not the first of them."""
    stated = [cell.strip() for cell in cells if cell.strip()]
    heads_numbers = any(b.isdigit() and not a.isdigit() for a, b in zip(cells, below, strict=False))
    if heads_numbers or sum(role_of(cell, short=False) is not None for cell in stated) > 1:
        return True
    has_lines = any(line_up(*pair) for pair in pairwise(cell for cell in stated if " " in cell))
    return not has_lines and not any(
        cell[-1] in ".!?" or cell.isdigit() or (has_label(cell) and not cell.isalpha())
        for cell in stated
    )


def _columns(rows: Sequence[Cells], source: Source) -> tuple[int, list[str], Sequence[Cells]]:
    """The header's line, the names, and the rows under it."""
    rows = data_rows(rows)[:_SAMPLED]
    start = find_header(rows, source)
    if start is None and len(rows) > 1 and _is_heading(rows[0][1], rows[1][1]):
        start = 0
    line, header = (0, []) if start is None else rows[start]
    body = rows if start is None else rows[start + 1 :]
    widths = Counter(len(cells) for _, cells in body)
    if header and set(widths) == {len(header) + 1} and body[0][1][0].isdigit():
        header = ["", *header]
    return line, unique_names(header, len(header) or max(widths, default=0)), body


def _has_sentences(lines: Lines) -> bool:
    """Whether an analysis has several words in most rows, and so has the text it lines up with.

    Talk has many sentences of one word, so fewer rows do if the two agree in those.
    """

    def share(names: Iterable[str]) -> float:
        return max((_share_with_several_words(lines.texts.get(n, ())) for n in names), default=0)

    words = named("word", lines.texts, short=False)
    if words and "word" not in lines.given and share(words) <= _MOST:
        return False
    analyses = [n for n in lines.analyses if lines.roles[n] in (None, "gloss", "tag", "xpos")]
    if share(analyses) <= _MANY:
        return False
    candidates = [name for name in lines.word_candidates() if name in lines.texts]
    agree = any(lines.agreement(text, name) > _MOST for text in candidates for name in analyses)
    return min(share(analyses), share(candidates)) > (_MANY if agree else _MOST)


def are_glossed(rows: Sequence[Cells], source: Source) -> bool:
    """Whether, whatever their names, two columns hold sentences and their glosses."""
    # Lines of text have commas too, but not equally many.
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    spaced = sum(" " in "".join(cells).strip() for _, cells in rows)
    if max(widths.values(), default=0) <= _MOST * len(rows) or spaced <= _MANY * len(rows):
        return False
    _, names, body = _columns(rows, source)
    lines = Lines([_record(names, cells, SEPARATOR) for _, cells in body], {}, source)
    return _has_sentences(lines) and lines.is_analysed(lines.word_candidates()[0])


def _roles_by_place(lines: Lines, roles: LineRoles) -> dict[str, str]:
    """The roles that no name gives: the one line under the words, and the one text after it."""
    names, found = list(lines.texts), {}
    unnamed = [name for name in names if lines.roles.get(name) is None]
    if len(roles.aligned) == 1 and not roles.morph:
        glosses = roles.aligned[0]
        if glosses in unnamed and not lines.are_tags(glosses):
            found["gloss"] = glosses
    after = names[max(map(names.index, roles.aligned), default=len(names)) + 1 :]
    prose = [n for n in after if n in unnamed and _share_with_several_words(lines.texts[n]) > _MOST]
    if len(prose) == 1 and not named("translation", names):
        found["translation"] = prose[0]
    ids = [name for name in named("id", names) if not is_constant(lines.texts[name])]
    if ids and not set(named("sentence", names)) - {roles.word}:
        found["sentence"] = ids[0]
    return found


def layout_of(
    rows: Sequence[Cells],
    source: Source,
    stated: Mapping[str, str] | None = None,
    separator: re.Pattern[str] = SEPARATOR,
) -> Layout | None:
    """What the columns hold, if each row is a sentence. That is sure if a format `stated` roles."""
    # Stated names find the header, as the user's do.
    line, names, body = _columns(rows, replace(source, fields=stated) if stated else source)
    if not body:
        return None
    records = [_record(names, cells, separator) for _, cells in body]
    samples = {name: [record.get(name, "") for record in records] for name in names}
    given = given_roles(with_named_fields(source, names), samples, line or body[0][0])
    for role, name in (stated or {}).items():
        if name in names and name not in given.values():
            given.setdefault(role, name)
    lines = Lines(records, given, source)
    if stated is None and not _has_sentences(lines):
        return None
    roles = lines.choose(line or body[0][0], "column")
    return Layout(line, names, roles, _roles_by_place(lines, roles) | given, separator)


def _are_the_same_words(text: str, morphs: str) -> bool:
    groups = items_under(text, morphs, seen_width) if line_up(text, morphs) else None
    return bool(text.strip() and groups and not respelt(tokens(text), groups))


def _phrase(row: Cells, layout: Layout, source: Source) -> Phrase:
    number, cells = row
    if "".join(cells[len(layout.names) :]).strip():
        raise source.error(number, f"expected {len(layout.names)} columns, found {len(cells)}")
    values = _record(layout.names, cells, layout.separator)
    word, morph, aligned = layout.lines
    text, morphs = values.get(word, ""), values.get(morph or "", "")
    # The analysed words need not be those that spaces part in the text.
    if morph and morphs.strip() and not _are_the_same_words(text, morphs):
        word, morph = morph, None
    names = dict.fromkeys([word, *aligned])
    lines = {name: values.pop(name, "") for name in names}
    if not lines[word].strip():
        return Phrase(number, tuple((values | lines).items()), [], [])
    return phrase_of(number, tuple(values.items()), [(number, lines)], word, morph, source)


def _phrases(rows: Iterable[Cells], layout: Layout, source: Source) -> Iterator[Phrase]:
    header = None
    for number, cells in rows:
        if number == layout.line:
            header = cells
        elif not (text := squeeze(" ".join(cells))) or cells == header:
            continue
        elif is_comment_row(cells):
            yield Phrase(number, (("comment", text.lstrip("# ")),), [], [])
        elif number > layout.line:
            yield _phrase((number, cells), layout, source)
        elif not text.lower().startswith("sep="):
            source.say(f"left out the title {text!r}", number)


def read_rows(rows: Iterable[Cells], layout: Layout, source: Source) -> Iterator[Sentence]:
    """One sentence a row."""
    named_source = with_named_fields(source, layout.names)
    return read_phrases(named_source, lambda: _phrases(rows, layout, source), layout.roles)
