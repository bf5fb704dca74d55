"""What the parser is told of a sentence, and how its draft goes into the free cells."""

from xling.editing.changes.trees import connect_enhanced_graph, set_arc
from xling.editing.sentence import WorkingSentence, is_predicted, set_predicted
from xling.learning.live.drafter import Draft
from xling.treebank.conll import DEPREL, FEATS, HEAD, MISC, UPOS, Row
from xling.treebank.marks import PREDICTED


def without_guesses(row: Row) -> Row:
    """The word with `_` for a predicted tag, and for predicted features."""
    if PREDICTED not in row[MISC]:
        return row
    return [
        "_" if column in (UPOS, FEATS) and is_predicted(row, column) else cell
        for column, cell in enumerate(row)
    ]


def constraints_of(sentence: WorkingSentence) -> list[Row]:
    """Copies of the words, with `_` in each cell that the parser may choose."""
    attached, labelled = (set(sentence.held_words(column)) for column in ("head", "deprel"))
    rows = []
    for word, own in enumerate(sentence.words, 1):
        row = list(own if word in sentence.passed else without_guesses(own))
        row[HEAD] = row[HEAD] if word in attached else "_"
        row[DEPREL] = row[DEPREL] if word in labelled else "_"
        rows.append(row)
    return rows


def apply_draft(sentence: WorkingSentence, constraints: list[Row], draft: Draft) -> None:
    """Fill the cells that `constraints` left free."""
    has_given_tree = sentence.status == "given"
    for place, (row, given) in enumerate(zip(sentence.words, constraints, strict=True)):
        set_arc(row, draft.heads[place], draft.deprels[place])
        if given[UPOS] == "_":
            row[UPOS] = draft.tags[place]
        # The drafter also improves on features that only repeat the gloss.
        is_open = given[UPOS] == "_" or not (has_given_tree or place + 1 in sentence.passed)
        is_new = draft.feats[place] != row[FEATS]
        if is_open and is_new and (place + 1, "feats") not in sentence.corrected:
            row[FEATS] = draft.feats[place]
            set_predicted(row, FEATS, row[FEATS] != "_")
    sentence.needs_draft = False
    connect_enhanced_graph(sentence)
