"""A file's sentences as the editor holds them: valid, and with their trees pinned."""

import logging
from collections.abc import Iterator
from dataclasses import fields, replace
from itertools import compress, pairwise

from xling.editing.changes.cells import is_relation
from xling.editing.changes.corrections import space_before_break
from xling.editing.changes.trees import connect_enhanced_graph, fill_with_stand_in, settle_pins
from xling.editing.sentence import WorkingSentence, set_predicted
from xling.editing.storage.authorship import Author, authors_of
from xling.errors import InputError
from xling.tagging.missing_tags import TaggingAids
from xling.tagging.unknown_tags import UnknownTags
from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    HEAD,
    MISC,
    UPOS,
    Row,
    Sentence,
    add_misc,
    attribute_name,
    misc_value,
    other_columns,
)
from xling.treebank.io.document import TextFile
from xling.treebank.marks import CHECKED
from xling.treebank.origin import HEADER_LINES
from xling.treebank.reader import NO_HEAD, read_heads, word_on_cycle

_LOG = logging.getLogger("xling")
_LEFT_OUT = (*HEADER_LINES, "# global.columns")
_NO_TREE = "some arcs in the file were not valid in UD, and were moved to MISC"


class _HeldFile(TextFile):
    """Parsed only once. `sentences` repairs the held rows in place, so it must come last."""

    def as_written(self) -> Iterator[Sentence]:
        parse = super().as_written
        return iter(self.source.remember("sentences", lambda: list(parse())))


def _move_other_columns(rows: list[Row], columns: tuple[str, ...]) -> None:
    """The treebank is ordinary CoNLL-U, so what CoNLL-U Plus adds goes to MISC."""
    names = [
        "Gloss" if name.upper().endswith("GLOSS") else attribute_name(name)
        for name in other_columns(columns)
    ]
    for row in rows:
        for name, value in zip(names, row[len(COLUMNS) :], strict=True):
            if value not in ("_", "*"):
                add_misc(row, f"Other{name}" if misc_value(row[MISC], name) else name, value)
        del row[len(COLUMNS) :]


def _own_comments(comments: list[str], is_whole: bool) -> Iterator[str]:
    """A status is the editor's only if it says `checked` of a whole tree."""
    for line in comments:
        key, _, value = line[1:].partition("=")
        if key.strip() == "status":
            is_checked = is_whole and value.strip() == "checked"
            yield CHECKED if is_checked else f"# orig_status = {value.strip()}".rstrip()
        elif not line.startswith(_LEFT_OUT):
            yield line


def _is_valid_tree(heads: list[int], labels: list[str]) -> bool:
    return (
        heads.count(0) == labels.count("root") == 1
        and labels[heads.index(0)] == "root"
        and min(heads) == 0
        and all(map(is_relation, labels))
        and word_on_cycle(heads) is None
    )


def _keep_what_is_valid(sentence: WorkingSentence) -> bool:
    """Release the pins that no valid tree can have. Say whether there were any."""
    given = list(sentence.pins)
    for word, row in enumerate(sentence.words, 1):
        if row[HEAD] == "_":
            sentence.release(word, ["head"])
        if not is_relation(row[DEPREL]):
            sentence.release(word, ["deprel"])
        elif row[DEPREL] == "root" and row[HEAD] == "_":
            row[HEAD] = "0"
            sentence.pin(word, "head")
    # Other editors hang a word that has no head yet on the root, beside the true root.
    sentence.pins.sort(key=lambda cell: sentence.words[cell[0] - 1][DEPREL] == "root")
    settle_pins(sentence)
    lost = sorted(set(given).difference(sentence.pins))
    for word, column in lost:
        row = sentence.words[word - 1]
        add_misc(row, f"Orig{column.capitalize()}", row[COLUMNS.index(column.upper())])
    return bool(lost)


def _adopt(read: Sentence, untagged: list[bool], name: str, author: Author) -> WorkingSentence:
    comments, rows = read.comments_and_rows()
    if author == "xling":
        comments = [line for line in comments if not line.startswith("# draft =")]
    if read.columns:
        _move_other_columns(rows, read.columns)
    heads, labels = [NO_HEAD], [row[DEPREL] for row in read.words]
    if any(row[HEAD] != "_" for row in read.words):
        heads = read_heads(read, name, partly=True)
        for row, head in zip(read.words, heads, strict=True):
            row[HEAD] = "_" if head == NO_HEAD else str(head)
    for row in compress(read.words, untagged):
        set_predicted(row, UPOS, True)
    is_whole = min(heads) >= 0 and "_" not in labels
    sentence = WorkingSentence.from_lines(list(_own_comments(comments, is_whole)), rows)
    if author == "xling":
        sentence.pins = []
    elif author == "both":
        sentence.passed = {word for word, _ in sentence.pins}
    if not _is_valid_tree(heads, labels):
        if (sentence.pins or sentence.passed) and _keep_what_is_valid(sentence):
            sentence.add_flag(_NO_TREE)
            _LOG.warning(InputError(name, read.line_numbers[0], _NO_TREE))
        fill_with_stand_in(sentence)
    if any(untagged):
        sentence.checked, sentence.needs_draft = None, True
    return sentence


def adopt_file(file: TextFile, aids: TaggingAids) -> list[WorkingSentence]:
    """The file's sentences. Those without a whole tree have a stand-in, and need a draft."""
    options = {field.name: getattr(file, field.name) for field in fields(file)}
    held = replace(_HeldFile(**options), clear=None)
    corpus = held.read(may_lack="all").corpus
    sentences = [sentence for sentence in held.sentences() if sentence.words]
    if lacks_tags := bool(corpus.untagged.any()):
        language = aids.for_glosses_of(corpus, file.name).gloss_language
        if not aids.suffice:
            UnknownTags.of(held, corpus, language).warn(file.name)
    authors = authors_of(file, sentences, aids, lacks_tags=lacks_tags)
    untagged = (~corpus.tagged).tolist()
    return [
        _adopt(sentence, untagged[span], file.name, author)
        for sentence, span, author in zip(sentences, corpus.spans(), authors, strict=True)
    ]


def make_consistent(sentences: list[WorkingSentence]) -> None:
    """Meet UD's rules that span sentences, after some came from elsewhere."""
    has_enhanced_graph = any(sentence.has_enhanced_graph for sentence in sentences)
    for sentence in sentences:
        sentence.has_enhanced_graph = has_enhanced_graph
        connect_enhanced_graph(sentence)
    for earlier, sentence in pairwise(sentences):
        space_before_break(earlier, sentence)
    # Of two versions of a sentence, the later one is the newer.
    taken = set[str]()
    for sentence in reversed(sentences):
        for place, line in enumerate(sentence.comments):
            if line in taken:
                sentence.comments[place] = line.replace("parallel_id", "orig_parallel_id", 1)
            elif line.startswith("# parallel_id"):
                taken.add(line)
