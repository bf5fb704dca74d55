"""Words from lines of text that stand one under another, as in Toolbox or a printed example."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, islice

from xling.treebank.conll import too_long
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.formats.igt.interlinear import JOINTS, Phrase, Values, Word, is_punctuation
from xling.treebank.formats.source import Source

_TOKEN = re.compile(r"[^ \t]+")
# Apostrophes and colons are letters in many orthographies, so they stay in their words.
_OPENING, _CLOSING = '"“„«¿¡', '.,;!?…"”»'
_NO_SPACE = ("SpaceAfter", "No")
# Toolbox lines up bytes, other programs characters, and people what they see.
_WIDTHS: tuple[Callable[[str], int], ...] = (
    lambda letter: len(letter.encode(errors="replace")),
    len,
    lambda letter: not unicodedata.combining(letter),
)


def tokens(line: str) -> list[str]:
    """The line's items, which spaces and tabs separate."""
    return _TOKEN.findall(line)


def _starts(line: str, width: Callable[[str], int]) -> list[int]:
    columns = [0, *accumulate(map(width, line.expandtabs()))]
    return [columns[match.start()] for match in _TOKEN.finditer(line.expandtabs())]


def _by_columns(upper: str, lower: str) -> list[list[str]] | None:
    """The lower line's items under each of the upper's, if the two are lined up."""
    for width in _WIDTHS:
        above, below = _starts(upper, width), _starts(lower, width)
        groups: list[list[str]] = [[] for _ in above]
        for start, token in zip(below, tokens(lower), strict=True):
            index = bisect_right(above, start) - 1
            runs_over = bisect_right(above, start + sum(map(width, token))) - 1 > index
            if index < 0 or runs_over or not (groups[index] or above[index] == start):
                break
            groups[index].append(token)
        else:
            return groups
    return None


def _surely_by_columns(upper: str, lower: str) -> list[list[str]] | None:
    """As `_by_columns`, if the lower line is padded, and meets the upper after its start."""
    is_padded = "  " in lower.rstrip().expandtabs()
    groups = _by_columns(upper, lower) if is_padded else None
    return groups if groups and any(groups[1:]) else None


def by_hyphens(morphs: Sequence[str]) -> list[list[str]]:
    """The morphs in words: an affix belongs with the neighbour that its hyphen points to."""
    groups: list[list[str]] = []
    for morph in morphs:
        if groups and (morph[0] in JOINTS or groups[-1][-1][-1] in JOINTS):
            groups[-1].append(morph)
        else:
            groups.append([morph])
    return groups


def _under(upper: str, lower: str) -> list[list[str]] | None:
    """The lower line's items for each of the upper's. Punctuation may have none."""
    # Counts can agree by probability, where one word has no gloss and another a gloss of two words.
    if lined_up := _surely_by_columns(upper, lower):
        return lined_up
    above, below = tokens(upper), tokens(lower)
    words = [index for index, token in enumerate(above) if not is_punctuation(token)]
    for groups in (by_hyphens(below), [[token] for token in below]):
        if len(groups) == len(above):
            return groups
        if len(groups) == len(words):
            placed = dict(zip(words, groups, strict=True))
            return [placed.get(index, []) for index in range(len(above))]
    return _by_columns(upper, lower)


def _split_morphs(token: str) -> list[str]:
    return [token] if token in JOINTS else re.split(f"(?<=[^{JOINTS}])(?=[{JOINTS}].)", token)


def _with_punctuation(word: Word) -> list[Word]:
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


def aligned_words(lines: Mapping[str, str], word: str, morph: str | None) -> list[Word] | None:
    """The words of the line `word`, with what the other lines say; None if they do not line up."""
    forms = tokens(lines[word])
    own: list[list[tuple[str, str]]] = [[(word, form)] for form in forms]
    of_morphs: list[dict[str, list[str]]] = [{} for _ in forms]
    morph_line = lines.get(morph or "", "")
    morph_groups = _under(lines[word], morph_line)
    if morph_groups is None:
        return None
    if morph and morph_line:
        of_morphs = [{morph: group} for group in morph_groups]
    for name, line in lines.items():
        if name in (word, morph):
            continue
        items = tokens(line)
        if len(items) != len(tokens(morph_line)):
            if (groups := _under(lines[word], line)) is not None and not _splits(
                groups, morph_groups
            ):
                for values, group in zip(own, groups, strict=True):
                    values.append((name, re.sub(f" ?([{JOINTS}]) ?", r"\1", " ".join(group))))
                continue
            if not morph_line or (groups := _by_columns(morph_line, line)) is None:
                return None
            items = [" ".join(group) for group in groups]
        elif groups := _surely_by_columns(morph_line, line):
            items = [" ".join(group) for group in groups]
        rest = iter(items)
        for fields, group in zip(of_morphs, morph_groups, strict=True):
            if group:
                fields[name] = list(islice(rest, len(group)))
    words = [
        Word(tuple(values), _morphs(_hyphenated(f)))
        for values, f in zip(own, of_morphs, strict=True)
    ]
    return [piece for one in words for piece in _with_punctuation(one)]


def _splits(groups: list[list[str]], morph_groups: list[list[str]]) -> bool:
    """Whether a line has several items under a word of several morphs, and so speaks of those."""
    return any(len(a) > 1 and len(b) > 1 for a, b in zip(groups, morph_groups, strict=True))


def _hyphenated(fields: dict[str, list[str]]) -> dict[str, list[str]]:
    """`miri-t` over `run-PST` as two morphs, if all the lines split alike."""
    split = {n: [m for item in items for m in _split_morphs(item)] for n, items in fields.items()}
    return split if len(set(map(len, split.values()))) == 1 else fields


def phrase_of(
    line: int,
    values: Values,
    bundles: Sequence[tuple[int, Mapping[str, str]]],
    word: str,
    morph: str | None,
    source: Source,
) -> Phrase:
    """A sentence from its bundles of lines. Lines that do not line up are kept as comments."""
    words: list[Word] = []
    numbers: list[int] = []
    for number, lines in bundles:
        if len(tokens(lines[word])) > MAX_SENTENCE_LENGTH:
            raise too_long(source.name, number)
        if (found := aligned_words(lines, word, morph)) is None:
            source.say(
                f"the lines {', '.join(lines)} do not line up, so these words have no tags", number
            )
            found = aligned_words({word: lines[word]}, word, None) or []
            values += tuple((f"unaligned {n}", text) for n, text in lines.items() if n != word)
        words += found
        numbers += [number] * len(found)
    return Phrase(line, values, words, numbers)
