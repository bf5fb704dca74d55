"""Interlinear text, from whichever format, turned into CoNLL rows."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from xling.treebank.conll import (
    COLUMNS,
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
from xling.treebank.formats.igt.field_names import language_of, role_of
from xling.treebank.formats.igt.field_values import evenly, is_punctuation, resemble
from xling.treebank.formats.igt.fields import assign, completing, flag, given_roles, unsettled
from xling.treebank.formats.igt.model import Phrase, Values, Word, own_key
from xling.treebank.formats.igt.morphs import JOINTS, Morph, is_unanalysed, joined, stem_tag
from xling.treebank.formats.source import Source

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
_SAMPLED = 2000
# For each role, its field, and then those to fall back on.
_Choices = dict[str, list[str]]


class _Roles(NamedTuple):
    sentence: dict[str, str]
    word: _Choices
    morph: _Choices


def comment_keys(names: Iterable[str], roles: dict[str, str]) -> dict[str, str]:
    """The key of each field of a sentence: UD's usual one, or else the field's own name."""
    names = list(names)
    keys = {name: key for name in names if (key := own_key(name))}
    for role, name in roles.items():
        key = f"text_{language_of(name) or 'en'}" if role == "translation" else None
        if (key := key or _COMMENT_KEYS.get(role)) and key not in keys.values():
            keys[name] = key
    taken = {*keys.values(), "text", "sent_id"}
    for name in names:
        if name not in keys:
            language = language_of(name) if role_of(name) == "translation" else None
            key = f"text_{language}" if language else attribute_name(name)
            keys[name] = f"other_{key}" if key in taken else key
            taken.add(key)
    return keys


def _merged(values: Values, separator: str = " ") -> dict[str, str]:
    """One text for each name, though it comes several times."""
    merged: dict[str, str] = {}
    for name, value in values:
        before, text = merged.get(name, ""), squeeze(value)
        # An affix has its own hyphen, and an empty text needs nothing.
        is_joined = before[-1:] in (*JOINTS, "") or text[:1] in (*JOINTS, "")
        merged[name] = before + ("" if is_joined else separator) + text
    return merged


def _samples(units: Sequence[Values]) -> dict[str, list[str]]:
    """The values of the user's fields in some of the units."""
    names = dict.fromkeys(name for values in units for name, _ in values)
    rows = [_merged(values) for values in evenly(units, _SAMPLED)]
    return {name: [row.get(name, "") for row in rows] for name in names if not own_key(name)}


def _choices(
    units: Sequence[Values], roles: Sequence[str], given: dict[str, str], source: Source, line: int
) -> _Choices:
    samples = _samples([values[1:] for values in units])
    forms = [values[0][1] for values in evenly(units, _SAMPLED)]
    # Another spelling of the words may have pieces that look like labels.
    samples = {
        name: values
        for name, values in samples.items()
        if role_of(name) or name in given.values() or not resemble(forms, values)
    }
    filled = {
        name: values for name, values in samples.items() if any(values) or name in given.values()
    }
    found = assign(filled, roles, given, source, line)
    return {r: [found[r]] if r in given else completing(r, found, samples) for r in found}


def _find_roles(phrases: Sequence[Phrase], source: Source, known: Mapping[str, str]) -> _Roles:
    types = dict.fromkeys(word for phrase in phrases for word in phrase.words)
    words, morphs = [word.values for word in types], [m for word in types for m in word.morphs]
    of_sentences = _samples([phrase.values for phrase in phrases])
    samples = _samples(words) | _samples(morphs) | of_sentences
    line = phrases[0].line
    given = dict(known) or given_roles(source, samples, line)
    roles = _Roles(
        assign(of_sentences, _SENTENCE_ROLES, given, source, line),
        _choices(words, _WORD_ROLES, given, source, line),
        _choices(morphs, _MORPH_ROLES, given, source, line),
    )
    if "sentence" not in given and "text" not in roles.sentence:
        # A tier called `utterance` holds what was said more often than its name.
        names = of_sentences.get(roles.sentence.get("sentence", ""), [])
        if 2 * sum(" " in name and not any(map(str.isdigit, name)) for name in names) > len(names):
            roles.sentence["text"] = roles.sentence.pop("sentence")
    for role in ("tag", "gloss"):
        # A field that only looks the part gives way to the morphs' field that is named for it.
        of_words, of_morphs = (level.get(role, [""])[0] for level in (roles.word, roles.morph))
        if role not in given and role_of(of_words) is None and role_of(of_morphs) == role:
            roles.word.pop(role, None)
    for role, level in (("word", roles.word), ("morph", roles.morph)):
        if role in given:
            level[role] = [given[role]]
    chosen = {role: names[0] for role, names in (roles.morph | roles.word).items()} | roles.sentence
    if not words:
        return roles
    if {"tag", "xpos", "gloss"} & set(chosen):
        chosen.setdefault("word", Counter(values[0][0] for values in words).most_common(1)[0][0])
        shown = [role for role in ("word", "tag", "gloss", "translation") if role in chosen]
        said = flag({role: chosen[role] for role in shown if not own_key(chosen[role])})
        source.say(f"read as {said}", level=logging.INFO)
        return roles
    forms = {values[0][0] for values in (*words, *morphs)}
    if others := [n for n, v in samples.items() if any(v) and n not in {*forms, *of_sentences}]:
        problem = "no field seems to hold tags or glosses"
        source.messages.say(unsettled(source, line, problem, samples, "tag", others))
    return roles


