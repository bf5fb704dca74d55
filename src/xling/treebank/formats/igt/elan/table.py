"""ELAN's tab-delimited export: a row for each annotation, or a column for each tier."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from sys import intern

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.elan.annotations import Annotation, Tier, tier_named
from xling.treebank.formats.igt.elan.sentences import tier_phrases
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.fields import given_roles
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.roles import ANALYSES
from xling.treebank.formats.igt.recording import milliseconds
from xling.treebank.formats.source import Source, is_comment
from xling.treebank.formats.tables.delimited import Cells, split_cells, split_rows
from xling.treebank.formats.tables.header import names_words_and_tags

_TIME = re.compile(r"(?:(\d{1,3}):(\d\d):)?(\d{1,12})([.,]\d{1,3})?")
_EXPONENT = re.compile(r"\d([.,]\d+)?E[+-]\d+", re.IGNORECASE)
_FRAMES = re.compile(r"\d\d(:\d\d){3}")
_TIME_HEADING = re.compile(r".* - (hh:mm:ss\.ms|ss\.msec|msec|PAL.*|NTSC.*)", re.IGNORECASE)

_SEVERAL_FILES = "this holds several recordings; export one file at a time"
Span = tuple[float, float]


def _is_time(cell: str) -> bool:
    return bool(
        _TIME.fullmatch(cell.strip()) or _FRAMES.fullmatch(cell) or _EXPONENT.fullmatch(cell)
    )


def _time_columns(rows: Sequence[list[str]]) -> range:
    """The run of columns after the tier's name in which nearly every row has a time."""
    width = min(map(len, rows))
    timed = [
        column
        for column in range(1, min(width, 16))
        if 5 * sum(_is_time(row[column]) for row in rows) > 4 * len(rows)
    ]
    if not timed or timed[0] > 2:
        return range(0)
    last = next((a for a, b in pairwise(timed) if b > a + 1), timed[-1])
    return range(timed[0], last + 1)


def _separator(source: Source) -> str:
    """Tabs, unless a spreadsheet has saved the export again."""
    text = "".join(line for _, line in source.rows)
    return next((one for one in "\t;," if text.count(one) >= 2 * len(source.rows)), "\t")


def _sample(source: Source) -> list[list[str]]:
    separator = _separator(source)
    rows = [split_cells(line, separator) or [] for _, line in source.rows]
    return [cells for cells in rows if len(cells) > 3]


def _has_column_headings(source: Source) -> bool:
    firsts = (re.split("[\t;,]", line)[0].strip('"') for _, line in source.rows[:5])
    return any(map(_TIME_HEADING.fullmatch, firsts))


def _is_header(cells: list[str]) -> bool:
    names_tags = bool(
        named("tag", cells[1:], short=False) or named("gloss", cells[1:], short=False)
    )
    return names_words_and_tags(cells) or (names_tags and not any(map(_is_time, cells)))


def recognise(source: Source) -> bool:
    """ELAN's headings of times; or rows of a tier's name, its times and a text."""
    if _has_column_headings(source):
        return True
    rows = _sample(source)
    names = {row[0].strip() for row in rows}
    if 2 * len(rows) <= len(source.rows) or any(name[:1].isdigit() for name in names):
        return False
    times = _time_columns(rows)
    has_header = any(map(_is_header, rows[:5]))
    return len(times) >= 2 and len(rows[-1]) - times.stop <= 3 and not has_header


def _refuse_exponents(rows: Iterable[Cells], times: range, source: Source) -> None:
    for number, cells in rows:
        if time := next(filter(_EXPONENT.fullmatch, cells[times.start : times.stop]), None):
            raise source.error(
                number,
                f"a spreadsheet has turned a time into the exponent {time}, and its last digits "
                "are lost; give xling the .eaf file, or the export as ELAN wrote it",
            )


def _span_columns(rows: Sequence[list[str]], times: range, source: Source) -> tuple[int, int]:
    """Begin, end and duration may each be written in several ways, one after another."""
    rows = [row for row in rows if all(_is_time(row[column]) for column in times)] or rows
    readable = [column for column in times if not _FRAMES.fullmatch(rows[0][column])]

    def values(column: int) -> list[float]:
        return [milliseconds(row[column]) or 0 for row in rows]

    for column in readable[1:]:
        pairs = list(zip(values(readable[0]), values(column), strict=True))
        if any(end > start + 1 for start, end in pairs) and all(e >= s - 1 for s, e in pairs):
            return readable[0], column
    raise source.error(source.rows[0][0], "export this again with both begin time and end time")


def _span(row: Cells, columns: tuple[int, int], source: Source) -> Span:
    number, cells = row
    start, end = (milliseconds(cells[column]) for column in columns)
    if start is None or end is None:
        raise source.error(number, "expected a begin time and an end time in this row")
    return start, end


def _rows(source: Source) -> Iterator[Cells]:
    lines = ((n, line) for n, line in source.lines() if line.strip() and not is_comment(line))
    return split_rows(lines, _separator(source), source.name)


