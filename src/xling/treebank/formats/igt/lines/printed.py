"""Examples as they are printed: words, glosses under them, and a translation, with no markers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple
from unicodedata import name as unicode_name

from xling.treebank.conll import Sentence
from xling.treebank.formats import word_tag
from xling.treebank.formats.igt.content import evenly, label_share, resemble
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of
from xling.treebank.formats.igt.lines.columns import tokens, width_of
from xling.treebank.formats.igt.lines.roles import line_up
from xling.treebank.formats.igt.lines.unnamed import are_tags, example
from xling.treebank.formats.igt.model import SENT_ID, Phrase
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import Numbered, Source

_NUMBER = re.compile(
    r"\s*(?:\((\d[\w.-]{0,8})\)|(\d{1,4}[a-z]?)[.)](?!\S))?\s*(?:\(?([a-z])[.)](?!\S))?"
)
_OPENS = re.compile("""[‘'`"“„«]""")
_CLOSES = re.compile(r"""[’'"”“»][.?!]?\s?(\([^()]*\)|\[[^\[\]]*\])?$""")
_CITES = re.compile(r"\([A-Z][^()]*\):?$")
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


def _has_labels(line: str) -> bool:
    return label_share(tokens(line)) > 0


def _is_translation(above: str, line: str, following: str) -> bool:
    """It is quoted, or a sentence under glosses. Words may be so too, but their glosses follow."""
    is_sentence = line[:1].isupper() and line[-1] in ".!?" and _has_labels(above)
    is_glossed = line_up(line, following) and _has_labels(following)
    return not is_glossed and (bool(_OPENS.match(line)) or (is_sentence and not _has_labels(line)))


def _is_complete(translation: Sequence[str]) -> bool:
    return not _OPENS.match(translation[0]) or bool(_CLOSES.search(translation[-1]))


def _blocks(numbered: Iterable[Numbered], source: Source) -> Iterator[_Block]:
    """A block ends after its translation, at a number, or at an empty line if it has no number."""
    lines = ((number, line.replace("\u00a0", " ").rstrip()) for number, line in numbered)
    block, main, after_gap = _Block(), "", False
    for (number, line), (_, following) in pairwise([*lines, (0, "")]):
        if not line or not (label := _NUMBER.match(line)):
            after_gap = True
            continue
        text, main = line[label.end() :].lstrip(), label[1] or label[2] or main
        translates = len(block.lines) > 1 and _is_translation(block.lines[-1][1], text, following)
        if block.translation:
            goes_on = not after_gap and not _is_complete(block.translation)
        else:
            may_wrap = bool(block.name) and len(block.lines) < _MOST_LINES
            goes_on = translates or not after_gap or (may_wrap and not _example(block, source)[-1])
        if any(label.groups()) or not goes_on:
            yield block
            block = _Block(main + (label[3] or "") if any(label.groups()) else "")
        if block.translation or (translates and block.lines):
            block.translation.append(text)
        elif text:
            block.lines.append((number, text))
        after_gap = False
    yield block


def _continues(group: Sequence[str], line: str, following: str, source: Source) -> bool:
    """Whether the line is another of the group's, and not the words with which the next starts."""
    if len(group) == 1:
        is_gloss = _has_labels(line) and not _has_labels(group[0])
        return not _CITES.search(group[0]) and (is_gloss or line_up(group[0], line))
    if all(resemble(group[:1], [other]) or are_tags(other, source) for other in group[1:]):
        return line_up(group[-1], line) or _has_labels(line)
    is_analysis = are_tags(line, source) or (_has_labels(line) and not _has_labels(following))
    return len(group) < _MOST_LINES_IN_A_GROUP and is_analysis and line_up(group[-1], line)


def _script(line: str) -> str:
    return next((unicode_name(letter, "?").split()[0] for letter in line if letter.isalpha()), "")


def _has_heading(group: Sequence[str], source: Source) -> bool:
    """Whether the first line has as many words as the example only by chance."""
    if (
        len(group) < 3
        or _has_labels(group[1])
        or any(are_tags(line, source) for line in group[1:3])
    ):
        return False
    return _script(group[0]) == _script(group[1]) and not resemble(group[:1], group[1:2])


def _example(block: _Block, source: Source) -> _Example:
    groups: list[_Group] = []
    for (number, line), (_, following) in pairwise([*block.lines, (0, "")]):
        if groups and _continues(groups[-1][1], line, following, source):
            groups[-1][1].append(line)
        else:
            groups.append((number, [line]))
    if groups and _has_heading(groups[0][1], source):
        number, (heading, *rest) = groups[0]
        groups[:1] = [(number, [heading]), (number + 1, rest)]
    translation = block.translation
    if not translation and len(groups) > 1 and len(groups[-1][1]) == 1:
        translation = groups.pop()[1]
    notes = [(number, texts[0]) for number, texts in groups if len(texts) == 1]
    glossed = [group for group in groups if len(group[1]) > 1]
    is_marked = block.name or block.translation or (translation and not notes)
    if not glossed or not (is_marked or all(_has_labels(texts[-1]) for _, texts in glossed)):
        return _Example(block.name, block.lines, [], "")
    return _Example(block.name, notes, glossed, " ".join(translation))


def recognise(source: Source) -> bool:
    """Pairs of lines with as many items, of which the lower have Leipzig labels."""
    if root_name(source) or word_tag.is_surely_meant(source):
        return False
    found = [_example(block, source) for block in _blocks(source.head, source)]
    examples = [one for one in found if one.groups and "\t" not in one.translation]
    groups = [texts for one in examples for _, texts in one.groups]
    above = label_share(item for texts in groups for item in tokens(texts[0]))
    below = label_share(item for texts in groups for item in tokens(texts[-1]) + tokens(texts[1]))
    quoted = [one for one in examples if _OPENS.match(one.translation)]
    translated = sum(bool(one.translation) for one in examples)
    is_most = 2 * (sum(map(len, groups)) + translated) > len(source.rows)
    is_table = not translated and any("\t" in t[0] or len(tokens(t[0])) < 3 for t in groups)
    has_glosses = below >= _LABELLED_SHARE and below > 2 * above
    if not is_most:
        return sum(bool(one.name) for one in quoted) > 1
    return (has_glosses and not is_table) or 2 * len(quoted) > len(examples)


def _by_tabs(texts: list[str]) -> list[str]:
    """A word processor lines words up with tabs, so that a gloss may have spaces."""
    cells = [re.split(r"\t+", text) for text in texts]
    is_even = len(set(map(len, cells))) == 1 and len(cells[0]) > 1
    return list(map(line_of, cells)) if is_even else texts


def _phrases(source: Source) -> Iterator[Phrase]:
    examples = [_example(block, source) for block in _blocks(source.lines(), source)]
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
