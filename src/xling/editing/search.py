"""Looking across the treebank: words that match a query, word types, and inconsistencies."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Literal
from unicodedata import normalize

from xling.editing.background import WordKey
from xling.editing.changes.corrections import gloss_of
from xling.editing.sentence import is_predicted, word_rows
from xling.editing.session import Entry
from xling.editing.views import Choice
from xling.learning.live.rows import word_type
from xling.treebank.conll import DEPREL, FORM, HEAD, UPOS, XPOS, Row

EXAMPLES = 3
# A sentence's index, its words, and the number of one of them.
Place = tuple[int, list[Row], int]


@dataclass(frozen=True)
class Query:
    """A word matches if all that is given does, in any case. `*` stands for anything.

    A gloss also matches by one of its parts, and a relation by its subtypes. The root's head has
    the tag `ROOT`.
    """

    form: str | None = None
    gloss: str | None = None
    upos: str | None = None
    deprel: str | None = None
    head_upos: str | None = None
    checked: bool | None = None
    xpos: str | None = None

    @property
    def of_words(self) -> "Query":
        """The part that no draft can change."""
        return Query(self.form, self.gloss, checked=self.checked, xpos=self.xpos)


@dataclass(frozen=True)
class Hit:
    """A word, among the `forms` of its sentence."""

    index: int
    word: int
    forms: list[str]
    gloss: str
    upos: str
    xpos: str
    head: int
    deprel: str
    head_upos: str
    checked: bool


@dataclass(frozen=True)
class Hits:
    """Some of the hits, and the number of them all."""

    total: int
    hits: list[Hit]


@dataclass(frozen=True)
class WordType:
    """A form with one gloss. `predicted` counts its guessed tags, and `tags` has their shares."""

    form: str
    gloss: str
    count: int
    upos: str
    tags: list[Choice]
    predicted: int
    settled: bool
    examples: list[Hit]


@dataclass(frozen=True)
class Analysis:
    """One way to attach two words, and which of them is the head."""

    deprel: str
    head: Literal["first", "second"]
    hits: list[Hit]


@dataclass(frozen=True)
class Inconsistency:
    """Two words, in their order in the text, that checked sentences attach in different ways."""

    forms: tuple[str, str]
    analyses: list[Analysis]


def folded(text: str) -> str:
    """The text as it is compared."""
    return normalize("NFC", text).casefold()


def _head_tag(rows: list[Row], row: Row) -> str:
    return "ROOT" if row[HEAD] == "0" else rows[int(row[HEAD]) - 1][UPOS]


def hit_at(place: Place, entries: Sequence[Entry]) -> Hit:
    """The word in its context, as it is drafted by now."""
    index, _, word = place
    rows = word_rows(entries[index].text)
    row, forms = rows[word - 1], [own[FORM] for own in rows]
    arc = (int(row[HEAD]), row[DEPREL], _head_tag(rows, row))
    return Hit(
        index, word, forms, gloss_of(row), row[UPOS], row[XPOS], *arc, bool(entries[index].checked)
    )


def _fits(pieces: list[str], value: str) -> bool:
    """Whether the value is these pieces with anything between them."""
    if len(pieces) == 1:
        return value == pieces[0]
    if not value.startswith(pieces[0]):
        return False
    rest = value[len(pieces[0]) :]
    for piece in pieces[1:-1]:
        if piece not in rest:
            return False
        rest = rest[rest.index(piece) + len(piece) :]
    return rest.endswith(pieces[-1])


def _matcher(pattern: str | None, separators: str = r"(?!)") -> Callable[[str], bool]:
    if not pattern:
        return lambda value: True
    pieces = folded(pattern.strip()).split("*")

    @cache
    def matches(value: str) -> bool:
        whole = folded(value)
        return any(_fits(pieces, part) for part in (whole, *re.split(separators, whole)))

    return matches


def _candidates(entries: Sequence[Entry], query: Query) -> list[int]:
    """The sentences that may have a hit, found without splitting them into words."""
    pieces = folded(f"{query.form or ''}*{query.gloss or ''}".replace("|", "*")).split("*")
    literals = [piece.strip() for piece in pieces if piece.strip()]
    return [
        index
        for index, entry in enumerate(entries)
        if query.checked in (None, bool(entry.checked))
        and all(literal in entry.text.casefold() for literal in literals)
    ]


def find(entries: Sequence[Entry], query: Query) -> Iterator[Place]:
    """The words that match, as they are now drafted."""
    form, upos, xpos, head_upos = map(
        _matcher, (query.form, query.upos, query.xpos, query.head_upos)
    )
    gloss, deprel = _matcher(query.gloss, r"[-=.~:>_ ]"), _matcher(query.deprel, ":")
    for index in _candidates(entries, query):
        rows = word_rows(entries[index].text)
        for word, row in enumerate(rows, 1):
            is_match = (
                form(row[FORM]) and upos(row[UPOS]) and xpos(row[XPOS]) and deprel(row[DEPREL])
            )
            if is_match and gloss(gloss_of(row)) and head_upos(_head_tag(rows, row)):
                yield index, rows, word


def occurrences(entries: Sequence[Entry], letters: str = "") -> list[list[Place]]:
    """The places of each word type that has the `letters` in its form or gloss.

    A type that is just those letters comes first, and then the most frequent. Punctuation is left
    out.
    """
    places, fold = defaultdict[tuple[str, str], list[Place]](list), cache(folded)
    for index, entry in enumerate(entries):
        rows = word_rows(entry.text)
        for word, row in enumerate(rows, 1):
            if row[UPOS] != "PUNCT" or is_predicted(row, UPOS) or any(map(str.isalnum, row[FORM])):
                places[fold(row[FORM]), gloss_of(row)].append((index, rows, word))
    sought = fold(letters)
    found = [key for key in places if sought in key[0] or sought in fold(key[1])]
    exact = {key for key in found if sought in (key[0], fold(key[1]))} if sought else set()
    return [places[key] for key in sorted(found, key=lambda k: (k not in exact, -len(places[k])))]


def word_type_at(
    places: list[Place], entries: Sequence[Entry], type_tags: Mapping[WordKey, str]
) -> WordType:
    """The type that has these occurrences. One of them must have a tag or a draft."""
    words = [rows[word - 1] for _, rows, word in places]
    tags = Counter(
        row[UPOS]
        for (index, _, _), row in zip(places, words, strict=True)
        # Until it is drafted, a word without a tag has a stand-in.
        if not (entries[index].needs_draft and is_predicted(row, UPOS))
    )
    settled = type_tags.get(word_type(words[0]))
    return WordType(
        form=Counter(row[FORM] for row in words).most_common(1)[0][0],
        gloss=gloss_of(words[0]),
        count=len(words),
        upos=settled or tags.most_common(1)[0][0],
        tags=[Choice(tag, count / tags.total()) for tag, count in tags.most_common()],
        predicted=sum(is_predicted(row, UPOS) for row in words),
        settled=settled is not None,
        examples=[hit_at(place, entries) for place in places[:EXAMPLES]],
    )


def find_inconsistencies(entries: Sequence[Entry], limit: int) -> list[Inconsistency]:
    """Pairs of words with more than one analysis (variation nuclei), the most frequent first."""
    pairs: dict[tuple[str, str], dict[tuple[str, bool], list[Place]]] = {}
    for index, entry in enumerate(entries):
        rows = word_rows(entry.text) if entry.checked else []
        for word, row in enumerate(rows, 1):
            if head := int(row[HEAD]):
                first, second = (folded(rows[own - 1][FORM]) for own in sorted((head, word)))
                ways = pairs.setdefault((first, second), {})
                ways.setdefault((row[DEPREL], head < word), []).append((index, rows, word))
    varied = [(forms, ways) for forms, ways in pairs.items() if len(ways) > 1]
    varied.sort(key=lambda pair: -sum(map(len, pair[1].values())))
    found = []
    for forms, ways in islice(varied, limit):
        analyses = [
            Analysis(deprel, "first" if leads else "second", [hit_at(p, entries) for p in places])
            for (deprel, leads), places in ways.items()
        ]
        found.append(Inconsistency(forms, sorted(analyses, key=lambda one: -len(one.hits))))
    return found
