"""Toolbox and Shoebox texts: lines that begin with a marker such as `\\tx`."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.aligned_lines import phrase_of, tokens
from xling.treebank.formats.igt.fields import given_roles, named, role_of, unsettled
from xling.treebank.formats.igt.interlinear import Phrase, read_phrases
from xling.treebank.formats.source import Source

_MARKER = re.compile(r"[ \t]*\\([^\s\\]+)[ \t]?(.*)", re.DOTALL)
_ALIGNED_ROLES = ("morph", "gloss", "tag", "xpos", "lemma", "feats")
_HEADINGS = ("id", "name", "title")
_SAMPLED = 5000
_MOST_WRAPS = 5


@dataclass(slots=True)
class _Field:
    line: int
    marker: str
    text: str


class _Markers(NamedTuple):
    record: str | None
    word: str
    morph: str | None
    aligned: set[str]


def recognise(source: Source) -> bool:
    """Toolbox's own first line, or mostly lines that start with a backslash."""
    marked = [line for _, line in source.rows if re.match(r"[ \t]*\\(_sh|[^\W\d])", line)]
    return bool(marked) and (marked[0].startswith("\\_sh") or 2 * len(marked) > len(source.rows))


def _fields(source: Source) -> Iterator[_Field]:
    """A line with no marker continues the field above it."""
    field, more = _Field(1, "comment", ""), list[str]()
    for number, line in source.lines():
        if match := _MARKER.match(line):
            field.text = " ".join([field.text, *more]).rstrip()
            if field.marker[0] != "_" and (field.text or field.marker != "comment"):
                yield field
            field, more = _Field(number, match[1], match[2]), []
        elif line.strip():
            more.append(line.strip())
    field.text = " ".join([field.text, *more]).rstrip()
    if field.marker[0] != "_":
        yield field


def _word_marker(fields: list[_Field], names: list[str], source: Source) -> str:
    """The marker that is named for words, or else the one that the analysis follows."""
    above = Counter(
        upper.marker
        for upper, lower in pairwise(fields)
        if role_of(lower.marker) in _ALIGNED_ROLES
        and role_of(upper.marker) in (None, "word", "text")
    )
    candidates = named("word", names) or named("text", names)
    if len(candidates) != 1:
        candidates = [name for name in above if name in candidates or not candidates]
    if len(candidates) != 1:
        raise unsettled(source, fields[0].line, "cannot tell which marker has the words", names)
    return candidates[0]


def _lined_up(fields: list[_Field], word: str) -> set[str]:
    """The markers that mostly have as many items as the words or a line between."""
    agreeing: Counter[str] = Counter()
    counts: list[int] = []
    for field in fields:
        count = len(tokens(field.text))
        if field.marker == word:
            counts = [count]
        elif role_of(field.marker) in ("sentence", "translation"):
            counts = []
        elif count and counts:
            agreeing[field.marker] += 1 if count in counts and count > 1 else -(count not in counts)
            if role_of(field.marker) in _ALIGNED_ROLES:
                counts.append(count)
    return {name for name, votes in agreeing.items() if votes > 0 and role_of(name) in (None, "id")}


def _numbering(fields: list[_Field], word: str, names: list[str]) -> list[str]:
    """The markers that stand above the first words, and give a new number each time."""
    above = dict.fromkeys(one.marker for one in takewhile(lambda one: one.marker != word, fields))
    values = {name: [one.text for one in fields if one.marker == name] for name in above}
    counts = Counter(one.marker for one in fields)
    # What numbers whole texts is rare, and `\id` comes first if it is as frequent.
    fewest = max(counts[word] // _MOST_WRAPS, counts["id"], 1)
    return [
        name
        for name, texts in values.items()
        if name in names and len(set(texts)) == len(texts) > fewest
        if all(text[-1:].isdigit() for text in texts)
    ]


def _markers(source: Source) -> _Markers | None:
    fields = list(islice(_fields(source), _SAMPLED))
    names = list(dict.fromkeys(field.marker for field in _fields(source)))
    if not fields:
        return None
    given = given_roles(source, names, fields[0].line)
    word = given.get("word") or _word_marker(fields, names, source)
    free = [name for name in names if name != word and name not in given.values()]
    aligned = {name for name in free if role_of(name) in _ALIGNED_ROLES}
    aligned |= _lined_up(fields, word).intersection(free)
    aligned |= {name for role, name in given.items() if role in _ALIGNED_ROLES}
    rest = [name for name in free if name not in aligned]
    unknown = [name for name in rest if role_of(name) is None and name.lower() not in _HEADINGS]
    records = named("sentence", free) or _numbering(fields, word, unknown) or named("id", rest)
    morphs = named("morph", free)
    return _Markers(
        given.get("sentence") or next(iter(records), None),
        word,
        given.get("morph") or next(iter(morphs), None),
        aligned,
    )


def _records(source: Source, markers: _Markers) -> Iterator[list[_Field]]:
    """A record ends at the next one's marker or heading, or where words follow a translation."""
    record: list[_Field] = []
    has_words = has_name = is_closed = False
    for field in _fields(source):
        is_name, is_words = field.marker == markers.record, field.marker == markers.word
        is_heading = field.marker.lower() in _HEADINGS and field.marker not in markers.aligned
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


def _phrase(record: list[_Field], markers: _Markers, source: Source) -> Phrase:
    filled = [field.marker for field in record if field.text]
    # A record that has not been split into words yet still has its text.
    word = markers.word if markers.word in filled else next(iter(named("text", filled)), "")
    values: list[tuple[str, str]] = []
    bundles: list[tuple[int, dict[str, str]]] = []
    for field in record:
        if field.marker == word:
            bundles.append((field.line, {word: field.text}))
        elif field.marker in markers.aligned and bundles:
            lines = bundles[-1][1]
            above = lines.get(field.marker)
            lines[field.marker] = f"{above} {field.text}" if above else field.text
        elif field.marker == "id":
            values.append(("sent_id" if markers.record == "id" else "document", field.text))
        elif field.marker == markers.record and "sentence" not in source.fields:
            values.append((field.marker if role_of(field.marker) else "sent_id", field.text))
        else:
            values.append((field.marker, field.text))
    return phrase_of(record[0].line, tuple(values), bundles, word, markers.morph, source)


def _phrases(source: Source) -> Iterator[Phrase]:
    if markers := _markers(source):
        yield from (_phrase(record, markers, source) for record in _records(source, markers))


def read(source: Source) -> Iterator[Sentence]:
    """One sentence a record, however many times its lines wrap."""
    return read_phrases(source, lambda: _phrases(source))
