"""The output of `parse`, taken back to what `parse` had read."""

from collections.abc import Sequence
from dataclasses import replace

from xling.editing.sentence import is_predicted
from xling.treebank.conll import FEATS, MISC, UPOS, XPOS, Row, Sentence, misc_value, remove_misc
from xling.treebank.features.gloss_features import Conventions
from xling.treebank.features.glosses import gloss_features, word_glosses
from xling.treebank.io.document import SentenceList, TextFile
from xling.treebank.marks import PREDICTED


def _without_tag(row: Row, file: TextFile, is_glossed: bool) -> Row:
    """In a glossed text, a tag that xling did not know was guessed, and moved aside."""
    row = row.copy()
    if is_predicted(row, UPOS):
        row[UPOS] = misc_value(row[MISC], "OrigTag") or "_"
        if is_glossed and row[UPOS] == "_" and file.tags.tag_of(row) is None:
            row[UPOS] = row[XPOS]
    return row


def without_predictions(file: TextFile, sentences: Sequence[Sentence]) -> SentenceList:
    """Copies of the file's words, with the tags and features that they had before any guess."""
    glosses = [gloss for sentence in sentences for gloss in word_glosses(sentence)]
    is_glossed, conventions = any(glosses), Conventions.of(glosses)
    words = [[_without_tag(row, file, is_glossed) for row in one.words] for one in sentences]
    rows = [row for own in words for row in own]
    derived = [
        gloss_features(gloss, row[UPOS], conventions)
        for row, gloss in zip(rows, glosses, strict=True)
    ]
    # Reading fills FEATS from the glosses in any format but CoNLL-U.
    was_filled = all(
        row[FEATS] != "_" or feats == "_" or is_predicted(row, FEATS)
        for row, feats in zip(rows, derived, strict=True)
    )
    for row, feats in zip(rows, derived, strict=True):
        if is_predicted(row, FEATS):
            row[FEATS] = feats if was_filled else "_"
        remove_misc(row, PREDICTED)
    copies = [
        replace(one, lines=[*own], words=own) for one, own in zip(sentences, words, strict=True)
    ]
    return SentenceList(lambda: iter(copies), file.name, file.tag_map)
