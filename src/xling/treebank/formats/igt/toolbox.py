"""Toolbox and Shoebox texts: lines that begin with a marker such as `\\tx`."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.elan.annotations import tier_named
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.field_values import evenly
from xling.treebank.formats.igt.fields import given_roles
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import Bundle, phrase_of
from xling.treebank.formats.igt.lines.columns import width_of
from xling.treebank.formats.igt.lines.roles import LineRoles, Lines
from xling.treebank.formats.igt.model import DOCUMENT, SENT_ID, SPEAKER, Phrase
from xling.treebank.formats.igt.recording import clip
from xling.treebank.formats.source import Source

# ELAN's export may leave the speaker in a marker, as in `\tx@Ana`.
_MARKER = re.compile(r"[ \t]*\\([^\s\\@]+)(?:@(\S*))?[ \t]?(.*)", re.DOTALL)
_HEADINGS = ("id", "name", "title")
_MOST_WRAPS, _MOST_SPEAKERS = 5, 50
_BUNDLES_MEASURED = 200
_FEWEST_MARKERS = 3


@dataclass(slots=True)
class Field:
    """A marker and its text."""

    line: int
    marker: str
    text: str
    speaker: str = ""


class _Markers(NamedTuple):
    record: str | None
    lines: LineRoles


class _Record(NamedTuple):
    line: int
    values: list[tuple[str, str]]
    bundles: list[Bundle]
    word: str


def recognise(source: Source) -> bool:
    """Toolbox's own first line, or a backslash before most lines, or before the first and more."""
    marked = [line for _, line in source.rows if re.match(r"[ \t]*\\(_sh|[^\W\d])", line)]
    # Long notes have a marker on their first line only.
    opens_so = len(marked) > _FEWEST_MARKERS and marked[0] == source.rows[0][1]
    return opens_so or 2 * len(marked) > len(source.rows) or "".join(marked).startswith("\\_sh")


def _fields(source: Source) -> Iterator[Field]:
    """A line with no marker continues the field above it."""
    field, more = Field(1, "comment", ""), list[str]()
    for number, line in source.lines():
        if match := _MARKER.match(line):
            field.text = " ".join([field.text, *more]).rstrip()
            if field.marker[0] != "_" and (field.text or field.marker != "comment"):
                yield field
            field, more = Field(number, match[1], match[3], match[2] or ""), []
        elif line.strip():
            more.append(line.strip())
    field.text = " ".join([field.text, *more]).rstrip()
    if field.marker[0] != "_":
        yield field


def _take_out_speakers(fields: list[Field]) -> None:
    """ELAN's export names a marker as its tier, which may have the speaker: `\\Ana_words`."""
    speakers = {field.text for field in fields if field.marker == "ELANParticipant"}
    tiers = {
        marker: tier
        for marker in {field.marker for field in fields}
        for speaker in sorted(speakers)[:_MOST_SPEAKERS]
        if (tier := tier_named(marker, speaker)).name != marker
    }
    for field in fields:
        if field.marker in tiers:
            field.marker = tiers[field.marker].name


def _neighbours(fields: list[Field]) -> list[dict[str, str]]:
    """The fields in runs with no marker twice, which keeps together the lines that line up."""
    runs: list[dict[str, str]] = [{}]
    for field in fields:
        if field.marker in runs[-1]:
            runs.append({})
        runs[-1][field.marker] = field.text
    return runs


