"""The one model of a word's gloss, after the Leipzig Glossing Rules.

`3SG-go.out-PST` has three morphs. The second has two parts, both lexical; the part `3SG` has two
grammatical labels.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from xling.treebank.features.gloss_labels import ALSO_WORDS, LABELS, Label

AGREEING = ("Person", "Number", "Gender", "Clusivity")
# `<` and `>` enclose an infix, but a lone `>` parts a subject from its object.
_BOUNDARY = re.compile(r"([-‐‑–=~+]+|<(?=[^<>]*>)|>)")
_LETTER = r"""[^\s!-/:-@\[-`{-~«»“”„‘’…¿¡—¬∅Ø]"""
_TOKEN = re.compile(rf"{_LETTER}+(?:['’]{_LETTER}+)*")
# Small capitals that lost their hyphens: `goPST`, `3SGgo`.
_CASE_CHANGE = re.compile(r"(?<=[a-z]{2})(?=[A-Z]{2}|[123][A-Z])|(?<=[A-Z][A-Z\d])(?=[a-z]{2})")
# Text copied from a PDF. Fonts lack a few of them, and beside other letters they are IPA.
_SMALL_CAPITALS = "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡʏᴢ"
_IN_SMALL_CAPITALS = re.compile(f"(?=.*[{_SMALL_CAPITALS}])[{_SMALL_CAPITALS}fqsx0-9]+")
_CAPITALS = str.maketrans(f"{_SMALL_CAPITALS}fqsx", "ABCDEFGHIJKLMNOPQRSTUVWYZFQSX")
_ROLE = "POSS|POS|PRON|PRO|SUBJ|SBJ|OBJ|ERG|ABS|NOM|ACC|DAT|GEN|IO|[ASOP]"
_GENDER = "MASC|FEM|NEUT|[MFМЖ]"
_NUMBER = "NSG|SING|SG|PLUR|PL|DUAL|DU|DL|ЕД|МН|ДВ|TG|JM"
_AGREEMENT = re.compile(
    rf"({_ROLE}|E|{_NUMBER})?([123])({_GENDER})?({_NUMBER}|[SPD])?({_GENDER}|N)?"
    rf"(INCL?|EXCL?|IN|EX|[IE])?({_ROLE})?|({_GENDER})({_NUMBER})"
)
_SHORT_NUMBERS = {"S": "SG", "P": "PL", "D": "DU"}
_SHORT_CLUSIVITY = {"I": "INCL", "IN": "INCL", "E": "EXCL", "EX": "EXCL"}
_NO_VOWEL = re.compile("[b-df-hj-np-tv-xz]+[0-9]*")
_WORDS_IN_CAPITALS = ("I", "I'M", "OK", "TV", "Я")
_UNKNOWN = re.compile("x+|unk", re.IGNORECASE)


class Part(NamedTuple):
    """A word or an abbreviation as written, from `start` in the gloss. A word has no labels."""

    text: str
    start: int
    labels: tuple[Label, ...]

    @property
    def is_grammatical(self) -> bool:
        """Whether it is an abbreviation, which is set in small capitals."""
        return bool(self.labels)


class Morph(NamedTuple):
    """The gloss of one morph. `boundary` is what stands before it: `-`, `=`, `~`, `+`, `<`, `>`."""

    boundary: str
    parts: tuple[Part, ...]

    @property
    def words(self) -> list[str]:
        """Its lexical parts."""
        return [part.text for part in self.parts if not part.labels]

    @property
    def labels(self) -> list[Label]:
        """Its grammatical labels."""
        return [label for part in self.parts for label in part.labels]


class Gloss(NamedTuple):
    """A word's gloss. One that says nothing, such as `***` or `?`, has no morphs."""

    text: str
    morphs: tuple[Morph, ...]

    @property
    def parts(self) -> list[Part]:
        """Its words and abbreviations, in order."""
        return [part for morph in self.morphs for part in morph.parts]

    @property
    def words(self) -> list[str]:
        """Its lexical parts."""
        return [word for morph in self.morphs for word in morph.words]

    @property
    def labels(self) -> list[Label]:
        """Its grammatical labels."""
        return [label for morph in self.morphs for label in morph.labels]

    @property
    def is_grammatical(self) -> bool:
        """Whether it has labels, and nothing lexical."""
        return bool(self.morphs) and not self.words

    @property
    def is_person(self) -> bool:
        """Whether it names a person and no more, as `3SG.F` does."""
        categories = {label.category for label in self.labels}
        return self.is_grammatical and {"Person"} < categories <= set(AGREEING)


def _agreement_labels(spelling: str) -> tuple[Label, ...]:
    """The labels that are run together in `3MSG`, `E3S` or `1plEXCL`; or none."""
    # `P2` may as well be a past tense or a possessor.
    if not (match := _AGREEMENT.fullmatch(spelling)) or spelling[:-1] == "P":
        return ()
    before, person, gender, number, late_gender, clusivity, *rest = match.groups("")
    before = "ERG" if before == "E" else before
    number = _SHORT_NUMBERS.get(number, number)
    clusivity = _SHORT_CLUSIVITY.get(clusivity, clusivity)
    names = (before, person, gender, number, late_gender, clusivity, *rest)
    return tuple(LABELS[name] for name in names if name)


@lru_cache(1 << 16)
def _labels(text: str) -> tuple[Label, ...]:
    """What a part means on its own: its labels, or none if it is more likely a word."""
    if _IN_SMALL_CAPITALS.fullmatch(text):
        text = text.translate(_CAPITALS)
    spelling = text.upper()
    if spelling in _WORDS_IN_CAPITALS or (spelling in ALSO_WORDS and text != spelling):
        return ()
    if spelling in LABELS:
        return (LABELS[spelling],)
    if labels := _agreement_labels(spelling):
        return labels
    # A script without capitals has no labels of its own, and `isupper` is false of it.
    if text.isupper() or text[0].isdigit() or _NO_VOWEL.fullmatch(text):
        # `PST2` is one of several pasts, but `M2` and `N2` are rather classes.
        name = spelling.rstrip("0123456789")
        return (LABELS[name] if len(name) > 1 and name in LABELS else Label(spelling),)
    return ()


def _parts(text: str, start: int) -> list[Part]:
    parts = []
    for token in _TOKEN.finditer(text):
        position = start + token.start()
        is_whole = token[0].islower() or _agreement_labels(token[0].upper())
        for piece in [token[0]] if is_whole else _CASE_CHANGE.split(token[0]):
            if not _UNKNOWN.fullmatch(piece):
                parts.append(Part(piece, position, _labels(piece)))
            position += len(piece)
    return parts


def _with_class_one(parts: list[Part]) -> list[Part]:
    if len(parts) == 1 or any(not part.labels and part.text != "I" for part in parts):
        return parts
    return [part._replace(labels=part.labels or (Label("I"),)) for part in parts]


def _among_labels(parts: list[Part], has_stem: bool) -> tuple[Part, ...]:
    """Read `nom` as a label in `1sg.nom` and `dog-nom.pl`, but `sing` as a word in `sing.pst`."""
    small = [part for part in parts if part.labels and not part.text.isupper()]
    return tuple(
        part._replace(labels=(LABELS[part.text.upper()],))
        if part.text.upper() in ALSO_WORDS
        and any(
            label.text.islower() == part.text.islower() and (has_stem or label.start < part.start)
            for label in small
        )
        else part
        for part in parts
    )


@lru_cache(1 << 16)
def parse_gloss(text: str) -> Gloss:
    """The gloss that is written so."""
    pieces, start, found = ["", *_BOUNDARY.split(text)], 0, []
    for boundary, morph in zip(pieces[::2], pieces[1::2], strict=True):
        if boundary == ">" and text.rfind("<", 0, start) > text.rfind(">", 0, start):
            boundary = "-"
        start += len(boundary)
        if parts := _parts(morph, start):
            found.append(("=" if "=" in boundary else boundary[:1], parts))
        start += len(morph)
    every = [part for _, parts in found for part in parts]
    # A numeral or a small letter on its own is a word's meaning.
    if len(every) == 1 and (text.isdigit() or (len(text) == 1 and text.islower())):
        return Gloss(text, (Morph("", (every[0]._replace(labels=()),)),))
    # Beside a stem, the `I` of `I.PL-come` is a noun class.
    if any(not part.labels and part.text != "I" for part in every):
        found = [(edge, _with_class_one(parts)) for edge, parts in found]
    has_stem = any(not part.labels and part.text.upper() not in ALSO_WORDS for part in every)
    return Gloss(text, tuple(Morph(edge, _among_labels(parts, has_stem)) for edge, parts in found))
