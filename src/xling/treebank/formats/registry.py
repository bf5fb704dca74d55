"""The one list of formats, and the choice among them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from xling.errors import InputError
from xling.treebank.conll import Sentence
from xling.treebank.formats import (
    conllu,
    conllu_plus,
    constraint_grammar,
    raw_text,
    vertical,
    webanno,
    word_tag,
)
from xling.treebank.formats.igt import flextext, pangloss, toolbox, toolbox_xml, xigt
from xling.treebank.formats.igt.elan import eaf
from xling.treebank.formats.igt.elan import table as elan_table
from xling.treebank.formats.igt.lines import labelled, latex, printed
from xling.treebank.formats.safe_xml import root_name
from xling.treebank.formats.source import Format, Numbered, Source, TagLookup
from xling.treebank.formats.tables import cldf, spreadsheet, workbook
from xling.treebank.formats.tables.header import TAGS_IN_A_ROW
from xling.treebank.io.encodings import REPLACEMENT, UNICODE_REPLACEMENT
from xling.treebank.tagsets.ud import tag_id

__all__ = [
    "FORMATS",
    "Numbered",
    "is_conllu",
    "read_sentences",
    "read_source",
]

# The first that recognises a file reads it, so those with the surest marks come first.
FORMATS: tuple[Format, ...] = (
    workbook,
    flextext,
    eaf,
    pangloss,
    xigt,
    toolbox_xml,
    latex,
    toolbox,
    webanno,
    constraint_grammar,
    conllu_plus,
    cldf,
    elan_table,
    labelled,
    spreadsheet,
    conllu,
    printed,
    vertical,
    raw_text,
    word_tag,
)
_WITHOUT_FIELDS = (conllu, conllu_plus, vertical, raw_text, word_tag)
_LOST = f"U+FFFD, the mark of a lost character, is written as {REPLACEMENT}, since UD forbids it"


def _unrecognised(source: Source) -> InputError:
    number, first = source.rows[0]
    if (root := root_name(source)) == "lift":
        cause = (
            "this is a LIFT lexicon (XML with the root <lift>), not a text; give a text to parse"
        )
        return source.error(number, f"{cause}, and this file with --lexicon")
    if root:
        cause = "xling reads the XML texts of FLEx, ELAN, Toolbox, Pangloss and Xigt"
        return source.error(number, f"this is XML with the root <{root}>; {cause}")
    if first.split()[:1] == ["1"] and len(first.split()) > 3:
        return source.error(number, conllu.LOST_TABS)
    for row_number, line in source.rows:
        cells = re.findall(r"[^\s,;]+", line)
        if len(cells) > 2 and all(source.lookup(cell) is not None for cell in cells[1:]):
            return source.error(row_number, TAGS_IN_A_ROW)
    return source.error(
        number,
        "found no tags; expected CoNLL-U, a file from FLEx, ELAN or Toolbox, glossed examples, "
        "word/TAG, a word and its tag on each line, or a table whose header row names the "
        "columns `word` and `tag`\n"
        "Plain text needs a model from `xling learn` (--model), or a word list (--lexicon)",
    )


def _format_of(source: Source) -> Format:
    def first_that_recognises() -> Format:
        for candidate in FORMATS:
            if candidate.recognise(source):
                return candidate
        raise _unrecognised(source)

    return source.remember("format", first_that_recognises)


def is_conllu(source: Source) -> bool:
    """Whether the file is CoNLL-U or CoNLL-U Plus, whose FEATS are the user's to fill."""
    return _format_of(source) in (conllu, conllu_plus)


def _with_valid_marks(sentence: Sentence, source: Source) -> Sentence:
    """The sentence without U+FFFD. A comment counts as on the line of the first word."""
    if UNICODE_REPLACEMENT not in "".join(map("".join, sentence.lines)):
        return sentence
    numbers = dict(zip(map(id, sentence.words), sentence.line_numbers, strict=True))
    for index, line in enumerate(sentence.lines):
        if UNICODE_REPLACEMENT not in "".join(line):
            continue
        source.note(_LOST, numbers.get(id(line), min(numbers.values(), default=1)))
        if isinstance(line, str):
            sentence.lines[index] = line.replace(UNICODE_REPLACEMENT, REPLACEMENT)
        else:
            line[:] = [cell.replace(UNICODE_REPLACEMENT, REPLACEMENT) for cell in line]
    return sentence


def _report(source: Source) -> Iterator[Sentence]:
    """Warn of the faults that were counted, once the last sentence has been read."""
    source.messages.report()
    yield from ()


def read_source(source: Source) -> Iterator[Sentence]:
    """Yield the sentences of a file in any known format."""
    chosen = _format_of(source)
    if source.fields and chosen in _WITHOUT_FIELDS:
        source.say("--fields is ignored, since the file has no fields of those names")
    sentences = chosen.read(source)
    if not is_conllu(source):
        sentences = (_with_valid_marks(sentence, source) for sentence in sentences)
    return chain(sentences, _report(source))


def read_sentences(
    lines: Iterable[str], name: str, lookup: TagLookup = tag_id
) -> Iterator[Sentence]:
    """Yield the sentences of lines of text in any known format."""
    text = "\n".join(lines)
    return read_source(Source(name, lambda: [text], lookup))
