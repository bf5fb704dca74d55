"""Words from lines of text that stand one under another, as in Toolbox or a printed example."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, islice

from xling.treebank.conll import attribute_name, too_long
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.formats.igt.field_values import letters
from xling.treebank.formats.igt.lines.columns import (
    Width,
    by_columns,
    cut_at_columns,
    seen_width,
    tokens,
    width_that_fits,
)
from xling.treebank.formats.igt.lines.placing import (
    MOST_OF_THE_TEXT,
    items_under,
    morphs_under,
    surely_by_columns,
)
from xling.treebank.formats.igt.model import Phrase, Values, Word, own
from xling.treebank.formats.igt.morphs import JOINTS, by_hyphens, closed_up, word_form
from xling.treebank.formats.source import Source

# A line's number, and the lines that stand together there, by their names.
Bundle = tuple[int, Mapping[str, str]]
# Apostrophes and colons are letters in many orthographies, so they stay in their words.
_OPENING, _CLOSING = '"“„«¿¡', '.,;!?…"”»。、'
_NO_SPACE = (own("SpaceAfter"), "No")
_UNBREAKABLE = "\u00a0"


def line_of(items: Iterable[str]) -> str:
    """A line with just these items, though they be empty or hold spaces."""
    return " ".join(_UNBREAKABLE.join(item.split()) or _UNBREAKABLE for item in items)


def with_punctuation(word: Word) -> list[Word]:
    """The word, and the punctuation at its edges as words of their own."""
    (name, form), *rest = word.values
    core = form.lstrip(_OPENING).rstrip(_CLOSING)
    last_morph = word.morphs[-1][0][1] if word.morphs else ""
    # `?` can be a glottal stop, and then the morph has it too.
    if last_morph.endswith("?") and form.lstrip(_OPENING).startswith(core + "?"):
        core += "?"
    if not core or core == form:
        return [word]
    before, _, after = form.partition(core)
    forms = [*before, core, *re.findall(r"\.+|.", after)]
    words = []
    for index, one in enumerate(forms):
        glue = [_NO_SPACE] if index < len(forms) - 1 else []
        if index == len(before):
            words.append(Word(((name, one), *rest, *glue), word.morphs))
        else:
            words.append(Word(((name, one), *glue)))
    return words


def _morphs(fields: Mapping[str, Sequence[str]]) -> tuple[Values, ...]:
    rows = zip(*fields.values(), strict=True)
    return tuple(tuple(zip(fields, row, strict=True)) for row in rows if row[0].strip(JOINTS))


def _splits(groups: list[list[str]], morph_groups: list[list[str]]) -> bool:
    """Whether a line has several items under a word of several morphs, and so speaks of those."""
    return any(len(a) > 1 and len(b) > 1 for a, b in zip(groups, morph_groups, strict=True))


def _placed(morphs: Sequence[str], groups: list[list[str]]) -> list[bool]:
    """Which items of the line of morphs are under a word. Its punctuation may be under none."""
    rest = [morph for group in groups for morph in group][::-1]
    return [rest[-1:] == [morph] and bool(rest.pop()) for morph in morphs]


class _Aligner:
    """Puts the lines of one bundle under its words, or under their morphs."""

    def __init__(
        self, word: str, text: str, morph_line: str, morph_groups: list[list[str]], width: Width
    ) -> None:
        self.text, self.morph_line, self.morph_groups = text, morph_line, morph_groups
        self.placed, self.width = _placed(tokens(morph_line), morph_groups), width
        self.of_words = [[(word, form)] for form in tokens(text)]
        self.of_morphs: list[dict[str, list[str]]] = [{} for _ in self.of_words]

    def to_words(self, name: str, groups: list[list[str]]) -> None:
        for values, group in zip(self.of_words, groups, strict=True):
            values.append((name, closed_up(" ".join(group))))

    def to_morphs(self, name: str, items: Iterable[str]) -> None:
        rest = compress(items, self.placed)
        for fields, group in zip(self.of_morphs, self.morph_groups, strict=True):
            if group:
                fields[name] = list(islice(rest, len(group)))

    def add(self, name: str, line: str) -> bool:
        """Whether the line could be placed."""
        items, morph_line = tokens(line), self.morph_line
        # FLEx's `Word Gloss` speaks of words, even where each has one morph.
        if len(items) == len(self.placed) and not name.startswith("Word "):
            groups = surely_by_columns(morph_line, line, self.width)
            self.to_morphs(name, map(" ".join, groups) if groups else items)
            return True
        under_words = items_under(self.text, line, self.width)
        if under_words and not _splits(under_words, self.morph_groups):
            self.to_words(name, under_words)
        elif morph_line and (
            groups := by_columns(morph_line, line, self.width)
            or cut_at_columns(morph_line, line, self.width)
        ):
            self.to_morphs(name, map(" ".join, groups))
        elif under_words:
            self.to_words(name, under_words)
        else:
            return False
        return True

    def words(self) -> list[Word]:
        pairs = zip(self.of_words, self.of_morphs, strict=True)
        words = [Word(tuple(values), _morphs(fields)) for values, fields in pairs]
        said = [word for word in words if word.morphs or any(v.strip() for _, v in word.values)]
        return [piece for word in said for piece in with_punctuation(word)]


def _align(
    lines: Mapping[str, str], word: str, morph: str | None, width: Width
) -> tuple[list[Word], list[str]]:
    """The words, and the names of the lines that do not line up with them."""
    text, morph_line = lines[word], lines.get(morph or "", "")
    if not tokens(text):
        return [], [name for name, line in lines.items() if tokens(line)]
    left_out = []
    groups = morphs_under(text, morph_line, width) if word != morph else None
    if groups is None and word != morph and (other := width_that_fits(text, morph_line)):
        # These lines were typed or edited in another program than the rest of the file.
        groups, width = by_columns(text, morph_line, other), other
    if groups is None and len(letters(morph_line)) >= MOST_OF_THE_TEXT * len(letters(text)):
        # The analysis divides the same text into other words, and the glosses follow it.
        groups = by_hyphens(tokens(morph_line))
        text = " ".join(map(word_form, groups))
        left_out += [word] if word != morph else []
    elif groups is None:
        groups, morph_line = [[] for _ in tokens(text)], ""
        left_out.append(morph or "")
    aligner = _Aligner(word, text, morph_line, groups, width)
    if morph and morph_line:
        aligner.to_morphs(morph, tokens(morph_line))
    for name, line in lines.items():
        if name not in (word, morph) and tokens(line) and not aligner.add(name, line):
            left_out.append(name)
    return aligner.words(), left_out


def aligned_words(lines: Mapping[str, str], word: str, morph: str | None) -> list[Word] | None:
    """The words of the line `word`, with what the other lines say; None if they do not line up."""
    words, left_out = _align(lines, word, morph, seen_width)
    return None if left_out else words


def phrase_of(
    line: int,
    values: Values,
    bundles: Sequence[Bundle],
    word: str,
    morph: str | None,
    source: Source,
    width: Width = seen_width,
) -> Phrase:
    """A sentence from its bundles of lines. Lines that do not line up are kept as comments."""
    words: list[Word] = []
    numbers: list[int] = []
    for number, lines in bundles:
        if len(tokens(lines[word])) > MAX_SENTENCE_LENGTH:
            raise too_long(source.name, number)
        found, left_out = _align(lines, word, morph, width)
        if word in left_out:
            cause = f"{word} and {morph} do not line up, so the words are taken from {morph}"
            source.note(cause, number)
        if set(left_out) - {word}:
            source.note("lines that do not line up with their words are kept as comments", number)
        values += tuple((own(f"unaligned_{attribute_name(n)}"), lines[n]) for n in left_out)
        words += found
        numbers += [number] * len(found)
    return Phrase(line, values, words, numbers)
