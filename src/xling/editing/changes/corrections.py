"""The user's changes to one word, and the checking of a sentence."""

from xling.editing.changes.trees import is_root_label, set_arc, settle_pins
from xling.editing.sentence import BY_TYPE, Checking, WorkingSentence, key_of, set_predicted
from xling.errors import XlingError
from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    FEATS,
    HEAD,
    MISC,
    UPOS,
    Row,
    add_misc,
    misc_value,
    remove_misc,
)
from xling.treebank.features.glosses import gloss_features
from xling.treebank.marks import MISC_MARKS, PREDICTED
from xling.treebank.tokens import spelt_out, tokens_of

# The cells that are attributes of MISC, besides the gloss.
IN_MISC = {"morphs": "MSeg", "morph_glosses": "MGloss"}


def gloss_of(row: Row) -> str:
    """The word's own gloss, or else that of its morphs."""
    if "Gloss=" not in row[MISC]:
        return ""
    return misc_value(row[MISC], "Gloss") or misc_value(row[MISC], "MGloss") or ""


def set_misc(row: Row, name: str, value: str | None) -> None:
    """Give an attribute of MISC this value, or take it out."""
    if misc_value(row[MISC], name) != value:
        remove_misc(row, name)
        if value:
            add_misc(row, name, value)


def respell_text(sentence: WorkingSentence) -> None:
    """Make the comment `text` agree with the words again."""
    tokens = list(tokens_of(sentence.plain()))
    for token, words in tokens:
        for row in words:
            if row is not token:
                remove_misc(row, "SpaceAfter")
    sentence.set_comment("text", spelt_out(token for token, _ in tokens))


def space_before_break(sentence: WorkingSentence, following: WorkingSentence) -> None:
    """UD allows no `SpaceAfter=No` at the end of a paragraph or a document."""
    if any(key_of(line).startswith(("newdoc", "newpar")) for line in following.comments):
        *_, (last_token, _) = tokens_of(sentence.plain())
        remove_misc(last_token, "SpaceAfter")


def _set_gloss(row: Row, gloss: str) -> None:
    """The morphs' gloss and the features follow, where they only repeated the old gloss."""
    old, new = gloss_of(row), "" if gloss == "_" else gloss
    if misc_value(row[MISC], "MGloss") == old:
        set_misc(row, "MGloss", new)
    if misc_value(row[MISC], "MGloss") in (None, new) and row[FEATS] == gloss_features(old):
        row[FEATS] = gloss_features(new)
    set_misc(row, "Gloss", new)


def _set_cell(row: Row, column: str, value: str) -> None:
    if column == "gloss":
        _set_gloss(row, value)
    elif column in IN_MISC:
        set_misc(row, IN_MISC[column], None if value == "_" else value)
    elif column == "misc":
        predicted, row[MISC] = misc_value(row[MISC], PREDICTED), value
        set_misc(row, PREDICTED, predicted)
    else:
        place = COLUMNS.index(column.upper())
        row[place] = value
        if place in (UPOS, FEATS):
            set_predicted(row, place, False)


def _attach(sentence: WorkingSentence, word: int, head: str | None, deprel: str | None) -> None:
    row = sentence.words[word - 1]
    if head == str(word):
        raise XlingError(f"word {word} cannot be its own head")
    if deprel is not None and head is not None and is_root_label(deprel) != (head == "0"):
        raise XlingError("the relation `root` goes with the head 0, and no other relation does")
    if deprel is not None and is_root_label(deprel):
        head = "0"
    elif deprel is not None and len(sentence.words) == 1:
        raise XlingError("the only word of a sentence is its root")
    elif head == "0" and not is_root_label(row[DEPREL]):
        deprel = "root"
    if head is not None:
        sentence.unpass(word)
        sentence.pin(word, "head")
    elif row[HEAD] == "0":
        sentence.release(word)
    elif (word, "head") not in sentence.pins:
        # The user chose the label for the head that they saw.
        sentence.passed.add(word)
    if deprel is not None:
        sentence.pin(word, "deprel")
    set_arc(row, head or row[HEAD], deprel or row[DEPREL])


def correct_word(sentence: WorkingSentence, word: int, cells: dict[str, str]) -> None:
    """Set and pin cells that `checked_cells` has passed. The rest then needs a new draft."""
    row = sentence.words[word - 1]
    if "upos" in cells:
        sentence.unpass(word)
    # MISC goes first, since the gloss and the marks of predictions are written into it.
    for column in sorted(cells, key=lambda column: (column != "misc", column != "gloss")):
        if column not in ("head", "deprel"):
            _set_cell(row, column, cells[column])
        sentence.note_correction(word, column)
    if "head" in cells or "deprel" in cells:
        _attach(sentence, word, cells.get("head"), cells.get("deprel"))
        settle_pins(sentence)
    if "form" in cells or "misc" in cells:
        respell_text(sentence)
    sentence.needs_draft = not sentence.checked


def would_change(row: Row, cells: dict[str, str]) -> bool:
    """Whether the word differs from the cells, and can take them while its head stays."""
    if "deprel" in cells and row[HEAD] == "0":
        return False
    present = dict(zip(map(str.lower, COLUMNS), row, strict=True), gloss=gloss_of(row) or "_")
    present |= {name: misc_value(row[MISC], key) or "_" for name, key in IN_MISC.items()}
    return any(present[column] != value for column, value in cells.items())


def tag_as_type(sentence: WorkingSentence, word: int, upos: str) -> None:
    """Give the word the tag of its word type."""
    _set_cell(sentence.words[word - 1], "upos", upos)
    sentence.note_correction(word, BY_TYPE)
    sentence.needs_draft = True


def set_translation(sentence: WorkingSentence, translation: str) -> None:
    """Replace the translation that the sentence shows."""
    sentence.set_comment(sentence.translation_key, translation)
    sentence.note_correction(1, sentence.translation_key)


def check(sentence: WorkingSentence, checking: Checking) -> None:
    """Make every cell the user's own."""
    numbers = range(1, len(sentence.words) + 1)
    sentence.pins = [(word, column) for word in numbers for column in ("head", "deprel")]
    sentence.checked = sentence.checked or checking
    sentence.passed, sentence.skipped, sentence.needs_draft = set(), False, False
    for row in sentence.words:
        for name in MISC_MARKS:
            set_misc(row, name, None)
