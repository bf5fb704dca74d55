"""What the editor tells of a sentence, as plain values that a page can show as they are."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from xling.editing.changes.corrections import gloss_of
from xling.editing.drafting import constraints_of
from xling.editing.recordings import Recording
from xling.editing.sentence import BY_TYPE, Status, WorkingSentence, is_predicted
from xling.learning.live.drafter import Draft, Drafter
from xling.treebank.conll import (
    DEPREL,
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    Row,
    misc_value,
)
from xling.treebank.validation import violations

_CHOICES = 5
_EVERY_CHOICE = 10_000


@dataclass(frozen=True)
class Choice:
    """A head, a relation or a tag, and the parser's probability for it."""

    value: int | str
    probability: float


@dataclass(frozen=True)
class Confidence:
    """The probabilities of a word's head, relation and tag. What the user has set has 1."""

    head: float
    deprel: float
    upos: float


@dataclass(frozen=True)
class Choices:
    """What a word's head, relation and tag might be, the best first."""

    heads: list[Choice]
    deprels: list[Choice]
    tags: list[Choice]


@dataclass(frozen=True)
class WordView(Choices):
    """A word's columns. A cell that is pinned has no other choices here."""

    id: int
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    deprel: str
    gloss: str
    morphs: str
    morph_glosses: str
    pinned: list[str]
    predicted: bool
    confidence: Confidence
    problems: list[str]


@dataclass(frozen=True)
class Token:
    """A multiword token."""

    first: int
    last: int
    form: str


@dataclass(frozen=True)
class Context:
    """A sentence without its tree."""

    index: int
    id: str
    text: str
    translation: str
    status: Status
    forms: list[str]


@dataclass(frozen=True)
class SentenceView(Context):
    """A sentence with all that is needed to correct it."""

    flag: str | None
    words: list[WordView]
    tokens: list[Token]
    recording: Recording | None
    revision: int


@dataclass(frozen=True)
class Outcome:
    """A change to so many `sentences` from `index` on. The parser then `moved` these words."""

    description: str
    index: int
    sentences: int
    moved: list[int]
    revision: int


def context_of(sentence: WorkingSentence, index: int) -> Context:
    """The sentence as a neighbour of another."""
    translation = sentence.comment(sentence.translation_key) or ""
    forms = [row[FORM] for row in sentence.words]
    return Context(
        index, sentence.id, sentence.comment("text") or "", translation, sentence.status, forms
    )


def _with_heads(sentence: WorkingSentence, rows: list[Row]) -> list[Row]:
    for row, own in zip(rows, sentence.words, strict=True):
        row[HEAD] = own[HEAD]
    return rows


def _choices(pairs: Iterable[tuple[int | str, float]]) -> list[Choice]:
    return [Choice(value, float(probability)) for value, probability in pairs]


def choices_for(sentence: WorkingSentence, word: int, drafter: Drafter, count: int) -> Choices:
    """The parser's view of a word, whatever the user has set. The labels are for its head now."""
    rows, place = constraints_of(sentence), word - 1
    rows[place][HEAD] = rows[place][DEPREL] = "_"
    heads = drafter.draft(rows).head_choices(place, count)
    deprels = drafter.draft(_with_heads(sentence, rows)).label_choices(place, count)
    rows[place][UPOS] = "_"
    tags = drafter.draft(rows).tag_choices(place, count)
    return Choices(_choices(heads), _choices(deprels), _choices(tags))


def _pinned(sentence: WorkingSentence) -> dict[int, list[str]]:
    pinned = defaultdict[int, list[str]](list)
    for word, column in sorted(sentence.pins, key=lambda cell: cell[1] != "head"):
        pinned[word].append(column)
    for word, column in sentence.corrected:
        if column in ("upos", BY_TYPE) and "upos" not in pinned[word]:
            pinned[word].append("upos")
    return pinned


def _confidence(row: Row, place: int, draft: Draft, labelled: Draft) -> Confidence:
    """The cells may be from an older draft, and so not the best choices now."""
    best = (str(draft.heads[place]), labelled.deprels[place], draft.tags[place])
    if best == (row[HEAD], row[DEPREL], row[UPOS]):
        own = (draft.head_confidence, labelled.label_confidence, draft.tag_confidence)
        return Confidence(*(float(column[place]) for column in own))
    return Confidence(
        float(dict(draft.head_choices(place, _EVERY_CHOICE)).get(int(row[HEAD]), 0)),
        float(dict(labelled.label_choices(place, _EVERY_CHOICE)).get(row[DEPREL], 0)),
        float(dict(draft.tag_choices(place, _EVERY_CHOICE)).get(row[UPOS], 0)),
    )


def word_views(sentence: WorkingSentence, draft: Draft, drafter: Drafter) -> list[WordView]:
    """`draft` is the parser's around the sentence's pins, and gives the probabilities."""
    labelled = draft
    if draft.heads != [int(row[HEAD]) for row in sentence.words]:
        labelled = drafter.draft(_with_heads(sentence, constraints_of(sentence)))
    pinned, problems = _pinned(sentence), defaultdict[int, list[str]](list)
    for word, _, message in violations(sentence.plain()):
        problems[word].append(message)
    return [
        WordView(
            id=place + 1,
            form=row[FORM],
            lemma=row[LEMMA],
            upos=row[UPOS],
            xpos=row[XPOS],
            feats=row[FEATS],
            head=int(row[HEAD]),
            deprel=row[DEPREL],
            gloss=gloss_of(row),
            morphs=misc_value(row[MISC], "MSeg") or "",
            morph_glosses=misc_value(row[MISC], "MGloss") or "",
            pinned=pinned[place + 1],
            predicted=is_predicted(row, UPOS),
            confidence=_confidence(row, place, draft, labelled),
            heads=_choices(draft.head_choices(place, _CHOICES)),
            deprels=_choices(labelled.label_choices(place, _CHOICES)),
            tags=_choices(draft.tag_choices(place, _CHOICES)),
            problems=problems[place + 1],
        )
        for place, row in enumerate(sentence.words)
    ]


def multiword_tokens(sentence: WorkingSentence) -> list[Token]:
    """The sentence's multiword tokens."""
    spans = ((row[ID].partition("-"), row[FORM]) for row in sentence.rows)
    return [Token(int(first), int(last), form) for (first, _, last), form in spans if last]
