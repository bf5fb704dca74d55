"""Examples as they are printed: words, glosses under them, and a translation, with no markers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple
from unicodedata import name as unicode_name

from xling.treebank.conll import Sentence
from xling.treebank.formats import vertical, word_tag
from xling.treebank.formats.igt.field_values import evenly, label_share, resemble
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of
from xling.treebank.formats.igt.lines.columns import tokens, width_of
from xling.treebank.formats.igt.lines.example import NUMBER, are_tags, example, without_margins
from xling.treebank.formats.igt.lines.roles import line_up
from xling.treebank.formats.igt.model import SENT_ID, Phrase
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import Numbered, Source

_OPENS = re.compile("""[‘'`"“„«]""")
_CLOSES = re.compile(r"""[’'"”“»][.?!]?\s?(\([^()]*\)|\[[^\[\]]*\])?$""")
_CITES = re.compile(r"\([A-Z][^()]*\):?$")
# A label of the author's own, joined to a gloss: `go-ACPP`.
_OWN_LABEL = re.compile(r"[a-z][-.=][A-Z]+\b")
_ENDS_OF_PROSE = tuple(".!?’”»")
_CELLS = re.compile(r'^[^\s,;]*[,;](?:"|\S*$)')
_BARE_NUMBER = re.compile(r"(\d[\d.]{0,8}[a-z]?)\s+(\S.*)")
# A speaker's `A:` and a sentence's last `I.` are no labels.
_LONE_LETTER = re.compile(r"^\w:|(?<!\S)\w[.!?]$")
_HEADING = re.compile(r"(?:# ?)?[A-Z][a-z]{2,}:\s|# \S+ = ")
_WORD = re.compile(r"[^\W\d_]{3,}")
_MOST_LINES_IN_A_GROUP, _MOST_LINES = 5, 200
_MEASURED = 200
_LABELLED_SHARE = 0.1
_JOINED = (
    "these words are read as the rest of the example above; "
    "if they start another, put a number before them"
)
_Group = tuple[int, list[str]]


@dataclass
class _Block:
    """Lines that belong together, without their example's number."""

    name: str = ""
    lines: list[Numbered] = field(default_factory=list)
    translation: list[str] = field(default_factory=list)
    is_between_gaps: bool = False


class _Example(NamedTuple):
    """`notes` are the lines that stand alone, such as the language's name."""

    name: str
    notes: list[Numbered]
    groups: list[_Group]
    translation: str
    # The lines at which it seems to wrap, though another example could start there.
    doubts: Sequence[int] = ()

    @property
    def is_sure(self) -> bool:
        """Whether a number, a translation or labels show that it is an example."""
        has_labels = all(_has_labels(texts[-1]) for _, texts in self.groups)
        return bool(self.name or self.translation) or has_labels

    def as_notes(self) -> "_Example":
        """The same lines, as no example."""
        lines = [(number, text) for number, texts in self.groups for text in texts]
        return _Example(self.name, sorted([*self.notes, *lines]), [], "")


def _has_labels(line: str) -> bool:
    return label_share(tokens(_LONE_LETTER.sub("", line))) > 0 or bool(_OWN_LABEL.search(line))


def _is_glossed_by(line: str, following: str) -> bool:
    return line_up(line, following) and _has_labels(following)


def _is_analysed_by(line: str, following: str) -> bool:
    """Whether glosses or morphs follow. A second translation may resemble the first."""
    are_morphs = resemble([line], [following]) and not following.endswith(_ENDS_OF_PROSE)
    return line_up(line, following) and (are_morphs or _has_labels(following))


def _is_translation(above: str, line: str, following: str) -> bool:
    """It is quoted, or a sentence under glosses. Words may be too, but their analysis follows."""
    is_sentence = line[:1].isupper() and line[-1] in ".!?" and _has_labels(above)
    is_prose = bool(_OPENS.match(line)) or (is_sentence and not _has_labels(line))
    is_gloss = _is_glossed_by(above, line) and not _has_labels(above)
    return is_prose and not is_gloss and not _is_analysed_by(line, following)


def _is_numbered(line: str, rest: str, following: str) -> bool:
    """Only the line below can tell a number with no brackets from a numeral."""
    has_own_column = "\t" in line and following.startswith("\t") and not line.startswith("\t")
    return has_own_column or (line_up(rest, following) and not line_up(line, following))


def _is_complete(translation: Sequence[str]) -> bool:
    return not _OPENS.match(translation[0]) or bool(_CLOSES.search(translation[-1]))


def _blocks(numbered: Iterable[Numbered], source: Source) -> Iterator[_Block]:
    """A block ends after its translation, at a number, or at an empty line if it has no number."""
    lines = ((number, line.replace("\u00a0", " ").rstrip()) for number, line in numbered)
    block, main, after_gap = _Block(), "", False
    # None for the first block, which the start of the file sets apart.
    follows_gap: bool | None = None
    for (number, line), (_, following) in pairwise([*lines, (0, "")]):
        if not line or not (label := NUMBER.match(line)):
            after_gap = True
            continue
        text, main = line[label.end() :].lstrip(), label[1] or label[2] or main
        name = main + (label[3] or "") if any(label.groups()) else ""
        bare = not name and _BARE_NUMBER.fullmatch(text)
        if bare and _is_numbered(line, bare[2], following):
            is_first = after_gap or not block.lines or bool(block.translation)
            name, text = bare.groups() if is_first or _has_labels(following) else (name, text)
        translates = len(block.lines) > 1 and _is_translation(block.lines[-1][1], text, following)
        if after_gap and not block.name and not _OPENS.match(text) and line_up(text, following):
            translates = False
        if block.translation:
            has_ended = after_gap or _is_complete(block.translation)
            goes_on = not has_ended and not _is_glossed_by(text, following)
        else:
            may_wrap = bool(block.name) and len(block.lines) < _MOST_LINES
            goes_on = translates or not after_gap
            goes_on = goes_on or (may_wrap and not _examples(block, source)[-1].translation)
        if name or not goes_on:
            block.is_between_gaps = after_gap and follows_gap is not False
            yield block
            follows_gap = after_gap if block.lines else follows_gap
            block = _Block(name)
        if block.translation or (translates and block.lines):
            block.translation.append(text)
        elif text:
            block.lines.append((number, text))
        after_gap = False
    block.is_between_gaps = bool(follows_gap)
    yield block


def _script(line: str) -> str:
    return next((unicode_name(letter, "?").split()[0] for letter in line if letter.isalpha()), "")


def _stands_alone(first: str, second: str, third: str, source: Source) -> bool:
    """Whether the first line, a heading or a translation, lines up with the words by chance."""
    if _has_labels(second) or are_tags(second, source) or are_tags(third, source):
        return False
    return not resemble([first], [second]) and _is_glossed_by(second, third)


def _likeness(lines: Sequence[str], model: Sequence[str], source: Source) -> int:
    """How well the lines would make a group like the model, with each kind of line in its place."""

    def kind(first: str, line: str) -> tuple[bool, bool]:
        return resemble([first], [line]), are_tags(line, source)

    likeness = (_script(lines[0]) == _script(model[0])) - 2 * _has_labels(lines[0])
    for line, like in zip(lines[1:], model[1:], strict=False):
        is_alike = kind(lines[0], line) == kind(model[0], like)
        likeness += 2 * line_up(lines[0], line) + 2 * is_alike + (_script(line) == _script(like))
        likeness += _has_labels(line) and not any(kind(model[0], like))
    return likeness


def _parts_groups(above: Sequence[str], lines: Sequence[str], source: Source) -> bool:
    """Whether a group like that above starts at the second line rather than at the first."""
    if len(above) < 2 or len(lines) <= len(above) or not line_up(lines[1], lines[2]):
        return False
    # A translation tends to repeat a word of its glosses.
    glossed = set(_WORD.findall(" ".join(above[1:]).lower()))
    echoes = not glossed.isdisjoint(_WORD.findall(lines[0].lower()))
    return _likeness(lines[1:], above, source) + echoes > _likeness(lines, above, source)


def _continues(groups: Sequence[_Group], line: str, following: str, source: Source) -> bool:
    """Whether the line is another of the last group's, and not the words that start the next."""
    if len(group := groups[-1][1]) == 1:
        # A line in another script than the block's first is a transliteration.
        may_start = _script(line) == _script(groups[0][1][0])
        if _HEADING.match(group[0]) and _HEADING.match(line):
            return False
        if cited := _CITES.search(group[0]):
            return _is_glossed_by(group[0][: cited.start()], line)
        if may_start and _stands_alone(group[0], line, following, source):
            return False
        words, _ = without_margins(group[0], line)
        return (_has_labels(line) and not _has_labels(words)) or line_up(words, line)
    if all(resemble(group[:1], [other]) or are_tags(other, source) for other in group[1:]):
        return line_up(group[-1], line) or _has_labels(line)
    is_analysis = are_tags(line, source) or (_has_labels(line) and not _has_labels(following))
    lines_up = line_up(group[0], line) or line_up(group[-1], line)
    return len(group) < _MOST_LINES_IN_A_GROUP and is_analysis and lines_up


def _example(name: str, groups: list[_Group], translation: Sequence[str]) -> _Example:
    """With none quoted, a last line that stands alone is the translation."""
    is_marked = bool(name or translation)
    if not translation and len(groups) > 1 and len(groups[-1][1]) == 1:
        groups, translation = groups[:-1], groups[-1][1]
    notes = [(number, texts[0]) for number, texts in groups if len(texts) == 1]
    glossed = [group for group in groups if len(group[1]) > 1]
    found = _Example(name, notes, glossed, " ".join(translation))
    is_alone = not notes and (translation or len(glossed) == 1)
    is_labelled = all(_has_labels(texts[-1]) for _, texts in glossed)
    return found if glossed and (is_marked or is_alone or is_labelled) else found.as_notes()


def _groups(lines: Sequence[Numbered], source: Source) -> list[_Group]:
    groups: list[_Group] = []
    texts = [text for _, text in lines]
    for index, (number, line) in enumerate(lines):
        is_second = len(groups) > 1 and len(groups[-1][1]) == 1
        ahead = texts[index - 1 : index + _MOST_LINES_IN_A_GROUP]
        starts = not groups or (is_second and _parts_groups(groups[-2][1], ahead, source))
        if not starts and _continues(groups, line, "".join(texts[index + 1 : index + 2]), source):
            groups[-1][1].append(line)
        else:
            groups.append((number, [line]))
    return groups


def _with_doubts(one: _Example, is_set_apart: bool) -> _Example:
    """An example surely wraps only if it is set apart, and nothing ends a sentence inside it."""
    doubts = [
        number
        for (start, above), (number, _) in pairwise(one.groups)
        if not is_set_apart
        or (not one.name and above[0][-1] in ".!?")
        or any(start < line < number for line, _ in one.notes)
    ]
    return one._replace(doubts=doubts)


def _examples(block: _Block, source: Source) -> list[_Example]:
    """With no number, a line that stands alone under glosses translates them, and ends them."""
    groups = _groups(block.lines, source)
    alone = [len(texts) == 1 for _, texts in groups]
    ends = [i + 1 for i in range(1, len(groups) - 1) if alone[i] and not alone[i - 1]]
    *earlier, last = (groups[a:b] for a, b in pairwise([0, *([] if block.name else ends), None]))
    found = [_example("", one, ()) for one in earlier]
    found.append(_example(block.name, last, block.translation))
    is_set_apart = bool(block.name) or (block.is_between_gaps and not earlier)
    return [_with_doubts(one, is_set_apart) for one in found]


def _all_examples(lines: Iterable[Numbered], source: Source) -> list[_Example]:
    """Bare lines with no label may be prose, unless the file's examples are mostly bare too."""
    found = [one for block in _blocks(lines, source) for one in _examples(block, source)]
    sure = [one for one in found if one.groups and one.is_sure]
    if 2 * sum(not one.name and not one.translation for one in sure) > len(sure):
        return found
    return [one if one.is_sure else one.as_notes() for one in found]


def recognise(source: Source) -> bool:
    """Pairs of lines with as many items, of which the lower have Leipzig labels."""
    if (
        root_name(source)
        or word_tag.is_surely_meant(source)
        or vertical.spaces_between_columns(source)
    ):
        return False
    found = _all_examples(source.head, source)
    examples = [one for one in found if one.groups and "\t" not in one.translation]
    groups = [texts for one in examples for _, texts in one.groups]
    above = label_share(item for texts in groups for item in tokens(texts[0]))
    glosses = [max(map(tokens, texts[1:]), key=label_share) for texts in groups]
    below = label_share(item for items in glosses for item in items)
    quoted = [one for one in examples if _OPENS.match(one.translation)]
    translated = sum(bool(one.translation) for one in examples)
    is_most = 2 * (sum(map(len, groups)) + translated) > len(source.rows)
    like_rows = sum("\t" in texts[0] or len(tokens(texts[0])) < 3 for texts in groups)
    is_table = not translated and like_rows == len(groups)
    lined_up = sum(line_up(*_by_tabs(texts)[:2]) or len(texts) > 2 for texts in groups)
    has_glosses = below >= _LABELLED_SHARE and below > 2 * above and 2 * lined_up >= len(groups)
    # Rows of a table that was saved with commas line up too.
    if 2 * sum(bool(_CELLS.search(texts[0])) for texts in groups) > len(groups):
        return False
    if not is_most:
        return sum(bool(one.name) for one in quoted) > 1
    return (has_glosses and not is_table) or 2 * len(quoted) > len(examples)


def _by_tabs(texts: list[str]) -> list[str]:
    """A word processor lines words up with tabs, so that a gloss may have spaces."""
    cells = [re.split(r"\t+", text) for text in texts]
    is_even = len(set(map(len, cells))) == 1 and len(cells[0]) > 1
    # Where spaces part the words too, as many tabs in each line are chance.
    has_spaces_inside = len({len(tokens(text)) for text in texts}) > 1
    return list(map(line_of, cells)) if is_even and has_spaces_inside else texts


def _phrases(source: Source) -> Iterator[Phrase]:
    examples = _all_examples(source.lines(), source)
    width = width_of(evenly([texts for one in examples for _, texts in one.groups], _MEASURED))
    for name, notes, groups, translation, doubts in examples:
        for number in doubts:
            source.note(_JOINED, number)
        if groups:
            values = ((SENT_ID, name), *(("note", text) for _, text in notes))
            groups = [(number, _by_tabs(texts)) for number, texts in groups]
            yield example(groups[0][0], values, groups, translation, source, width)
        elif notes:
            source.note("left out lines that are no glossed example", notes[0][0])


def read(source: Source) -> Iterator[Sentence]:
    """One sentence an example."""
    return read_phrases(source, lambda: _phrases(source))