def _take(values: dict[str, str], names: Iterable[str]) -> str:
    """Remove and return the first of these fields that says something, or else is filled."""
    present = [name for name in names if values.get(name)]
    stated = [name for name in present if not is_unanalysed(values[name])]
    return values.pop((stated or present)[0]) if present else ""


def _morph_fields(word: Word, roles: _Choices) -> dict[str, list[str]]:
    """The value of each field in each morph, by its key in MISC."""
    morphs = [_merged(morph, ".") for morph in word.morphs]
    fields = {"MSeg": [_take(m, roles.get("morph", ())) or m.pop(next(iter(m))) for m in morphs]}
    for role in ("gloss", "tag", "type"):
        fields[f"M{role.capitalize()}"] = [_take(morph, roles.get(role, ())) for morph in morphs]
    for name in dict.fromkeys(name for morph in morphs for name in morph):
        fields[attribute_name(name)] = [morph.get(name, "") for morph in morphs]
    return fields


def _row(word: Word, roles: _Roles, source: Source) -> Row:
    values = _merged(word.values)
    row = new_row(0, _take(values, roles.word.get("word", ())) or values.pop(next(iter(values))))
    for role, column in (("tag", UPOS), ("xpos", XPOS), ("lemma", LEMMA), ("feats", FEATS)):
        names = [name for name in roles.word.get(role, ()) if name in values]
        if not is_punctuation(row[FORM]):
            names = [name for name in names if not is_unanalysed(values[name])]
        row[column] = _take(values, names) or "_"
    gloss = _take(values, roles.word.get("gloss", ()))
    fields = _morph_fields(word, roles.morph)
    of_morphs = {key: joined(fields["MSeg"], parts) for key, parts in fields.items() if any(parts)}
    gloss = gloss or of_morphs.get("MGloss", "")
    if row[UPOS] == row[XPOS] == "_":
        morphs = map(Morph, fields["MSeg"], fields["MTag"], fields["MGloss"], fields["MType"])
        row[UPOS] = stem_tag(list(morphs), source.lookup) or "_"
    elif not set(JOINTS).isdisjoint(tag := row[UPOS]) and not is_punctuation(tag):
        whole = Morph(of_morphs.get("MSeg", row[FORM]).strip(JOINTS), tag, gloss)
        row[UPOS] = stem_tag([whole], source.lookup) or "_"
        of_morphs |= {"MTag": tag} if row[UPOS] != tag else {}
    for name, value in [("Gloss", gloss), *of_morphs.items(), *values.items()]:
        key = own_key(name) or attribute_name(name)
        if value and own_key(name) in COLUMNS:
            row[COLUMNS.index(key)] = value
        elif value:
            add_misc(row, key, value)
    if row[UPOS] == "_" and row[FORM] != "_" and is_punctuation(row[FORM]):
        row[UPOS] = "PUNCT"
    return row


def _gather(
    phrases: Iterable[Phrase], source: Source, known: Mapping[str, str]
) -> tuple[list[Phrase], _Roles | None]:
    # Words recur, so each is held once.
    seen: dict[Word, Word] = {}
    held = [p._replace(words=[seen.setdefault(word, word) for word in p.words]) for p in phrases]
    source.messages.report()
    return held, _find_roles(held, source, known) if held else None


def with_phrases(
    source: Source, phrases: Callable[[], Iterable[Phrase]], known: Mapping[str, str] | None = None
) -> Iterator[tuple[Sentence, Phrase]]:
    """Each sentence with its phrase. The phrases are gathered only on the first reading.

    `known` has the roles that the format has settled, the user's among them.
    """
    held, roles = source.remember("phrases", lambda: _gather(phrases(), source, known or {}))
    if roles is None:
        return
    names = dict.fromkeys(name for phrase in held for name, _ in phrase.values)
    keys = comment_keys(names, roles.sentence)
    row_of = lru_cache(1 << 16)(partial(_row, roles=roles, source=source))
    document = None
    for phrase in held:
        if len(phrase.words) > MAX_SENTENCE_LENGTH:
            raise too_long(source.name, phrase.line)
        rows = [row_of(word).copy() for word in phrase.words]
        for position, row in enumerate(rows, 1):
            row[ID] = str(position)
        values = {keys[name]: value for name, value in _merged(phrase.values).items() if value}
        # Tables, and some Toolbox files, name the document again for each sentence.
        if values.get("newdoc id", document) == document:
            values.pop("newdoc id", None)
        document = values.get("newdoc id", document)
        if not rows:
            # These comments will stand above the next sentence, which must not seem to own them.
            values = {k if k == "newdoc id" else f"wordless_{k}": v for k, v in values.items()}
        comments = [comment_line(key, value) for key, value in values.items()]
        yield Sentence([*comments, *rows], rows, list(phrase.lines)), phrase


def read_phrases(
    source: Source, phrases: Callable[[], Iterable[Phrase]], known: Mapping[str, str] | None = None
) -> Iterator[Sentence]:
    """The sentences of the phrases."""
    return (sentence for sentence, _ in with_phrases(source, phrases, known))
