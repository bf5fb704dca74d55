"""A table's rows as sentences, whether it came as text or in a workbook."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice
from string import digits, punctuation

from xling.treebank.conll import (
    DEPREL,
    DEPS,
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    WORD_IDS,
    XPOS,
    Line,
    Row,
    Sentence,
    add_misc,
    attribute_name,
    comment_line,
    group_sentences,
    new_row,
    squeeze,
    too_long,
)
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.field_values import letters
from xling.treebank.formats.igt.interlinear import comment_keys
from xling.treebank.formats.igt.morphs import Morph, closed_up, is_unanalysed, joined, stem_tag
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables import across, morph_rows, sentence_rows
from xling.treebank.formats.tables.delimited import Cells, Continued
from xling.treebank.formats.tables.header import (
    Table,
    column_cells,
    data_rows,
    has_empty_rows,
    is_comment_row,
    read_table,
)

SAMPLED_ROWS = 400
COLUMN_OF_ROLE = {
    "id": ID, "word": FORM, "lemma": LEMMA, "tag": UPOS, "xpos": XPOS, "feats": FEATS,
    "head": HEAD, "deprel": DEPREL, "deps": DEPS, "misc": MISC,
}  # fmt: skip
_ATTRIBUTES = {"gloss": "Gloss", "morph": "MSeg"}
_OF_SENTENCES = ("document", "paragraph", "sentence", "text", "translation", "speaker")
# DoReCo gives each pause a row, also between sentences.
_PAUSE = "<p:>"
_NOT_A_WORD = re.compile(r"\d+[-.]\d+")
# A word's id that starts with its sentence's: `12.3`, `tale_12-3`.
_IN_A_SENTENCE = re.compile(r".*\d[-._:]\d+")
_R_NAMES = {"doc_id", "sentence_id", "token_id", "Index"}


def _checked(rows: Iterable[Cells], table: Table, source: Source) -> Iterator[Cells]:
    """The rows under the header, each as wide as it. An empty row has no cells, a comment one."""
    width, word = len(table.names), table.roles["word"]
    needed = (
        max(
            index
            for index, name in enumerate(table.names)
            if name != f"Column{index + 1}" or index in table.roles.values()
        )
        + 1
    )
    is_from_r = bool(_R_NAMES.intersection(table.names))
    header: list[str] = []
    for number, cells in rows:
        if number == table.line:
            header = cells
        elif not "".join(cells).strip() or cells == header:
            yield number, []
        elif is_comment_row(cells):
            yield number, [squeeze(" ".join(cells))]
        elif number < table.line:
            if not cells[0].lower().startswith("sep="):
                source.say(f"left out the title {squeeze(' '.join(cells))!r}", number)
        elif len(cells) < needed or "".join(cells[width:]).strip():
            raise source.error(number, f"expected {width} columns, found {len(cells)}")
        elif "\n" in cells[word] and cells[word].strip():
            raise source.error(number, "a quote is misplaced, or a word holds a line break")
        elif "\t" in cells[word] and cells[word].strip():
            raise source.error(number, "a cell holds a tab, which CoNLL-U cannot")
        else:
            is_continued = isinstance(cells[word], Continued)
            cells = [squeeze(cell) for cell in cells[:width]] + [""] * (width - len(cells))
            cells[word] = "" if is_continued else cells[word]
            if "NA" in cells and cells[word] != "NA":
                tags = (table.roles.get("tag"), table.roles.get("xpos"))
                cells = [
                    "" if c == "NA" and (is_from_r or i in tags) else c for i, c in enumerate(cells)
                ]
            for role, others in table.fallbacks.items():
                if others and not cells[column := table.roles[role]]:
                    other = next((index for index in others if cells[index]), column)
                    cells[column], cells[other] = cells[other], ""
            yield number, cells if width > 1 else [*cells, ""]


def _without_spaces(rows: list[Cells], roles: dict[str, int]) -> list[Cells]:
    """spaCy gives extra white space a row and a number, but it is no word."""
    if "tag" not in roles:
        return rows
    kept = [(n, c) for n, c in rows if c[roles["word"]] or c[roles["tag"]] != "SPACE"]
    if len(kept) < len(rows) and "id" in roles:
        new_ids = {"0": "0"} | {c[roles["id"]]: str(new) for new, (_, c) in enumerate(kept, 1)}
        columns = [roles[role] for role in ("id", "head") if role in roles]
        for _, cells in kept:
            for column in columns:
                cells[column] = new_ids.get(cells[column], "")
    return kept


def _values(sample: list[Cells], table: Table, role: str) -> list[str]:
    """The filled cells of the role's column, if there is one."""
    if role not in table.roles:
        return []
    body = [row for row in data_rows(sample) if row[0] > table.line]
    return list(filter(None, column_cells(body, table.roles[role])))


