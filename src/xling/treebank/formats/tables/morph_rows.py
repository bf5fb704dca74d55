"""A table with a morph in each row, folded into one with a word in each."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.field_values import letters
from xling.treebank.formats.igt.morphs import JOINTS, Morph, joined, stem_tag, word_form
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables.delimited import Cells
from xling.treebank.formats.tables.header import Table

# The columns that folding adds to each row.
ADDED = ("MSeg", "MTag")
_NOT_JOINED = ("id", "head", "deprel", "start", "end", "translation")
_INNER_JOINT = re.compile(f".[{JOINTS}].")


class _Folder:
    def __init__(self, table: Table, morph: int, source: Source) -> None:
        self.roles, self.morph, self.source = table.roles, morph, source
        self.word = table.roles["word"]
        self.names = [table.roles[role] for role in ("sentence", "text") if role in table.roles]
        self.single = {table.roles[role] for role in _NOT_JOINED if role in table.roles}

    def cell(self, cells: list[str], role: str) -> str:
        return cells[self.roles[role]] if role in self.roles else ""

    def morph_in(self, cells: list[str]) -> Morph:
        return Morph(cells[self.morph], self.cell(cells, "tag"), self.cell(cells, "gloss"))

    def continues(self, cells: list[str], rows: Sequence[list[str]]) -> bool:
        """Whether the row has more of the word in those above it."""
        form, first = cells[self.morph], rows[0][self.morph]
        if not form or not first or any(cells[i] not in ("", rows[0][i]) for i in self.names):
            return False
        is_bound = form[0] in JOINTS or rows[-1][self.morph][-1] in JOINTS
        if self.morph == self.word:
            return is_bound and bool(form.strip(JOINTS) and first.strip(JOINTS))
        if (word := cells[self.word]) != rows[0][self.word]:
            return not word
        if self.cell(cells, "id") == self.cell(rows[-1], "id") != "" and self.names:
            return True
        # A word that is said twice starts its morphs again, or has them all in one cell.
        if self.morph_in(cells) == self.morph_in(rows[0]) or _INNER_JOINT.search(first):
            return False
        return is_bound or sum(len(letters(row[self.morph])) for row in rows) < len(letters(word))

    def folded(self, rows: Sequence[list[str]]) -> list[str]:
        """What differs between the morphs is joined as they are, and the stem gives the tag."""
        if len(rows) == 1:
            return [*rows[0], "", ""]
        # DoReCo repeats a morph for each of its phones.
        distinct = [next(same) for _, same in groupby(rows, self.morph_in)]
        forms = [row[self.morph] for row in distinct]
        cells = []
        for index, column in enumerate(zip(*rows, strict=True)):
            stated = list(filter(None, column)) or [""]
            if index in self.single or not set(column[1:]) - {"", column[0]}:
                cells.append(stated[-1 if index == self.roles.get("end") else 0])
            elif len(distinct) < len(rows) and index not in self.roles.values():
                cells.append(" ".join(stated))
            else:
                cells.append(joined(forms, [row[index] for row in distinct]))
        cells[self.morph], segments, tags = joined(forms, forms), "", ""
        if self.morph == self.word:
            cells[self.word], segments = word_form(forms), cells[self.morph]
        if self.cell(cells, "tag") != self.cell(rows[0], "tag"):
            tags = cells[self.roles["tag"]]
            cells[self.roles["tag"]] = stem_tag([*map(self.morph_in, distinct)], self.source.lookup)
        return [*cells, segments, tags]


def morph_column(table: Table, source: Source) -> int | None:
    """The column of morphs. It may stand in for the words, unless the user named it as them."""
    word = table.roles["word"]
    are_morphs = role_of(table.names[word], short=False) == "morph" and "word" not in source.fields
    return table.roles.get("morph", word if are_morphs else None)


def fold(rows: Iterable[Cells], table: Table, morph: int, source: Source) -> Iterator[Cells]:
    """A row for each word. Empty rows and comments pass as they are."""
    folder, line, held = _Folder(table, morph, source), 0, list[list[str]]()
    for number, cells in rows:
        if held and (len(cells) < 2 or not folder.continues(cells, held)):
            yield line, folder.folded(held)
            held = []
        if len(cells) < 2:
            yield number, cells
        else:
            line = line if held else number
            held.append(cells)
    if held:
        yield line, folder.folded(held)
