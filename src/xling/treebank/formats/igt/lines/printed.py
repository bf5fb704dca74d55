"""Examples as they are printed: words, glosses under them, and a translation, with no markers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple
from unicodedata import name as unicode_name

from xling.treebank.conll import Sentence
from xling.treebank.formats import word_tag
from xling.treebank.formats.igt.field_values import evenly, label_share, resemble
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of
from xling.treebank.formats.igt.lines.columns import tokens, width_of
from xling.treebank.formats.igt.lines.example import NUMBER, are_tags, example
from xling.treebank.formats.igt.lines.roles import line_up
from xling.treebank.formats.igt.model import SENT_ID, Phrase
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import Numbered, Source

_OPENS = re.compile("""[‘'`"“„«]""")
_CLOSES = re.compile(r"""[’'"”“»][.?!]?\s?(\([^()]*\)|\[[^\[\]]*\])?$""")
_CITES = re.compile(r"\([A-Z][^()]*\):?$")
# A label of the author's own, joined to a gloss: `go-ACPP`.
_OWN_LABEL = re.compile(r"[a-z][-.=][A-Z]+\b")
_MOST_LINES_IN_A_GROUP, _MOST_LINES = 5, 200
_MEASURED = 200
_LABELLED_SHARE = 0.1
_Group = tuple[int, list[str]]


@dataclass
class _Block:
    """Lines that belong together, without their example's number."""

    name: str = ""
    lines: list[Numbered] = field(default_factory=list)
    translation: list[str] = field(default_factory=list)


class _Example(NamedTuple):
    """`notes` are the lines that stand alone, such as the language's name."""

    name: str
    notes: list[Numbered]
    groups: list[_Group]
    translation: str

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
    return label_share(tokens(line)) > 0 or bool(_OWN_LABEL.search(line))


def _is_glossed_by(line: str, following: str) -> bool:
    return line_up(line, following) and _has_labels(following)


def _is_translation(above: str, line: str, following: str) -> bool:
    """It is quoted, or a sentence under glosses. Words may be so too, but their glosses follow."""
    is_sentence = line[:1].isupper() and line[-1] in ".!?" and _has_labels(above)
    is_prose = bool(_OPENS.match(line)) or (is_sentence and not _has_labels(line))
    is_gloss = _is_glossed_by(above, line) and not _has_labels(above)
    return is_prose and not is_gloss and not _is_glossed_by(line, following)


def _is_complete(translation: Sequence[str]) -> bool:
    return not _OPENS.match(translation[0]) or bool(_CLOSES.search(translation[-1]))


def _blocks(numbered: Iterable[Numbered], source: Source) -> Iterator[_Block]:
    """A block ends after its translation, at a number, or at an empty line if it has no number."""
    lines = ((number, line.replace("\u00a0", " ").rstrip()) for number, line in numbered)
    block, main, after_gap = _Block(), "", False
    for (number, line), (_, following) in pairwise([*lines, (0, "")]):
        if not line or not (label := NUMBER.match(line)):
            after_gap = True
            continue
        text, main = line[label.end() :].lstrip(), label[1] or label[2] or main
        translates = len(block.lines) > 1 and _is_translation(block.lines[-1][1], text, following)
        if block.translation:
            has_ended = after_gap or _is_complete(block.translation)
            goes_on = not has_ended and not _is_glossed_by(text, following)
        else:
            may_wrap = bool(block.name) and len(block.lines) < _MOST_LINES
            goes_on = translates or not after_gap
            goes_on = goes_on or (may_wrap and not _examples(block, source)[-1].translation)
        if any(label.groups()) or not goes_on:
            yield block
            block = _Block(main + (label[3] or "") if any(label.groups()) else "")
        if block.translation or (translates and block.lines):
            block.translation.append(text)
        elif text:
            block.lines.append((number, text))
        after_gap = False
    yield block


def _script(line: str) -> str:
    return next((unicode_name(letter, "?").split()[0] for letter in line if letter.isalpha()), "")


def _stands_alone(first: str, second: str, third: str, source: Source) -> bool:
    """Whether the first line, a heading or a translation, lines up with the words by chance."""
    if _has_labels(second) or are_tags(second, source) or are_tags(third, source):
        return False
    return not resemble([first], [second]) and _is_glossed_by(second, third)


def _continues(groups: Sequence[_Group], line: str, following: str, source: Source) -> bool:
    """Whether the line is another of the last group's, and not the words that start the next."""
    if len(group := groups[-1][1]) == 1:
        # A line in another script than the block's first is a transliteration.
        may_start = _script(line) == _script(groups[0][1][0])
        if _CITES.search(group[0]) or (
            may_start and _stands_alone(group[0], line, following, source)
        ):
            return False
        return (_has_labels(line) and not _has_labels(group[0])) or line_up(group[0], line)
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


def _examples(block: _Block, source: Source) -> list[_Example]:
    """With no number, a line that stands alone under glosses translates them, and ends them."""
    groups: list[_Group] = []
    for (number, line), (_, following) in pairwise([*block.lines, (0, "")]):
        if groups and _continues(groups, line, following, source):
            groups[-1][1].append(line)
        else:
            groups.append((number, [line]))
    alone = [len(texts) == 1 for _, texts in groups]
    ends = [i + 1 for i in range(1, len(groups) - 1) if alone[i] and not alone[i - 1]]
    *earlier, last = (groups[a:b] for a, b in pairwise([0, *([] if block.name else ends), None]))
    return [
        *(_example("", one, ()) for one in earlier),
        _example(block.name, last, block.translation),
    ]


def _all_examples(lines: Iterable[Numbered], source: Source) -> list[_Example]:
    """Bare lines with no label may be prose, unless the file's examples are mostly bare too."""
    found = [one for block in _blocks(lines, source) for one in _examples(block, source)]
    sure = [one for one in found if one.groups and one.is_sure]
    if 2 * sum(not one.name and not one.translation for one in sure) > len(sure):
        return found
    return [one if one.is_sure else one.as_notes() for one in found]


def recognise(source: Source) -> bool:
    """Pairs of lines with as many items, of which the lower have Leipzig labels."""
    if root_name(source) or word_tag.is_surely_meant(source):
        return False
    found = _all_examples(source.head, source)
    examples = [one for one in found if one.groups and "\t" not in one.translation]
    groups = [texts for one in examples for _, texts in one.groups]
    above = label_share(item for texts in groups for item in tokens(texts[0]))
    below = label_share(item for texts in groups for item in tokens(texts[-1]) + tokens(texts[1]))
    quoted = [one for one in examples if _OPENS.match(one.translation)]
    translated = sum(bool(one.translation) for one in examples)
    is_most = 2 * (sum(map(len, groups)) + translated) > len(source.rows)
    like_rows = sum("\t" in texts[0] or len(tokens(texts[0])) < 3 for texts in groups)
    is_table = not translated and like_rows == len(groups)
    lined_up = sum(line_up(texts[0], texts[1]) or len(texts) > 2 for texts in groups)
    has_glosses = below >= _LABELLED_SHARE and below > 2 * above and 2 * lined_up >= len(groups)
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
    for name, notes, groups, translation in examples:
        if groups:
            values = ((SENT_ID, name), *(("note", text) for _, text in notes))
            groups = [(number, _by_tabs(texts)) for number, texts in groups]
            yield example(groups[0][0], values, groups, translation, source, width)
        elif notes:
            source.note("left out lines that are no glossed example", notes[0][0])


def read(source: Source) -> Iterator[Sentence]:
    """One sentence an example."""
    return read_phrases(source, lambda: _phrases(source))