class _Sentences:
    """Gathers rows until a sentence's name changes, its numbers restart, or a row is empty."""

    def __init__(self, table: Table, sample: list[Cells], source: Source) -> None:
        self.table, self.source = table, source
        roles, names = table.roles, table.names
        self.columns = [
            (roles[role], place) for role, place in COLUMN_OF_ROLE.items() if role in roles
        ]
        of_sentences = {role: names[roles[role]] for role in _OF_SENTENCES if role in roles}
        translations = [name for name in names if role_of(name, False) == "translation"]
        if "translation" in roles:
            of_sentences |= {
                name: name for name in translations if names.index(name) not in roles.values()
            }
        keys = comment_keys(of_sentences.values(), of_sentences)
        keys |= {of_sentences["paragraph"]: "newpar id"} if "paragraph" in roles else {}
        self.comments = {names.index(name): key for name, key in keys.items()}
        taken = {index for index, _ in self.columns} | set(self.comments)
        usual = {roles[role]: key for role, key in _ATTRIBUTES.items() if role in roles}
        self.attributes = usual | {
            index: usual.get(index, attribute_name(name))
            for index, name in enumerate(names)
            if index not in taken
        }
        self.name_column = self._name_column(sample)
        self.keys = [roles[role] for role in ("document", "paragraph", "text") if role in roles]
        if self.name_column is not None:
            self.keys.append(self.name_column)
        ids = _values(sample, table, "id")
        self.ids_name_sentences = self.name_column is None and all(
            map(_IN_A_SENTENCE.fullmatch, ids)
        )
        # With nothing else to part them, a translation in a sentence's last row does.
        is_parted = self.keys or "id" in roles or has_empty_rows(sample, table.line)
        texts = _values(sample, table, "translation")
        is_prose = 2 * sum(" " in text for text in texts) >= len(texts)
        self.closing_column = roles.get("translation") if is_prose and not is_parted else None
        self.current: dict[int, str] = {}
        self.told: dict[int, str] = {}

    def _name_column(self, sample: list[Cells]) -> int | None:
        roles = self.table.roles
        if "sentence" in roles or "text" in roles:
            return roles.get("sentence", roles.get("text"))
        body = [cells for number, cells in sample if number > self.table.line]
        has_breaks = has_empty_rows(sample, self.table.line)
        column = roles.get("translation")
        # Translations tell sentences apart only if they start with them.
        if column is not None and not has_breaks and body and any(body[0][column : column + 1]):
            return column
        return None

    def _starts_sentence(self, cells: list[str], rows: list[Cells], after_gap: bool) -> bool:
        changed = {k: cells[k] for k in self.keys if cells[k] and cells[k] != self.current.get(k)}
        self.current |= changed
        if changed or not rows:
            return True
        if self._completes_text(cells, rows):
            return True
        if self.closing_column is not None and rows[-1][1][self.closing_column]:
            return True
        if (ids := self.table.roles.get("id")) is not None:
            previous = rows[-1][1][ids]
            if self.ids_name_sentences and previous and cells[ids]:
                return previous.rstrip(digits) != cells[ids].rstrip(digits)
            restarts = cells[ids] == "1" or cells[ids].startswith("1-")
            if restarts and previous.isdigit() and previous != "0":
                return True
            if previous.isdecimal() and rows[0][1][ids] == "1" and "head" in self.table.roles:
                return after_gap and cells[ids] != str(int(previous[:9]) + 1)
        if not after_gap or self.name_column not in self.current:
            return after_gap
        # Where every row has the name, a row without it is no longer in that sentence.
        column = self.name_column or 0
        is_named_again = cells[column] and not rows[-1][1][column]
        if len(rows) > 1 and (is_named_again or self._starts_again(cells, rows)):
            return True
        if len(rows) > 1 and rows[-1][1][column] and not cells[column]:
            del self.current[column]
            return True
        return False

    def _starts_again(self, cells: list[str], rows: list[Cells]) -> bool:
        """Whether the first word comes again, in rows that had no empty one between them yet."""
        word, lines = self.table.roles["word"], rows[-1][0] - rows[0][0] + 1
        return cells[word] == rows[0][1][word] and lines == len(rows)

    def _completes_text(self, cells: list[str], rows: list[Cells]) -> bool:
        """Whether the rows spell their text already, so that the same sentence comes again."""
        word, text = self.table.roles["word"], self.table.roles.get("text")
        if text is None or not cells[word].strip(punctuation) or cells[word] != rows[0][1][word]:
            return False
        spelt = "".join(row[word] for _, row in rows)
        return letters(spelt) == letters(self.current.get(text, "")) != ""

    def _comments(self, rows: list[Cells]) -> Iterator[str]:
        for index, key in self.comments.items():
            values = dict.fromkeys(cells[index] for _, cells in rows if cells[index])
            value = " ".join(values)
            if value and not (key.startswith("new") and self.told.get(index) == value):
                self.told[index] = value
                yield comment_line(key, value)

    def _row(self, cells: list[str]) -> Row:
        row = new_row(0, "")
        for index, place in self.columns:
            row[place] = cells[index] or "_"
        for index, key in self.attributes.items():
            if cells[index]:
                is_of_morphs = key in _ATTRIBUTES.values()
                add_misc(row, key, closed_up(cells[index]) if is_of_morphs else cells[index])
        if "morph" in self.table.roles and row[UPOS] != "_":
            self._tag_by_stem(row, cells)
        return row

    def _tag_by_stem(self, row: Row, cells: list[str]) -> None:
        """Where each morph has a tag, as in `kuna -m` and `n -sfx`, the word takes the stem's."""
        forms, tags = cells[self.table.roles["morph"]].split(), row[UPOS].split()
        if len(forms) == len(tags) > 1:
            row[UPOS] = stem_tag(list(map(Morph, forms, tags)), self.source.lookup) or "_"
            add_misc(row, "MTag", joined(forms, tags))
        elif is_unanalysed(row[UPOS]):
            add_misc(row, "MTag", row[UPOS])
            row[UPOS] = "_"

    def _number(self, rows: list[tuple[int, Row]]) -> None:
        """Ids that do not count the sentence's words are kept in MISC."""
        words = [(n, row) for n, row in rows if not _NOT_A_WORD.fullmatch(row[ID])]
        if "id" in self.table.roles:
            ids = [row[ID] for _, row in words]
            odd = [(n, row) for n, row in words if not row[ID].isdigit() and row[ID] != "_"]
            if odd and len(odd) < len(words):
                cause = f"the id {odd[0][1][ID]!r} is no number; a range may have become a date"
                raise self.source.error(odd[0][0], cause)
            has_trees = any(row[HEAD] != "_" for _, row in words)
            if (ids == WORD_IDS[: len(ids)] and words) or has_trees or 0 < len(words) < len(rows):
                for _, row in words:
                    # spacyr makes the root its own head.
                    if row[HEAD] == row[ID] and row[DEPREL] == "ROOT":
                        row[HEAD] = "0"
                return
            for _, row in rows:
                if row[ID] != "_":
                    add_misc(row, attribute_name(self.table.names[self.table.roles["id"]]), row[ID])
        for position, (_, row) in enumerate(rows, 1):
            row[ID] = str(position)

    def _lines(self, rows: list[Cells]) -> Iterator[Line]:
        if all(cells[self.table.roles["word"]] == _PAUSE for _, cells in rows):
            return
        yield from ((rows[0][0], comment) for comment in self._comments(rows))
        words = []
        for number, cells in _without_spaces(rows, self.table.roles):
            if cells[self.table.roles["word"]]:
                words.append((number, self._row(cells)))
            elif any(cells[index] for index, place in self.columns if place != ID):
                cause = "this row has no word; if it has a morph, give --fields morph=COLUMN"
                raise self.source.error(number, cause)
            else:
                if "gloss" in self.table.roles and cells[self.table.roles["gloss"]]:
                    self.source.note("a gloss in a row with no word is kept as a comment", number)
                notes = {key: cells[index] for index, key in self.attributes.items()}
                yield from ((number, comment_line(k, note)) for k, note in notes.items() if note)
        self._number(words)
        yield from words
        yield rows[-1][0], None

    def lines(self, checked: Iterable[Cells]) -> Iterator[Line]:
        """Comments and CoNLL rows, with None after each sentence."""
        rows: list[Cells] = []
        comments: list[Line] = []
        after_gap = False
        for number, cells in checked:
            if len(cells) < 2:
                after_gap = after_gap or not cells
                comments += [(number, comment) for comment in cells]
                continue
            if self._starts_sentence(cells, rows, after_gap) and rows:
                yield from self._lines(rows)
                rows = []
            yield from comments
            rows.append((number, cells))
            comments, after_gap = [], False
            if len(rows) > 2 * MAX_SENTENCE_LENGTH:
                raise too_long(self.source.name, rows[0][0])
        if rows:
            yield from self._lines(rows)
        yield from [*comments, (0, None)]


def table_sentences(rows: Iterable[Cells], source: Source) -> Iterator[Sentence]:
    """The sentences of a table with a row for each word, or for each sentence."""
    rest = iter(rows)
    sample = list(islice(dropwhile(lambda row: not "".join(row[1]).strip(), rest), SAMPLED_ROWS))
    if layout := sentence_rows.layout_of(sample, source):
        return sentence_rows.read_rows(chain(sample, rest), layout, source)
    if chosen := across.format_of(sample, source):
        return across.read_rows(chain(sample, rest), chosen, source)
    table = read_table(sample, source)
    checked = _checked(chain(sample, rest), table, source)
    if (morph := morph_rows.morph_column(table, source)) is not None:
        checked = morph_rows.fold(checked, table, morph, source)
        table = table._replace(names=[*table.names, *morph_rows.ADDED])
    return group_sentences(_Sentences(table, sample, source).lines(checked), source.name)
