"""The mark on tags and features that xling predicted, as in `Predicted=UPOS,FEATS` in MISC."""

from collections.abc import Iterable, Iterator

from xling.archive import Array
from xling.treebank.conll import FEATS, MISC, UPOS, Row, Sentence, add_misc, misc_value, remove_misc
from xling.treebank.corpus import Corpus
from xling.treebank.marks import PREDICTED
from xling.treebank.tagsets.ud import TAGS

# By the bits of `Corpus.predicted`.
_MARKS = ("", "UPOS", "FEATS", "UPOS,FEATS")


def predicted_cells(row: Row) -> int:
    """The bits of the cells that a word's mark lists."""
    mark = misc_value(row[MISC], PREDICTED)
    return _MARKS.index(mark) if mark in _MARKS else 0


def with_predictions(
    sentences: Iterable[Sentence], corpus: Corpus, new_tags: Array, new_feats: Array
) -> Iterator[Sentence]:
    """The sentences with the corpus's tags and FEATS where those are new, and with its marks."""
    columns = (new_tags, new_feats, corpus.tags, corpus.feats.ids, corpus.predicted)
    start = 0
    for sentence in sentences:
        end = start + len(sentence.words)
        cells = (column[start:end].tolist() for column in columns)
        for row, has_tag, has_feats, tag, feats, mark in zip(sentence.words, *cells, strict=True):
            if has_tag:
                row[UPOS] = TAGS[tag]
            if has_feats:
                row[FEATS] = corpus.feats.values[feats]
            if has_tag or has_feats:
                remove_misc(row, PREDICTED)
                if mark:
                    add_misc(row, PREDICTED, _MARKS[mark])
        start = end
        yield sentence
