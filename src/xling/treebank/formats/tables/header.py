"""Finding a table's header row, and what each of its columns holds."""

import logging
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from xling.treebank.formats.igt.field_names import ROLES, matching, named, role_of
from xling.treebank.formats.igt.field_values import TAGGED_SHARE, is_constant, tag_share
from xling.treebank.formats.igt.fields import assign, completing, flag, given_roles, unsettled
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables.delimited import Cells

TAGS_IN_A_ROW = (
    "the tags run along this row, where xling needs a row for each word and a column of tags; "
    "transpose the table, or start its lines with Toolbox's markers \\tx, \\ge and \\ps"
)
_MOST_TITLES = 10
_ROLES = [role for role in ROLES if role not in ("sheet", "type")]


class Table(NamedTuple):
    """The header's line, or 0 if there is none; the columns' names; and the column of each role.

    `fallbacks` has the columns that fill in for a role's where that is empty.
    """

    line: int
    names: list[str]
    roles: dict[str, int]
    fallbacks: Mapping[str, Sequence[int]] = {}


def is_comment_row(cells: Sequence[str]) -> bool:
    """Whether the row is a comment, wherever the words stand."""
    first = cells[0].lstrip() if cells else ""
    is_alone = not any(cells[1:]) and (len(cells) == 1 or "=" in first or " " in first)
    return first.startswith("#") and (is_alone or (first.startswith("# ") and "=" in first))


def data_rows(rows: Sequence[Cells]) -> list[Cells]:
    """The rows that are neither empty nor comments."""
    return [row for row in rows if "".join(row[1]).strip() and not is_comment_row(row[1])]


def column_cells(rows: Sequence[Cells], index: int) -> list[str]:
    """One cell of each row, which is empty where the row is too short."""
    return [cells[index].strip() if index < len(cells) else "" for _, cells in rows]


def tag_column(rows: Sequence[Cells], source: Source) -> int | None:
    """The column that is mostly known tags, if there is one beside some other column."""
    wide = [row for row in rows if len(row[1]) > 1]
    if 2 * len(wide) <= len(rows):
        return None
    width = min(max(len(cells) for _, cells in wide), 100)
    shares = [tag_share(column_cells(rows, index), source.lookup) for index in range(width)]
    best = max(range(width), key=lambda index: (shares[index], index > 0))
    return best if shares[best] > TAGGED_SHARE else None


def refuse_tags_in_a_row(rows: Sequence[Cells], source: Source) -> None:
    """Interlinear text that runs across the page is refused for what it is."""
    filled = [(number, [cell for cell in cells if cell.strip()]) for number, cells in rows]
    of_tags = [
        number
        for number, cells in filled
        if len(cells) > 2 and all(source.lookup(cell) is not None for cell in cells[1:])
    ]
    if 0 < 2 * len(of_tags) <= len(rows):
        raise source.error(of_tags[0], TAGS_IN_A_ROW)


def names_words_and_tags(cells: Sequence[str]) -> bool:
    """Whether the row has the usual names for words and for their tags or glosses, or only such."""
    roles = {role_of(cell, short=False) for cell in cells if cell.strip()}
    has_words = bool(roles & {"word", "text", "morph"}) or {"sentence", "tag"} <= roles
    is_untagged = "word" in roles and None not in roles and len(roles) > 1
    has_tags = bool(roles & {"tag", "xpos", "gloss"})
    return has_words and (has_tags or is_untagged) and not cells[0].strip().isdigit()


def find_header(rows: Sequence[Cells], source: Source) -> int | None:
    """The index of the header row, which only titles may stand above."""
    wanted = [
        name for role, name in source.fields.items() if role != "sheet" and not name.isdigit()
    ]
    for index, (_, cells) in enumerate(rows[:_MOST_TITLES]):
        filled = [cell.strip() for cell in cells if cell.strip()]
        is_wanted = wanted and all(matching(name, filled) for name in wanted) and len(filled) > 1
        if names_words_and_tags(cells) or is_wanted:
            return index
        others = [cell for cell in filled if role_of(cell, short=False) is None]
        if len(filled) > 1 and (
            filled[0].isdigit() or tag_share(others[-len(filled) + 1 :], source.lookup)
        ):
            return None
        if len(others) < len(filled) > 1 and tag_column(rows[index + 1 :], source) is not None:
            return index
    return None


