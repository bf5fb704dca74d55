"""Constraint Grammar's output: each `"<word>"`, and under it the readings that are left."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.field_values import is_punctuation
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.model import Phrase, Word, own
from xling.treebank.formats.source import Source

_COHORT = re.compile(r'"<(.+?)>"(?:\s+(.*))?')
_READING = re.compile(r'(\s+)"(.*?)"(?:\s+(.*))?')
_DEPENDENCY = re.compile(r"#(\d+)(?:->|→)(\d+)")
_BREAK = re.compile(r"</?s>|<STREAMCMD:FLUSH>|")
_FINAL = re.compile(r"[.!?…]+")
_FEW_WORDS = 3
# Apertium's and Giellatekno's tags, which elsewhere may mean other things.
_OWN_TAGS = {
    "ADJ": "A", "ADP": "pr Pr Po", "ADV": "preadv", "AUX": "vbser vbhaver vbmod vbdo",
    "CCONJ": "cnjcoo", "INTJ": "ij", "PART": "Pcle", "PROPN": "np", "SCONJ": "cnjsub cnjadv CS",
    "VERB": "vblex",
}  # fmt: skip
_UNIVERSAL = {name: tag for tag, names in _OWN_TAGS.items() for name in names.split()}


def recognise(source: Source) -> bool:
    """Words in quotes and angle brackets, with their readings indented under them."""
    lines = [line.rstrip() for _, line in source.rows if not line.startswith((";", ":"))]
    cohorts = sum(bool(_COHORT.fullmatch(line)) for line in lines)
    return cohorts > 0 and 2 * (
        cohorts + sum(bool(_READING.fullmatch(one)) for one in lines)
    ) > len(lines)


def _analysis(lemma: str, labels: list[str], source: Source) -> list[tuple[str, str]]:
    """The tag is the first label that is one. Such as `<tr>`, `@SUBJ` and `Der/NomAct` are not."""
    plain = [label for label in labels if label.isalnum()]
    known = [label for label in plain if label in _UNIVERSAL or source.lookup(label) is not None]
    tag = next(iter(known or plain), "")
    rest = list(labels)
    if tag:
        rest.remove(tag)
    values = [("lemma", lemma), (own("Reading"), " ".join(rest))]
    if tag in _UNIVERSAL and source.lookup(tag) is None:
        return [*values, ("pos", _UNIVERSAL[tag]), (own("XPOS"), tag)]
    return [*values, ("pos", f"{tag} Prop" if tag == "N" and "Prop" in rest else tag)]


def _word(form: str, readings: list[re.Match[str]], line: int, source: Source) -> Word:
    # VISL writes a dollar before punctuation.
    values = [("word", form[1:] if form[0] == "$" and is_punctuation(form[1:]) else form)]
    if not readings:
        return Word(tuple(values))
    first, *others = readings
    if any(len(other[1]) <= len(first[1]) for other in others):
        source.note("a word has several readings, and the first counts; see OtherReadings=", line)
    values += _analysis(first[2], (first[3] or "").split(), source)
    return Word((*values, (own("OtherReadings"), "; ".join(one[0].strip() for one in others))))


def _parts_every_word(source: Source) -> bool:
    """Whether an empty line stands before each word but the first, and so ends no sentence."""
    lines = pairwise(line.strip() for _, line in source.head)
    above = [first for first, second in lines if _COHORT.fullmatch(second)]
    return len(above) > _FEW_WORDS and not any(above[1:])


def _cohorts(source: Source) -> Iterator[tuple[int, Word | str | None]]:
    """The words, other text, and None for a break. Removed readings, after `;`, are left out."""
    cohort: tuple[int, str] | None = None
    readings: list[re.Match[str]] = []
    lines = source.lines()
    if _parts_every_word(source):
        lines = chain((one for one in lines if one[1].strip()), [(0, "")])
    for number, line in lines:
        form, is_break = _COHORT.fullmatch(line.rstrip()), _BREAK.fullmatch(line.strip())
        if cohort and (form or is_break):
            yield cohort[0], _word(cohort[1], readings, cohort[0], source)
            cohort = None
        if form:
            cohort, readings = (number, form[1]), []
        elif is_break:
            yield number, None
        elif cohort and (reading := _READING.fullmatch(line.rstrip())):
            readings.append(reading)
        elif not line.startswith((";", ":")):
            yield number, line.lstrip("# ")


def _starts_sentence(word: Word, before: list[Word]) -> bool:
    """By the numbers of its dependencies, or else after a full stop and what closes it."""
    if link := _DEPENDENCY.search(dict(word.values).get(own("Reading"), "")):
        return link[1] == "1"
    closing = [one.values[0][1] for one in before[-2:]]
    is_after_stop = any(map(_FINAL.fullmatch, closing)) and is_punctuation(closing[-1])
    return is_after_stop and not is_punctuation(word.values[0][1])


def _phrases(source: Source) -> Iterator[Phrase]:
    words: list[Word] = []
    numbers: list[int] = []
    notes: list[tuple[str, str]] = []
    for number, word in _cohorts(source):
        if isinstance(word, str):
            notes.append((own("comment"), word))
            continue
        if words and (word is None or _starts_sentence(word, words)):
            yield Phrase(numbers[0], tuple(notes), words, numbers)
            words, numbers, notes = [], [], []
        if word:
            words.append(word)
            numbers.append(number)


def read(source: Source) -> Iterator[Sentence]:
    """The sentences. The rest of each word's reading goes into MISC."""
    return read_phrases(source, lambda: _phrases(source))
