"""Interlinear text, as FLEx, ELAN and Toolbox all hold it, turned into CoNLL rows."""

import logging
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from xling.treebank.conll import (
    FEATS,
    FORM,
    ID,
    LEMMA,
    UPOS,
    XPOS,
    Row,
    Sentence,
    add_misc,
    attribute_name,
    comment_line,
    new_row,
    squeeze,
    too_long,
)
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.formats.igt.fields import assign, given_roles, language_of, role_of, unsettled
from xling.treebank.formats.source import Source

# Fields' names and their text. For a word or a morph, the first is its form.
Values = tuple[tuple[str, str], ...]
JOINTS = "-=~"
_SENTENCE_ROLES = ("sentence", "text", "translation", "document", "speaker", "start", "end")
_WORD_ROLES = ("tag", "xpos", "gloss", "lemma", "feats")
_MORPH_ROLES = ("tag", "gloss", "type")
_COMMENT_KEYS = {
    "sentence": "sent_id",
    "text": "text",
    "document": "newdoc id",
    "speaker": "speaker_id",
    "start": "time_begin",
    "end": "time_end",
}
_UNANALYSED = ("***", "*", "?", "??", "???", "<Not Sure>")
_AFFIX = re.compile(r".*(fix|clitic)|[sp]fx|suff?|pref|aff?x?|infl|.*(:|any category).*", re.I)
_SAMPLED = 2000


class Word(NamedTuple):
    """A word's own fields, and each of its morphs'."""

    values: Values
    morphs: tuple[Values, ...] = ()


class Phrase(NamedTuple):
    """A sentence's own fields, its words, and the line of each word."""

    line: int
    values: Values
    words: Sequence[Word]
    lines: Sequence[int]


class _Roles(NamedTuple):
    sentence: dict[str, str]
    word: dict[str, str]
    morph: dict[str, str]


def is_punctuation(form: str) -> bool:
    """Whether the word has nothing but punctuation."""
    return bool(form) and all(unicodedata.category(letter)[0] == "P" for letter in form)


def comment_keys(names: Iterable[str], roles: dict[str, str]) -> dict[str, str]:
    """The key of each field of a sentence: UD's usual one, or else the field's own name."""
    keys = {name: _COMMENT_KEYS[role] for role, name in roles.items() if role in _COMMENT_KEYS}
    if main := roles.get("translation"):
        keys[main] = f"text_{language_of(main) or 'en'}"
    for name in names:
        if name not in keys:
            language = language_of(name) if role_of(name) == "translation" else None
            key = f"text_{language}" if language else attribute_name(name)
            keys[name] = f"other_{key}" if key in (*keys.values(), "text", "sent_id") else key
    return keys


def _samples(units: Iterable[Values]) -> dict[str, list[str]]:
    samples: dict[str, list[str]] = {}
    for values in units:
        for name, value in values:
            if len(sample := samples.setdefault(name, [])) < _SAMPLED:
                sample.append(value)
    return samples


def _find_roles(phrases: Sequence[Phrase], source: Source) -> _Roles:
    words = dict.fromkeys(word for phrase in phrases for word in phrase.words)
    morphs = [morph for word in words for morph in word.morphs]
    forms = _samples(word.values[:1] for word in words)
    morph_forms = _samples(morph[:1] for morph in morphs)
    of_sentences = _samples(phrase.values for phrase in phrases)
    of_words = _samples(word.values[1:] for word in words)
    of_morphs = _samples(morph[1:] for morph in morphs)
    names = forms | of_words | morph_forms | of_morphs | of_sentences
    line = phrases[0].line
    given = given_roles(source, names, line)
    roles = _Roles(
        assign(of_sentences, _SENTENCE_ROLES, given, source, line),
        assign(of_words, _WORD_ROLES, given, source, line),
        assign(of_morphs, _MORPH_ROLES, given, source, line),
    )
    for role, level in (("word", roles.word), ("morph", roles.morph)):
        if role in given:
            level[role] = given[role]
    if words and not ({"tag", "xpos"} & {*roles.word, *roles.morph}):
        source.say(unsettled(source, line, "no field seems to hold tags", names).cause, line)
    elif words:
        chosen = {"word": next(iter(forms))} | roles.morph | roles.word | roles.sentence
        shown = ("word", "tag", "gloss", "translation")
        said = ",".join(f"{role}={chosen[role]}" for role in shown if role in chosen)
        source.say(f"read as --fields {said}", level=logging.INFO)
    return roles


def _joined(forms: Sequence[str], parts: Sequence[str]) -> str:
    """One part a morph, with the hyphens and equals signs that the morphs' forms have."""
    pieces = []
    for index, part in enumerate(parts):
        if index:
            edges = [forms[index][:1], forms[index - 1][-1:], part[:1], parts[index - 1][-1:], "-"]
            pieces.append(next(edge for edge in edges if edge and edge in JOINTS))
            part = part.lstrip(JOINTS)
        pieces.append((part.rstrip(JOINTS) if index < len(parts) - 1 else part) or "_")
    return "".join(pieces)


