"""What the parsers read of each word, gathered from rows of text into the columns of a corpus."""

import struct
from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache
from unicodedata import normalize

import numpy as np

from xling.archive import Array
from xling.treebank.conll import FEATS, FORM, LEMMA, Row
from xling.treebank.features.affixes import affix_id, word_id
from xling.treebank.features.morphology import features_id
from xling.treebank.features.shapes import shape_id

_ALWAYS, _LEXICAL = ("forms", "shapes", "features"), ("lemmas", "affixes")
_CACHED_WORDS = 1 << 17
_PENDING_BYTES = 1 << 20


class WordColumns:
    """Forms, shapes and features; if `lexical`, lemmas and affixes too."""

    def __init__(self, lexical: bool) -> None:
        names = _ALWAYS + _LEXICAL if lexical else _ALWAYS
        self._columns = {name: array("q") for name in names}
        self._lexical = lexical
        self._pending = bytearray()
        self._features_id = lru_cache(_CACHED_WORDS)(features_id)
        # A word's ids come packed, so that it costs one lookup however many columns there are.
        self._packed = lru_cache(_CACHED_WORDS)(self._pack)

    def _pack(self, form: str, feats: str, lemma: str | None = None) -> bytes:
        form = normalize("NFC", form.strip())
        ids = [word_id(form), shape_id(form), self._features_id(feats)]
        if lemma is not None:
            ids += [word_id(normalize("NFC", lemma)), affix_id(form)]
        return struct.pack(f"{len(ids)}q", *ids)

    def add(self, rows: Sequence[Row]) -> None:
        """Take in the words of one sentence."""
        lemmas = (row[LEMMA] for row in rows)
        self.add_columns([row[FORM] for row in rows], [row[FEATS] for row in rows], lemmas)

    def add_columns(
        self, forms: Iterable[str], feats: Iterable[str], lemmas: Iterable[str]
    ) -> None:
        """The same, from the sentence's columns."""
        columns = (forms, feats, lemmas) if self._lexical else (forms, feats)
        self._pending += b"".join(map(self._packed, *columns))
        if len(self._pending) > _PENDING_BYTES:
            self._unpack()

    def _unpack(self) -> None:
        table = np.frombuffer(self._pending, np.int64).reshape(-1, len(self._columns))
        for column, values in zip(self._columns.values(), table.T, strict=True):
            column.frombytes(values.tobytes())
        self._pending = bytearray()

    def arrays(self) -> dict[str, Array]:
        """The columns by their names in `Corpus`. No word can be added after this."""
        self._unpack()
        self._packed.cache_clear()
        return {name: np.asarray(column) for name, column in self._columns.items()}
