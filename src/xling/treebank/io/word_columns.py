"""A text's words, gathered from rows of cells into the columns of a corpus.

Each cell is looked up once, and all that is computed from it is computed once a type.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count, repeat
from operator import itemgetter
from typing import Any
from unicodedata import normalize

import numpy as np

from xling.treebank.conll import FEATS, FORM, LEMMA, MISC, Sentence
from xling.treebank.features.affixes import affix_id, word_id
from xling.treebank.features.glosses import word_glosses
from xling.treebank.features.morphology import features_id
from xling.treebank.features.shapes import shape_id
from xling.treebank.io.predictions import predicted_cells
from xling.treebank.io.repair_cells import valid_features
from xling.treebank.marks import PREDICTED
from xling.treebank.strings import Strings

_FORM, _LEMMA, _FEATS, _MISC = map(itemgetter, (FORM, LEMMA, FEATS, MISC))


class _Column:
    def __init__(self) -> None:
        self._ids = array("i")
        self._index: defaultdict[str, int] = defaultdict(count().__next__)

    def extend(self, cells: Iterable[str]) -> None:
        self._ids.extend(map(self._index.__getitem__, cells))

    def strings(self) -> Strings:
        return Strings(np.asarray(self._ids), list(self._index))


class WordColumns:
    """Forms, glosses and features; if `lexical`, lemmas and affixes too."""

    def __init__(self, lexical: bool) -> None:
        self._lexical = lexical
        self._forms, self._lemmas, self._feats, self._glosses = (_Column() for _ in range(4))
        self._predicted = bytearray()

    def add(self, sentence: Sentence) -> None:
        """Take in the words of one sentence."""
        rows = sentence.words
        self._forms.extend(map(_FORM, rows))
        self._feats.extend(map(_FEATS, rows))
        if self._lexical:
            self._lemmas.extend(map(_LEMMA, rows))
        misc = "".join(map(_MISC, rows))
        may_be_glossed = bool(sentence.columns) or "Gloss=" in misc
        self._glosses.extend(word_glosses(sentence) if may_be_glossed else repeat("", len(rows)))
        self._predicted.extend(
            map(predicted_cells, rows) if PREDICTED in misc else bytes(len(rows))
        )

    def columns(self) -> dict[str, Any]:
        """The columns by their names in `Corpus`. No word can be added after this."""
        forms, feats = self._forms.strings(), self._feats.strings()
        forms = forms.renamed(normalize("NFC", form.strip()) for form in forms.values)
        columns = {
            "written": forms,
            "forms": forms.mapped(word_id),
            "shapes": forms.mapped(shape_id),
            "features": feats.mapped(features_id),
            "feats": feats.renamed(valid_features(cell.strip()) or "_" for cell in feats.values),
            "glosses": self._glosses.strings(),
        }
        if any(self._predicted):
            columns["predicted"] = np.asarray(self._predicted)
        if self._lexical:
            lemmas = self._lemmas.strings()
            columns["lemmas"] = lemmas.mapped(lambda lemma: word_id(normalize("NFC", lemma)))
            columns["affixes"] = forms.mapped(affix_id)
        return columns