def unique_names(header: Sequence[str], width: int) -> list[str]:
    """A name for each column: its heading, or else its number."""
    names: list[str] = []
    for index in range(width):
        name = " ".join(header[index].split()) if index < len(header) else ""
        name = name or ("Index" if index == 0 and header else f"Column{index + 1}")
        names.append(f"{name} ({index + 1})" if name in names else name)
    return names


def _mostly_repeats(values: Sequence[str]) -> bool:
    """Whether a value stands for several rows: repeated in them, or given only in the first."""
    return 2 * sum(value in ("", above) for above, value in pairwise(values)) >= len(values) - 1 > 0


def _word_column(
    samples: dict[str, list[str]], found: dict[str, str], source: Source, line: int
) -> str:
    free = [name for name in samples if name not in found.values() and role_of(name, False) is None]
    texts = [name for name in free if any(v and not v.isdigit() for v in samples[name])]
    texts = [name for name in texts if not is_constant(samples[name])] or texts
    texts = [name for name in texts if not numbers_sentences(samples[name])] or texts
    has_other = any(role in found for role in ("text", "sentence", "morph"))
    if "text" in found and not samples[found["text"]]:
        return found.pop("text")
    if has_other and all(is_constant(samples[name]) for name in texts):
        texts = []
    for role in ("text", "sentence", "morph"):
        values = samples[found[role]] if role in found and not texts else []
        stands_for_several = role != "morph" and "morph" in found and _mostly_repeats(values)
        if not all(v.isdigit() for v in values if v) and not stands_for_several:
            return found.pop(role)
    if len(texts) != 1:
        raise unsettled(
            source, line, "cannot tell which column has the words", samples, "word", texts
        )
    return texts[0]


def _named_word_column(
    samples: dict[str, list[str]], taken: Collection[str], source: Source, line: int
) -> str | None:
    """The column that is named for words, unless it has one value throughout, or numbers them."""
    rivals = named("word", [name for name in samples if name not in taken], short=False)
    varied = [
        name
        for name, values in samples.items()
        if role_of(name, False) in (None, "word") and name not in taken
        if not is_constant(values) and any(value and not value.isdigit() for value in values)
    ]
    rivals = [name for name in rivals if name in varied or not varied or len(samples[name]) < 3]
    if len(rivals) > 1:
        problem = f"{rivals[0]!r} and {rivals[1]!r} could both be the words"
        raise unsettled(source, line, problem, samples, "word", rivals)
    return next(iter(rivals), None)