def _tiers_in_rows(source: Source) -> list[Tier]:
    sample = _sample(source)
    times = _time_columns(sample)
    _refuse_exponents(_rows(source), times, source)
    columns = _span_columns(sample, times, source)
    tiers: dict[tuple[str, str], Tier] = {}
    files: set[str] = set()
    for number, cells in _rows(source):
        if not tiers and not any(map(_is_time, cells[1:])):
            source.say(f"left out the heading {cells[0]!r}", number)
            continue
        if len(cells) < times.stop:
            raise source.error(number, f"expected {times.stop + 1} columns, found {len(cells)}")
        key = (cells[0], cells[1].strip() if times.start > 1 else "")
        if key not in tiers:
            tiers[key] = tier_named(*key)
        value, *more = cells[times.stop :] or [""]
        if any(more) and not more[0].lower().endswith(".eaf"):
            raise source.error(number, f"expected {times.stop + 1} columns, found {len(cells)}")
        files.update(more[:1])
        if len(files) > 1:
            raise source.error(number, _SEVERAL_FILES)
        span = _span((number, cells), columns, source)
        tiers[key].annotations.append(Annotation(intern(value), number, *span))
    return list(tiers.values())


def _word_continues(words: Sequence[str], morphs: Sequence[str]) -> list[bool]:
    """Where a word is repeated for its next morph. A word said twice starts its morphs again."""
    continues, first_morph = [], ""
    for row, (word, morph) in enumerate(zip(words, morphs, strict=True)):
        continues.append(row > 0 and word == words[row - 1] and morph not in ("", first_morph))
        if not continues[-1]:
            first_morph = morph
    return continues


def _merge_repeats(tiers: Sequence[Tier], source: Source) -> None:
    """ELAN can repeat a long annotation in the row of each short one inside it."""
    names = dict.fromkeys(tier.name for tier in tiers)
    given = given_roles(source, names, None)
    roles = {name: role_of(name) for name in names} | {name: role for role, name in given.items()}
    if not named("word", names) and "word" not in given:
        roles |= dict.fromkeys(named("text", names)[:1], "word")
    texts = {tier: [one.value for one in tier.annotations] for tier in tiers}
    for tier, values in texts.items():
        own = {roles[other.name]: texts[other] for other in tiers if other.speaker == tier.speaker}
        blank = [""] * len(values)
        inside_word = _word_continues(own.get("word", blank), own.get("morph", blank))
        same = [False, *(a == b for a, b in pairwise(values))]
        of_words = roles[tier.name] in ("word", *ANALYSES)
        if of_words or (roles[tier.name] is None and 2 * sum(same) < len(same)):
            is_constant = all(s for s, inside in zip(same, inside_word, strict=True) if inside)
            same = inside_word if is_constant else [False] * len(same)
        merged: list[Annotation] = []
        for one, repeats in zip(tier.annotations, same, strict=True):
            if repeats and one.start <= merged[-1].end + 1:
                merged[-1].end = max(merged[-1].end, one.end)
            else:
                merged.append(one)
        tier.annotations = merged


def _shared_out(spans: Sequence[Span]) -> Iterator[Span]:
    """Rows that all have their sentence's times each get a part of them, to keep them apart."""
    for (start, end), run in groupby(spans):
        count = len(list(run))
        edges = [start + (end - start) * index / count for index in range(count + 1)]
        yield from pairwise(edges)


def _extend_over_blanks(tier: Tier, spans: Sequence[Span]) -> None:
    """What stands in one of the rows with the same times holds for the empty cells below it."""
    for _, run in groupby(zip(spans, tier.annotations, strict=True), itemgetter(0)):
        above = None
        for _, one in run:
            if one.value:
                above = one
            elif above:
                above.end = one.end


def _tiers_in_columns(source: Source) -> list[Tier]:
    rows = _rows(source)
    names = next((cells for _, cells in rows if _TIME_HEADING.fullmatch(cells[0])), [])
    times = range(sum(bool(_TIME_HEADING.fullmatch(name)) for name in names))
    body = list(rows)
    for number, cells in body:
        if len(cells) < len(times) or any(cells[len(names) :]):
            raise source.error(number, f"expected {len(names)} columns, found {len(cells)}")
    if not body:
        return []
    _refuse_exponents(body, times, source)
    columns = _span_columns([cells for _, cells in body], times, source)
    spans = [_span(row, columns, source) for row in body]
    shares = list(_shared_out(spans))
    tiers = [tier_named(name, "") for name in names[len(times) :]]
    for (number, cells), span in zip(body, shares, strict=True):
        for tier, value in zip(tiers, cells[len(times) :] + [""] * len(names), strict=False):
            tier.annotations.append(Annotation(intern(value.strip()), number, *span))
    files = {one.value for t in tiers if t.name == "File" for one in t.annotations}
    if len(files) > 1:
        raise source.error(body[0][0], _SEVERAL_FILES)
    for tier in tiers:
        if role_of(tier.name) not in ANALYSES:
            _extend_over_blanks(tier, spans)
    _merge_repeats(tiers, source)
    for tier in tiers:
        tier.annotations = [one for one in tier.annotations if one.value]
    has_sentences = any(role_of(tier.name) in ("sentence", "text", "translation") for tier in tiers)
    if spans != shares and not has_sentences:
        lines = dict(zip(spans, (number for number, _ in body), strict=True))
        tiers.append(Tier("", annotations=[Annotation("", n, *span) for span, n in lines.items()]))
    return tiers


def _tiers(source: Source) -> list[Tier]:
    tiers = _tiers_in_columns(source) if _has_column_headings(source) else _tiers_in_rows(source)
    for tier in tiers:
        tier.annotations.sort(key=lambda one: one.start)
    return tiers


def read(source: Source) -> Iterator[Sentence]:
    """The export has no links between tiers, so times relate them."""
    return read_phrases(source, lambda: tier_phrases(_tiers(source), source))
