"""The tiers in which `xling export` keeps trees, read back over the file's own words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple
from unicodedata import normalize

from xling.treebank.conll import (
    DEPREL,
    FORM,
    HEAD,
    ID,
    MISC,
    UPOS,
    XPOS,
    Row,
    Sentence,
    add_misc,
    comment_line,
    misc_value,
    new_row,
    remove_misc,
)
from xling.treebank.formats.safe_xml import read_elements
from xling.treebank.formats.source import Source

_PREFIX = "xling-"
# The tiers' types, which also start their names. Forms are there only if they are not the source's.
FORM_TIER = f"{_PREFIX}form"
TREE_TIERS = {f"{_PREFIX}{field}": field for field in ("number", "tag", "head", "relation")}
# What the later parts of a split sentence share with the first.
_SHARED_COMMENTS = ("speaker_id", "time_begin", "time_end", "sound_url")


class TreeWord(NamedTuple):
    """A word on the tiers. `head` is the `number` of another in its sentence, or 0."""

    form: str = ""
    number: str = ""
    tag: str = ""
    head: str = ""
    relation: str = ""

    @classmethod
    def of(cls, row: Row) -> "TreeWord":
        """A treebank's word."""
        cells = ("" if row[column] == "_" else row[column] for column in (ID, UPOS, HEAD, DEPREL))
        return cls(normalize("NFC", row[FORM]), *cells)


class _Entry(NamedTuple):
    row: Row
    line: int
    word: TreeWord

    @property
    def number(self) -> int | None:
        return int(self.word.number[:9]) if self.word.number.isdecimal() else None


class _Part(NamedTuple):
    """A sentence's words, and the comments of the file's sentences that they are from."""

    entries: list[_Entry]
    comments: list[str]


def is_tree_tier(attributes: Mapping[str, str]) -> bool:
    """Whether a tier with these attributes is the export's. A renamed one is the user's."""
    kind = attributes.get("LINGUISTIC_TYPE_REF", "")
    return kind in (FORM_TIER, *TREE_TIERS) and attributes.get("TIER_ID", "").startswith(kind)


def exported_words(source: Source) -> dict[str, list[TreeWord]]:
    """The words under each of the user's annotations, by its id."""
    if not any(_PREFIX in block for block in source.blocks()):
        return {}
    fields = defaultdict[str, dict[str, str]](dict)
    parents = {}
    for element, (*_, tier, _) in read_elements(source, ("REF_ANNOTATION",)):
        if is_tree_tier(tier.attributes):
            own, parent = (element.attributes.get(f"ANNOTATION_{key}", "") for key in ("ID", "REF"))
            value = " ".join(text for one in element.children for text in one.text.split())
            if field := TREE_TIERS.get(tier.attributes["LINGUISTIC_TYPE_REF"]):
                fields[parent][field] = value
            else:
                fields[own]["form"], parents[own] = value, parent
    words = defaultdict[str, list[TreeWord]](list)
    for holder in parents | fields:
        under = words[parents.get(holder, holder)]
        if any(word := TreeWord(**fields[holder])):
            under.append(word)
    return dict(words)


def _add_gloss(row: Row, joined: Row) -> None:
    for name in ("Gloss", "MSeg", "MGloss"):
        if values := [value for one in (row, joined) if (value := misc_value(one[MISC], name))]:
            remove_misc(row, name)
            add_misc(row, name, "-".join(values))


def _entries(
    sentence: Sentence, anchors: list[str], exported: Mapping[str, list[TreeWord]]
) -> list[_Entry]:
    """The exported words in place of the file's. Each takes the cells of the one it stands for."""
    entries: list[_Entry] = []
    own = zip(anchors, sentence.words, sentence.line_numbers, strict=True)
    for anchor, group in groupby(own, lambda triple: triple[0]):
        _, rows, lines = map(list, zip(*group, strict=True))
        if (words := exported.get(anchor)) is None:
            entries += [_Entry(row, lines[0], TreeWord()) for row in rows]
            continue
        if not words and entries:
            _add_gloss(entries[-1].row, rows[0])
        is_one_to_one = len(rows) in (1, len(words))
        for word in words:
            same = (row for row in rows if is_one_to_one or TreeWord.of(row).form == word.form)
            if row := next(same, None):
                rows.remove(row)
            entries.append(_Entry(row or new_row(0, word.form), lines[0], word))
    return entries


def _with_comments_of_next(comments: list[str], following: list[str]) -> list[str]:
    """Texts and translations are joined, and the end is the later one's."""
    values: dict[str, str] = {}
    for line in (*comments, *following):
        key, _, value = map(str.strip, line[1:].partition("="))
        if key in values and key.startswith("text"):
            values[key] += f" {value}"
        elif key not in values or key == "time_end":
            values[key] = value
    return [comment_line(key, value) for key, value in values.items()]


def _parts(sentences: Iterable[tuple[Sentence, list[_Entry]]]) -> list[_Part]:
    """A sentence ends where the numbers start again, so it may be part of an annotation, or two."""
    parts: list[_Part] = []
    last = None
    for sentence, entries in sentences:
        comments = sentence.comments_and_rows()[0]
        if last and (entries[0].number == last + 1 if entries else bool(sentence.words)):
            parts[-1].comments[:] = _with_comments_of_next(parts[-1].comments, comments)
        else:
            parts.append(_Part([], comments))
            last = None
        for entry in entries:
            if last and entry.number and entry.number <= last:
                shared = [line for line in comments if line[2:].startswith(_SHARED_COMMENTS)]
                parts.append(_Part([], shared))
            parts[-1].entries.append(entry)
            last = entry.number or last
    return parts


def _sentence(part: _Part, source: Source) -> Sentence:
    positions = {entry.word.number: str(n) for n, entry in enumerate(part.entries, 1)} | {"0": "0"}
    for position, (row, line, word) in enumerate(part.entries, 1):
        row[ID], row[FORM] = str(position), word.form or row[FORM]
        if word.tag and word.tag != row[UPOS]:
            row[UPOS], row[XPOS] = word.tag, row[UPOS] if row[XPOS] == "_" else row[XPOS]
        if word.head and word.head in positions:
            row[HEAD], row[DEPREL] = positions[word.head], word.relation or "_"
        elif word.head:
            source.say(
                f"the head of {row[FORM]!r} is {word.head}, but no word has that number", line
            )
    rows = [entry.row for entry in part.entries]
    return Sentence([*part.comments, *rows], rows, [entry.line for entry in part.entries])


def with_trees(
    located: Iterable[tuple[Sentence, str, list[str | None]]], source: Source
) -> Iterator[Sentence]:
    """The sentences with any exported words, tags and trees.

    Each comes with the id of its annotation, and with those of its words that have their own.
    """
    if not (exported := source.remember("exported words", lambda: exported_words(source))):
        return (sentence for sentence, _, _ in located)
    sentences = (
        (sentence, _entries(sentence, [anchor or whole for anchor in anchors], exported))
        for sentence, whole, anchors in located
    )
    return (_sentence(part, source) for part in _parts(sentences))