def _stem_tag(
    forms: Sequence[str], tags: Sequence[str], types: Sequence[str], source: Source
) -> str:
    """The tag of the stem; in a compound, of the last stem with a known one."""
    stems = [
        tag
        for form, tag, kind in zip(forms, tags, types, strict=True)
        if form == form.strip(JOINTS) and tag == tag.strip(JOINTS) and not _AFFIX.fullmatch(kind)
    ]
    candidates = [tag for tag in stems or tags if tag and tag not in _UNANALYSED]
    bare = [tag.strip(JOINTS) for tag in candidates if not _AFFIX.fullmatch(tag.strip(JOINTS))]
    known = [tag for tag in bare if source.lookup(tag) is not None]
    return (known or bare or [""])[-1]


def _merged(values: Values) -> dict[str, str]:
    merged: dict[str, str] = {}
    for name, value in values:
        merged[name] = squeeze(f"{merged.get(name, '')} {value}")
    return merged


def _add_morphs(row: Row, word: Word, roles: dict[str, str], source: Source) -> None:
    morphs = [_merged(morph) for morph in word.morphs]
    forms = [m.pop(roles["morph"] if roles.get("morph") in m else next(iter(m))) for m in morphs]
    names = dict.fromkeys(name for morph in morphs for name, value in morph.items() if value)
    columns = {name: [morph.get(name, "") for morph in morphs] for name in names}
    keys = {name: f"M{role.capitalize()}" for role, name in roles.items()}
    nothing = [""] * len(morphs)
    tags, types = (columns.get(roles.get(role, ""), nothing) for role in ("tag", "type"))
    if row[UPOS] == row[XPOS] == "_":
        row[UPOS] = _stem_tag(forms, tags, types, source) or "_"
    if any(forms):
        add_misc(row, "MSeg", _joined(forms, forms))
    for name, parts in columns.items():
        add_misc(row, keys.get(name, attribute_name(name)), _joined(forms, parts))


def _row(word: Word, roles: _Roles, source: Source) -> Row:
    values = _merged(word.values)
    form = roles.word["word"] if values.get(roles.word.get("word", "")) else next(iter(values))
    row = new_row(0, values.pop(form))
    for role, column in (("tag", UPOS), ("xpos", XPOS), ("lemma", LEMMA), ("feats", FEATS)):
        name = roles.word.get(role, "")
        if values.get(name) and (values[name] not in _UNANALYSED or is_punctuation(row[FORM])):
            row[column] = values.pop(name)
    gloss = values.pop(roles.word.get("gloss", ""), "")
    glosses = [_merged(morph).get(roles.morph.get("gloss", ""), "") for morph in word.morphs]
    if gloss or any(glosses):
        add_misc(row, "Gloss", gloss or _joined([morph[0][1] for morph in word.morphs], glosses))
    if word.morphs:
        _add_morphs(row, word, roles.morph, source)
    for name, value in values.items():
        if value:
            add_misc(row, attribute_name(name), value)
    if row[UPOS] == "_" and row[FORM] != "_" and is_punctuation(row[FORM]):
        row[UPOS] = "PUNCT"
    return row


def _gather(phrases: Iterable[Phrase], source: Source) -> tuple[list[Phrase], _Roles | None]:
    # Words recur, so each is held once.
    seen: dict[Word, Word] = {}
    held = [p._replace(words=[seen.setdefault(word, word) for word in p.words]) for p in phrases]
    return held, _find_roles(held, source) if held else None


def read_phrases(source: Source, phrases: Callable[[], Iterable[Phrase]]) -> Iterator[Sentence]:
    """The sentences of the phrases, which are gathered only on the first reading."""
    held, roles = source.remember("phrases", lambda: _gather(phrases(), source))
    if roles is None:
        return
    names = dict.fromkeys(name for phrase in held for name, _ in phrase.values)
    keys = comment_keys(names, roles.sentence)
    row_of = lru_cache(1 << 16)(partial(_row, roles=roles, source=source))
    for phrase in held:
        if len(phrase.words) > MAX_SENTENCE_LENGTH:
            raise too_long(source.name, phrase.line)
        rows = [row_of(word).copy() for word in phrase.words]
        for position, row in enumerate(rows, 1):
            row[ID] = str(position)
        values = {keys[name]: value for name, value in _merged(phrase.values).items() if value}
        if not rows:
            # These comments will stand above the next sentence, which must not seem to own them.
            values = {k if k == "newdoc id" else f"wordless_{k}": v for k, v in values.items()}
        comments = [comment_line(key, value) for key, value in values.items()]
        yield Sentence([*comments, *rows], rows, list(phrase.lines))