def _filled_down(values: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for value in values:
        filled.append(filled[-1] if filled and not value else value)
    return filled


def numbers_sentences(values: Sequence[str], documents: Sequence[str] = ()) -> bool:
    """Whether the values are numbered names, each of one unbroken stretch of a document's rows."""
    places = zip(_filled_down(documents) or [""] * len(values), values, strict=True)
    stretches = [place for place, _ in groupby(place for place in places if place[1])]
    are_numbered = all(value[-1].isdigit() for _, value in stretches)
    return are_numbered and len(set(stretches)) == len(stretches) > 1 and _mostly_repeats(values)


def _counts_words(values: Sequence[str]) -> bool:
    """Whether the values count up from 1, and start again."""
    steps = [(above, value) for above, value in pairwise(["0", *values]) if value != "1"]
    counts_up = all(a.isdecimal() and b == str(int(a[:9]) + 1) for a, b in steps)
    return counts_up and 1 < values.count("1") <= len(steps)


def _blocks(rows: Sequence[Cells], header_line: int) -> int:
    filled = [bool("".join(cells).strip()) for number, cells in rows if number > header_line]
    return sum(is_filled for is_filled, _ in groupby(filled))


def has_empty_rows(rows: Sequence[Cells], header_line: int) -> bool:
    """Whether an empty row stands between filled ones, under the header."""
    return _blocks(rows, header_line) > 1


def _stretches(*columns: Sequence[str]) -> int:
    return sum(1 for _ in groupby(zip(*map(_filled_down, columns), strict=True)))


def _holds_titles(found: dict[str, str], samples: dict[str, list[str]], blocks: int) -> bool:
    """Whether the column `Text` names stories: it lacks the words, and spans several sentences."""
    texts, words = samples[found["text"]], samples[found["word"]]
    pairs = zip(words, _filled_down(texts), strict=True)
    if 2 * sum(word.lower() in text.lower() for word, text in pairs) > len(words):
        return False
    counts = [blocks, samples[found["id"]].count("1") if "id" in found else 0]
    counts += [
        _stretches(texts, values)
        for name, values in samples.items()
        if name == found.get("sentence") or numbers_sentences(values, texts)
    ]
    return max(counts) > _stretches(texts)


def _refine(found: dict[str, str], samples: dict[str, list[str]], given: dict[str, str]) -> None:
    """Settle by their content the names that mean different things in different tables."""

    def move(old: str, new: str) -> None:
        if old not in given and new not in found:
            found[new] = found.pop(old)

    words = samples[found["word"]]
    for name in named("sentence", samples, short=False):
        pairs = [(word, text) for word, text in zip(words, samples[name], strict=True) if text]
        is_text = pairs and all(w in text and not text.isdigit() for w, text in pairs[:3])
        if name != found.get("sentence") and name not in found.values():
            if any(" " in text for _, text in pairs):
                found.setdefault("text", name)
        elif is_text and name == found.get("sentence") and " " in pairs[0][1]:
            move("sentence", "text")
    if "text" in found and "sentence" in found and words:
        title = samples[found["text"]][0]
        if title and " " not in title and words[0] not in title:
            move("text", "document")
    if "id" in found and _mostly_repeats(samples[found["id"]]) and len(set(words)) > 1:
        move("id", "sentence")
    if "translation" in found and not _mostly_repeats(samples[found["translation"]]):
        is_row_a_word = not any(" " in word for word in words[:1])
        if is_row_a_word:
            move("translation", "gloss")


def with_named_fields(source: Source, names: Sequence[str]) -> Source:
    """The source, with each column that `--fields` gives by its number given by its name."""
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    return replace(source, fields={r: numbered.get(n, n) for r, n in source.fields.items()})


def read_table(rows: Sequence[Cells], source: Source) -> Table:
    """What the columns hold, from the table's first rows."""
    everything, rows = rows, data_rows(rows)
    start = find_header(rows, source)
    if start is None and (tags := tag_column(rows, source)) is not None:
        # A header of unknown names shows by having no tag where the rows below have one.
        first, *below = column_cells(rows, tags)
        start = 0 if first and first not in below and source.lookup(first) is None else None
    line, header = (0, []) if start is None else rows[start]
    body = rows if start is None else rows[start + 1 :]
    widths = Counter(len(cells) for _, cells in body)
    # R leaves out the heading of its row names.
    if header and set(widths) == {len(header) + 1} and column_cells(body, 0)[0].isdigit():
        header = ["", *header]
    names = unique_names(header, len(header) or widths.most_common(1)[0][0])
    samples = {name: column_cells(body, index) for index, name in enumerate(names)}
    place = line or rows[0][0]

    given = given_roles(with_named_fields(source, names), samples, place)
    if not given and not named("tag", names, short=False) and not named("xpos", names):
        refuse_tags_in_a_row(rows, source)
    found = assign(samples, _ROLES, given, source, place, short=False)
    if "word" not in given:
        found.pop("word", None)
        word = _named_word_column(samples, list(found.values()), source, place)
        found["word"] = word or _word_column(samples, found, source, place)
    _refine(found, samples, given)
    blocks = _blocks(everything, line)
    if "text" in found and "text" not in given and _holds_titles(found, samples, blocks):
        found.setdefault("document", found.pop("text"))
    if not {"sentence", "text"} & set(found) and blocks < 2:
        for name in names:
            if name not in found.values() and _counts_words(samples[name]):
                found.setdefault("id", name)
        documents = samples[found["document"]] if "document" in found else []
        for name in names:
            if name not in found.values() and numbers_sentences(samples[name], documents):
                found.setdefault("sentence", name)
    guessed = [
        role
        for role in ("word", "tag", "gloss", "sentence")
        if role in found and role not in given and role_of(found[role]) != role
    ]
    if guessed:
        source.say(f"read as {flag({role: found[role] for role in guessed})}", level=logging.INFO)
    fallbacks = {
        role: [names.index(name) for name in completing(role, found, samples, short=False)[1:]]
        for role in ("tag", "gloss")
        if role not in given
    }
    return Table(line, names, {role: names.index(name) for role, name in found.items()}, fallbacks)
