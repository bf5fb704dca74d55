"""A table with a morph in each row, folded into one with a word in each."""

from collections.abc import Iterable, Iterator, Sequence

from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.field_values import letters
from xling.treebank.formats.igt.morphs import JOINTS, Morph, joined, stem_tag, word_form
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables.delimited import Cells
from xling.treebank.formats.tables.header import Table

# The columns that folding adds to each row.
ADDED = ("MSeg", "MTag")


class _Folder:
    def __init__(self, table: Table, morph: int, source: Source) -> None:
        self.roles, self.morph, self.source = table.roles, morph, source
        self.word = table.roles["word"]
        self.names = [table.roles[role] for role in ("sentence", "text") if role in table.roles]

    def continues(self, cells: list[str], rows: Sequence[list[str]]) -> bool:
        """Whether the row has another morph of the word in those above it."""
        form, first = cells[self.morph], rows[0][self.morph]
        if not form or not first or any(cells[i] not in ("", rows[0][i]) for i in self.names):
            return False
        is_bound = form[0] in JOINTS or rows[-1][self.morph][-1] in JOINTS
        if self.morph == self.word:
            return is_bound and bool(form.strip(JOINTS) and first.strip(JOINTS))
        if (word := cells[self.word]) != rows[0][self.word]:
            return not word
        # A word that is said twice starts its morphs again.
        return form != first and (is_bound or letters(first) != letters(word))

    def folded(self, rows: Sequence[list[str]]) -> list[str]:
        """What differs between the morphs is joined as they are, and the stem gives the tag."""
        if len(rows) == 1:
            return [*rows[0], "", ""]
        columns = list(zip(*rows, strict=True))
        forms = columns[self.morph]
        cells = [joined(forms, one) if set(one[1:]) - {"", one[0]} else one[0] for one in columns]
        segments, tags = "", ""
        if self.morph == self.word:
            cells[self.word], segments = word_form(forms), joined(forms, forms)
        if (tag := self.roles.get("tag")) is not None and cells[tag] != rows[0][tag]:
            glosses = columns[self.roles["gloss"]] if "gloss" in self.roles else [""] * len(rows)
            morphs = list(map(Morph, forms, columns[tag], glosses))
            cells[tag], tags = stem_tag(morphs, self.source.lookup), cells[tag]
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