def _numbering(fields: list[Field], word: str, names: list[str]) -> list[str]:
    """The markers that stand above the first words, and give a new number each time."""
    above = {one.marker for one in takewhile(lambda one: one.marker != word, fields)}
    values: dict[str, list[str]] = {name: [] for name in names if name in above}
    for field in fields:
        values.get(field.marker, []).append(field.text)
    counts = Counter(one.marker for one in fields)
    # What numbers whole texts is rare, and `\id` comes first if it numbers as many.
    ids = {one.text for one in fields if one.marker == "id"}
    fewest = max(counts[word] // _MOST_WRAPS, len(ids), 1)
    return [
        name
        for name, texts in values.items()
        if len(set(texts)) == len(texts) > fewest and all(text[-1:].isdigit() for text in texts)
    ]


def _markers(fields: list[Field], source: Source) -> _Markers:
    runs, names = _neighbours(fields), dict.fromkeys(field.marker for field in fields)
    samples = {field.marker: [field.text] for field in reversed(fields) if field.text}
    given = given_roles(source, {name: samples.get(name, []) for name in names}, fields[0].line)
    lines = Lines(runs, given, source).choose(fields[0].line, "marker")
    taken = {lines.word, *lines.aligned, *given.values()}
    free = [name for name in names if name not in taken]
    unknown = [name for name in free if role_of(name) is None and name.lower() not in _HEADINGS]
    records = named("sentence", free) or _numbering(fields, lines.word, unknown)
    return _Markers(given.get("sentence") or next(iter(records or named("id", free)), None), lines)


def _split(fields: list[Field], markers: _Markers) -> Iterator[list[Field]]:
    """A record ends at the next one's marker or heading, or where words follow a translation."""
    record: list[Field] = []
    has_words = has_name = is_closed = False
    for field in fields:
        is_name, is_words = field.marker == markers.record, field.marker == markers.lines.word
        is_heading = field.marker.lower() in _HEADINGS and field.marker not in markers.lines.aligned
        if (
            (is_name and (has_name or has_words))
            or (is_heading and has_words)
            or (is_words and has_words and (is_closed or not markers.record))
        ):
            yield record
            record, has_words, has_name, is_closed = [], False, False, False
        record.append(field)
        has_words, has_name = has_words or is_words, has_name or is_name
        is_translation = role_of(field.marker) == "translation" and bool(field.text)
        is_closed = is_closed or (has_words and is_translation)
    if record:
        yield record


def _record(fields: list[Field], markers: _Markers, source: Source) -> _Record:
    filled = [field.marker for field in fields if field.text]
    # A record that has not been split into words yet still has its text.
    texts = [markers.lines.word] if markers.lines.word in filled else named("text", filled)
    word = next(iter(texts), "")
    values = [(SPEAKER, field.speaker) for field in fields if field.speaker][:1]
    bundles: list[tuple[int, dict[str, str]]] = []
    # The words need not be the top line of their bundle.
    top = next((name for name in filled if word and name in (word, *markers.lines.aligned)), word)
    top = top if filled.count(top) == filled.count(word) else word
    for field in fields:
        if field.marker == top:
            bundles.append((field.line, {word: "", top: field.text}))
        elif field.marker in (word, *markers.lines.aligned) and bundles:
            lines = bundles[-1][1]
            above = lines.get(field.marker)
            lines[field.marker] = f"{above} {field.text}" if above else field.text
        elif field.marker == markers.record and "sentence" not in source.fields:
            values.append(
                (field.marker if role_of(field.marker) == "sentence" else SENT_ID, field.text)
            )
        else:
            values.append((DOCUMENT if field.marker == "id" else field.marker, field.text))
    return _Record(fields[0].line, values, list(bundles), word)


def field_phrases(fields: list[Field], source: Source) -> Iterator[Phrase]:
    """The sentences of a file's fields."""
    if not fields:
        return
    _take_out_speakers(fields)
    markers = _markers(fields, source)
    records = [_record(some, markers, source) for some in _split(fields, markers)]
    bundles = [lines.values() for record in records for _, lines in record.bundles]
    width = width_of(evenly(bundles, _BUNDLES_MEASURED))
    # ELAN names its recording once, at the end. A new text has a recording of its own.
    sound = next((clip(one.text)[:1] for one in fields if one.marker == "ELANMediaURL"), ())
    document = None
    for line, values, bundles_of_record, word in records:
        if (name := dict(values).get(DOCUMENT, document)) != document and document is not None:
            sound = ()
        heard = next(filter(None, (clip(text) for _, text in values)), sound)
        sound, document = heard[:1], name
        values += heard if bundles_of_record else ()
        # With no line of words, the morphs' hyphens say which make a word.
        are_morphs = role_of(word) == "morph" and "word" not in source.fields
        morph = word if are_morphs else markers.lines.morph
        yield phrase_of(line, tuple(values), bundles_of_record, word, morph, source, width)


def read(source: Source) -> Iterator[Sentence]:
    """One sentence a record, however many times its lines wrap."""
    return read_phrases(source, lambda: field_phrases(list(_fields(source)), source))
