"""Making a sentence's cells valid CoNLL-U. What a column may not hold moves to MISC."""

import re
from collections.abc import Callable
from functools import lru_cache

from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    DEPS,
    FEATS,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    Row,
    Sentence,
    add_misc,
)
from xling.treebank.tagsets.ud import RELATION_IDS, TAGS, X

_VALUES = r"[A-Z0-9][A-Za-z0-9]*(?:,[A-Z0-9][A-Za-z0-9]*)*"
_FEATURE = re.compile(rf"[A-Z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?={_VALUES}")
_EDGE = re.compile(r"[0-9]+(?:\.[0-9]+)?:\S")
_SPACE = re.compile(r"\s")
_SPACES = re.compile(r"\s{2,}")
_UNANNOTATED = ["_"] * (MISC - LEMMA)
_MOST_REMEMBERED = 1 << 16


def _move_to_misc(row: Row, column: int) -> None:
    if row[column] != "_":
        add_misc(row, f"Orig{COLUMNS[column].capitalize()}", row[column])
        row[column] = "_"


@lru_cache(_MOST_REMEMBERED)
def valid_features(feats: str) -> str | None:
    """The cell in UD's order, or None if it is not in UD's notation."""
    if feats == "_":
        return feats
    pairs = feats.split("|")
    features = dict(pair.split("=") for pair in pairs if _FEATURE.fullmatch(pair))
    if len(features) < len(pairs):
        return None
    ordered = [
        name + "=" + ",".join(sorted(dict.fromkeys(values.split(",")), key=str.lower))
        for name, values in features.items()
    ]
    return "|".join(sorted(ordered, key=str.lower))


def _trim(row: Row) -> None:
    for column, cell in enumerate(row[: len(COLUMNS)]):
        row[column] = _SPACES.sub(" ", cell.strip()) or "_"


def _place_tag(row: Row, universal: str) -> None:
    if row[UPOS] not in (universal, row[XPOS]):
        if row[XPOS] == "_":
            row[XPOS] = row[UPOS]
        elif row[UPOS] != "_":
            add_misc(row, "OrigTag", row[UPOS])
    row[UPOS], row[XPOS] = universal, "_".join(row[XPOS].split())


def _rescue_from_tree_columns(row: Row) -> None:
    """The parser overwrites these columns, so whatever is no part of a tree must leave them."""
    if not row[HEAD].isdecimal():
        _move_to_misc(row, HEAD)
        if row[DEPREL].partition(":")[0] not in RELATION_IDS:
            _move_to_misc(row, DEPREL)
    if row[DEPS] == "_" or _EDGE.match(row[DEPS]):
        return
    if row[MISC] == "_" and "=" in row[DEPS]:
        row[DEPS], row[MISC] = "_", row[DEPS]
        return
    # CoNLL-X has a projective head and its relation in the last two columns.
    if row[DEPS].isdecimal() and row[MISC] != "_" and "=" not in row[MISC]:
        row[MISC] = f"PDeprel={row[MISC]}"
    _move_to_misc(row, DEPS)


def _repair_token(row: Row) -> None:
    """A multiword token has a form, and no annotation but `Typo=Yes`."""
    if _SPACE.search("".join(row)):
        _trim(row)
    if row[LEMMA:MISC] == _UNANNOTATED:
        return
    for column in range(LEMMA, MISC):
        if (column, row[column]) != (FEATS, "Typo=Yes"):
            _move_to_misc(row, column)


class CellRepairer:
    """Repairs sentences in place. `tag_of` gives the id of a row's universal tag, if it has one."""

    def __init__(self, tag_of: Callable[[Row], int | None], settled_tags: set[str]) -> None:
        self._tag_of = tag_of
        self._settled_tags = settled_tags
        self._valid_feats = {"_"}

    def _learn_if_valid(self, feats: str) -> bool:
        is_valid = valid_features(feats) == feats
        if is_valid and len(self._valid_feats) < _MOST_REMEMBERED:
            self._valid_feats.add(feats)
        return is_valid

    def _suspect(self, rows: list[Row]) -> list[Row]:
        """The words that fail a quick test, which nearly all of an ordinary file pass."""
        tags, feats = self._settled_tags, self._valid_feats
        text = "".join(map("".join, rows))
        has_spaces = text.split() != [text]
        return [
            row
            for row in rows
            if row[UPOS] not in tags
            or row[FEATS] not in feats
            or not (row[HEAD].isdecimal() or row[HEAD] == row[DEPREL] == "_")
            or not (row[DEPS] == "_" or _EDGE.match(row[DEPS]))
            or (has_spaces and _SPACE.search("".join(row)))
        ]

    def _repair_word(self, row: Row) -> None:
        if _SPACE.search("".join(row)):
            _trim(row)
        tag = self._tag_of(row)
        _rescue_from_tree_columns(row)
        _place_tag(row, TAGS[X if tag is None else tag])
        if self._learn_if_valid(row[FEATS]):
            return
        if ordered := valid_features(row[FEATS]):
            row[FEATS] = ordered
        else:
            _move_to_misc(row, FEATS)

    def repair(self, sentence: Sentence) -> None:
        """Put the universal tag into UPOS and the user's into XPOS, and make every cell valid."""
        for row in self._suspect(sentence.words):
            self._repair_word(row)
        for row in sentence.other_rows():
            if "-" in row[ID]:
                _repair_token(row)
