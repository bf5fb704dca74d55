"""What the user types, checked so that the file stays valid."""

import re
from operator import index
from typing import TypedDict
from unicodedata import normalize

from xling.errors import XlingError, unknown_choice
from xling.treebank.conll import squeeze
from xling.treebank.io.repair_cells import valid_features
from xling.treebank.tagsets.ud import RELATION_IDS, RELATIONS, TAGS, tag_id

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_RELATION = re.compile("([a-z]+)(:[a-z]+)?")


class Cells(TypedDict, total=False):
    """A word's columns, and the glosses and morphs in its MISC. None leaves one as it is."""

    head: int | None
    deprel: str | None
    upos: str | None
    form: str | None
    lemma: str | None
    xpos: str | None
    feats: str | dict[str, str] | None
    gloss: str | None
    morphs: str | None
    morph_glosses: str | None
    misc: str | dict[str, str] | None


def checked_number(value: object, what: str, lowest: int, highest: int) -> int:
    """A whole number in this range."""
    try:
        number = None if isinstance(value, bool) else index(value)  # type: ignore[arg-type]
    except TypeError:
        number = None
    if number is None or not lowest <= number <= highest:
        raise XlingError(f"{what} must be a number from {lowest} to {highest}, not {value!r}")
    return number


def checked_text(value: object, what: str) -> str:
    """Text on one line, with single spaces and composed accents."""
    if not isinstance(value, str):
        raise XlingError(f"{what} must be text, not {value!r}")
    if _CONTROL.search(value):
        raise XlingError(f"{what} cannot have a tab, a line break or a control character")
    return normalize("NFC", squeeze(value))


def checked_form(value: object) -> str:
    """A word's spelling."""
    if not (form := checked_text(value, "a word")):
        raise XlingError("a word cannot be empty")
    return form


def is_relation(name: str) -> bool:
    """Whether it is a universal relation, with at most one subtype."""
    parts = _RELATION.fullmatch(name)
    return bool(parts and parts[1] in RELATION_IDS)


def _checked_misc(misc: str) -> str:
    pairs = [part.partition("=") for part in misc.split("|") if part.strip()]
    names = [name.strip() for name, _, _ in pairs]
    if len(set(names)) < len(names):
        raise XlingError(f"MISC names an attribute twice: {misc!r}")
    cell = "|".join(name.strip() + equals + value.strip() for name, equals, value in pairs)
    if {"SpaceAfter", "NoSpaceAfter"} & set(names) and "SpaceAfter=No" not in cell.split("|"):
        raise XlingError("in MISC, SpaceAfter can only be SpaceAfter=No")
    return cell or "_"


def _checked_cell(column: str, value: object) -> str:
    if column == "form":
        return checked_form(value)
    if isinstance(value, dict) and column in ("feats", "misc"):
        value = "|".join(f"{name}={content}" for name, content in value.items())
    text = checked_text(value, column) or "_"
    if column == "upos":
        if (tag := tag_id(text)) is None:
            raise unknown_choice("tag", value, TAGS)
        return TAGS[tag]
    if column == "deprel" and not is_relation(text):
        raise XlingError(
            f"{unknown_choice('relation', value, RELATIONS)}. "
            "A subtype follows a colon, in the letters a to z, as in nmod:poss"
        )
    if column == "feats":
        if (features := valid_features(text)) is None:
            raise XlingError(f"cannot read the features {value!r}; write Case=Erg|Number=Plur")
        return features
    if column == "xpos":
        return text.replace(" ", "_")
    return _checked_misc(text) if column == "misc" else text


def checked_cells(cells: Cells, length: int) -> dict[str, str]:
    """The cells as the file will have them, for a word in a sentence of this length."""
    checked = {}
    for column, value in cells.items():
        if column not in Cells.__annotations__:
            raise unknown_choice("column", column, Cells.__annotations__)
        if column == "head" and value is not None:
            checked[column] = str(checked_number(value, "the head", 0, length))
        elif value is not None:
            checked[column] = _checked_cell(column, value)
    if not checked:
        raise XlingError(f"say what to change: {', '.join(Cells.__annotations__)}")
    return checked
