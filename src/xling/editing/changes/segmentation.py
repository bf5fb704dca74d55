"""Splitting and joining words, multiword tokens and sentences. Pins stay where they still can."""

from copy import deepcopy

from xling.editing.changes.corrections import respell_text, set_misc
from xling.editing.changes.trees import edges_of, set_edges, settle_pins
from xling.editing.sentence import (
    ARC,
    BY_TYPE,
    CONTINUED,
    TRANSLATION,
    WorkingSentence,
    is_predicted,
    key_of,
    set_predicted,
)
from xling.errors import XlingError
from xling.treebank.conll import (
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    Row,
    comment_line,
    misc_value,
    new_row,
)
from xling.treebank.corpus import MAX_SENTENCE_LENGTH
from xling.treebank.marks import MISC_MARKS

# The ids of new words start here until they are renumbered.
_NEW_IDS = 10 * MAX_SENTENCE_LENGTH
# These comments mark a place in the text, or name one sentence alone.
_OF_ONE_SENTENCE = ("newdoc", "newpar", "sent_id", "parallel_id", "global.")
_BY_MORPH = ("Gloss", "MSeg", "MGloss", "MTag", "MType")
_OF_THE_END = ("AlignEnd", "SpacesAfter")


def _token_span(row: Row) -> range:
    first, _, last = row[ID].partition("-")
    return range(int(first), int(last) + 1) if last else range(0)


def _token_over(sentence: WorkingSentence, word: int) -> Row | None:
    return next((row for row in sentence.rows if word in _token_span(row)), None)


def _new_ids(rows: list[Row], word: int) -> dict[str, str]:
    ids, empty_nodes = {"0": "0"}, 0
    for row in rows:
        if row[ID].isdigit():
            word, empty_nodes = word + 1, 0
            ids[row[ID]] = str(word)
        elif "." in row[ID]:
            empty_nodes += 1
            ids[row[ID]] = f"{word}.{empty_nodes}"
    return ids


def _renumber(sentence: WorkingSentence, *, after: int = 0, joined: int | None = None) -> None:
    """Number the rows as they now stand. The word `joined` has become part of the one before."""
    ids = _new_ids(sentence.rows, after)
    kept = {int(old): int(new) for old, new in ids.items() if old.isdigit()}
    if joined:
        ids[str(joined)] = ids[str(joined - 1)]
    sentence.words = [row for row in sentence.rows if row[ID].isdigit()]
    for row in sentence.words:
        if ids.get(row[HEAD]) in (None, ids[row[ID]]):
            sentence.release(int(row[ID]))
    for row in sentence.rows:
        row[ID] = "-".join(ids[end] for end in row[ID].split("-"))
        row[HEAD] = ids.get(row[HEAD], "_")
        edges = [(ids[head], relation) for head, relation in edges_of(row) if head in ids]
        set_edges(row, [edge for edge in edges if edge[0] != row[ID]])
    sentence.pins = [(kept[word], column) for word, column in sentence.pins if word in kept]
    sentence.corrected = [(kept[w], column) for w, column in sentence.corrected if w in kept]
    sentence.passed = {kept[word] for word in sentence.passed if word in kept}


def _finish(sentence: WorkingSentence, joined: int | None = None) -> None:
    if sum(row[ID].isdigit() for row in sentence.rows) > MAX_SENTENCE_LENGTH:
        raise XlingError(f"a sentence cannot have more than {MAX_SENTENCE_LENGTH} words")
    _renumber(sentence, joined=joined)
    sentence.checked, sentence.needs_draft = None, True
    settle_pins(sentence)
    respell_text(sentence)


def _new_token(first: Row, last: Row, form: str) -> Row:
    if " " in form:
        raise XlingError("a multiword token cannot have a space in it")
    token = new_row(0, form)
    token[ID] = f"{first[ID]}-{last[ID]}"
    set_misc(token, "SpaceAfter", misc_value(last[MISC], "SpaceAfter"))
    return token


def _share_morphs(whole: Row, parts: list[Row]) -> None:
    """Where the parts are the word's morphs, each takes its own gloss."""
    values = {name: misc_value(whole[MISC], name) or "" for name in _BY_MORPH}
    pieces = {name: value.replace("=", "-").split("-") for name, value in values.items()}
    forms = [part[FORM].strip("-=") for part in parts]
    if values["MSeg"] and pieces["MSeg"] != forms:
        return
    for name, own in pieces.items():
        if len(own) == len(parts):
            for part, piece in zip(parts, own, strict=True):
                set_misc(part, name, piece)


def split_word(sentence: WorkingSentence, word: int, forms: list[str], multiword: bool) -> None:
    """The first part keeps the word's annotation. With `multiword`, the text keeps its spelling."""
    if len(forms) < 2:
        raise XlingError("give at least two parts to split the word into")
    first = sentence.words[word - 1]
    whole, place = first.copy(), sentence.rows.index(first)
    parts = [first, *(new_row(_NEW_IDS + i, form, "X") for i, form in enumerate(forms[1:]))]
    first[FORM] = forms[0]
    _share_morphs(whole, parts)
    for part in parts[1:]:
        set_predicted(part, UPOS, True)
    for part in parts[:-1]:
        set_misc(part, "SpaceAfter", "No" if "".join(forms) == whole[FORM] else None)
    set_misc(parts[-1], "SpaceAfter", misc_value(whole[MISC], "SpaceAfter"))
    sentence.rows[place : place + 1] = parts
    if token := _token_over(sentence, word):
        if (span := _token_span(token))[-1] == word:
            token[ID] = f"{span[0]}-{parts[-1][ID]}"
    elif multiword:
        sentence.rows.insert(place, _new_token(first, parts[-1], whole[FORM]))
    sentence.note_correction(word, "form")
    _finish(sentence)


def _joined_features(first: Row, second: Row) -> str:
    """Those of both words, but for guesses. Where they disagree, the first's stay."""
    cells = [row[FEATS] for row in (second, first) if not is_predicted(row, FEATS)]
    pairs = (part.partition("=") for cell in cells for part in cell.split("|") if part != "_")
    features = {name: f"{name}={value}" for name, _, value in pairs}
    return "|".join(features[name] for name in sorted(features, key=str.lower)) or "_"


def _merge_cells(first: Row, second: Row) -> None:
    first[FORM] += second[FORM]
    for column in (LEMMA, XPOS):
        if first[column] == "_":
            first[column] = second[column]
    first[FEATS] = _joined_features(first, second)
    set_predicted(first, FEATS, False)
    set_misc(first, "SpaceAfter", misc_value(second[MISC], "SpaceAfter"))
    for name, equals, _ in (attribute.partition("=") for attribute in second[MISC].split("|")):
        own, other = (misc_value(row[MISC], name) for row in (first, second))
        if not equals and name not in ("_", *first[MISC].split("|")):
            first[MISC] = name if first[MISC] == "_" else f"{first[MISC]}|{name}"
        elif not other or name in (*MISC_MARKS, "SpaceAfter"):
            continue
        elif not own or name in _OF_THE_END:
            set_misc(first, name, other)
        elif name in _BY_MORPH or (own != other and name != "AlignBegin"):
            set_misc(first, name, f"{own}-{other}")


def _is_below(sentence: WorkingSentence, row: Row, other: Row) -> bool:
    while row[HEAD] not in ("0", other[ID]):
        row = sentence.words[int(row[HEAD]) - 1]
    return row[HEAD] == other[ID]


def join_words(sentence: WorkingSentence, word: int) -> None:
    """Make one word of this and the next. It hangs where the higher of the two did."""
    if word == len(sentence.words):
        raise XlingError("the last word has none after it to join")
    first, second = sentence.words[word - 1 : word + 1]
    token = _token_over(sentence, word)
    if token is not _token_over(sentence, word + 1):
        raise XlingError("only one of these words is in the multiword token; remove that first")
    if _is_below(sentence, first, second):
        first[HEAD:MISC] = second[HEAD:MISC]
        if is_predicted(first, UPOS) or not is_predicted(second, UPOS):
            first[UPOS] = second[UPOS]
            set_predicted(first, UPOS, is_predicted(second, UPOS))
        sentence.release(word)
        sentence.pins += [(word, column) for column in ARC if (word + 1, column) in sentence.pins]
    _merge_cells(first, second)
    if token and len(_token_span(token)) == 2:
        sentence.rows.remove(token)
        first[FORM] = token[FORM]
        for name, _, _ in (attribute.partition("=") for attribute in token[MISC].split("|")):
            set_misc(first, name, misc_value(token[MISC], name))
    sentence.rows.remove(second)
    for column in [column for own, column in sentence.corrected if own == word + 1]:
        if column not in (*ARC, "upos", BY_TYPE):
            sentence.note_correction(word, column)
    sentence.note_correction(word, "form")
    _finish(sentence, joined=word + 1)


def make_token(sentence: WorkingSentence, first: int, last: int, form: str | None) -> None:
    """Write the words from `first` to `last` as one multiword token, or respell that token."""
    if len(words := sentence.words[first - 1 : last]) < 2:
        raise XlingError("a multiword token has at least two words")
    token = _new_token(words[0], words[-1], form or "".join(row[FORM] for row in words))
    overlapping = [own for word in range(first, last + 1) if (own := _token_over(sentence, word))]
    if any(own[ID] != token[ID] for own in overlapping):
        raise XlingError("one of these words is in another multiword token; remove that first")
    if overlapping:
        overlapping[0][FORM] = token[FORM]
    else:
        sentence.rows.insert(sentence.rows.index(words[0]), token)
    respell_text(sentence)


def remove_token(sentence: WorkingSentence, word: int) -> None:
    """Let the words of the multiword token over this word stand on their own."""
    if not (token := _token_over(sentence, word)):
        raise XlingError(f"word {word} is in no multiword token")
    sentence.rows.remove(token)
    last = sentence.words[_token_span(token)[-1] - 1]
    set_misc(last, "SpaceAfter", misc_value(token[MISC], "SpaceAfter"))
    respell_text(sentence)


def split_sentence(first: WorkingSentence, word: int, taken: set[str]) -> WorkingSentence:
    """Cut the sentence before this word, and return the rest. Both keep the translation."""
    if word == 1:
        raise XlingError("the sentence already starts with this word")
    token = _token_over(first, word)
    if token and _token_span(token)[0] != word:
        raise XlingError("a sentence cannot end inside a multiword token")
    place, second = first.rows.index(token or first.words[word - 1]), deepcopy(first)
    first.rows, second.rows = first.rows[:place], second.rows[place:]
    shared = [line for line in first.comments if not key_of(line).startswith(_OF_ONE_SENTENCE)]
    second.comments = [comment_line("sent_id", first.id), *shared]
    second.take_unused_id(taken)
    second.sources = [CONTINUED] if first.sources else []
    _finish(first)
    _finish(second)
    return second


def _merge_comments(first: WorkingSentence, second: WorkingSentence) -> None:
    for line in second.comments:
        key, value = key_of(line), line.partition("=")[2].strip()
        own = first.comment(key)
        if key == "text" or line in first.comments:
            continue
        if key == "time_end":
            first.set_comment(key, value)
        elif own and (key.startswith("text_") or TRANSLATION.fullmatch(key)):
            first.set_comment(key, f"{own} {value}")
        elif own is not None or key.startswith(_OF_ONE_SENTENCE):
            first.comments.append(f"# joined_{line[1:].strip()}")
        else:
            first.comments.append(line)


def join_sentences(first: WorkingSentence, second: WorkingSentence) -> None:
    """Add the second sentence to the first. Of two pinned roots, the first's stays."""
    # One id is left out, for empty nodes that stand before the second's first word.
    _renumber(second, after=len(first.words) + 1)
    _merge_comments(first, second)
    first.rows += second.rows
    first.pins[:0] = second.pins
    first.passed |= second.passed
    first.corrected += second.corrected
    first.sources += [source for source in second.sources if source != CONTINUED]
    first.edited_elsewhere |= second.edited_elsewhere
    first.add_flag(second.flag)
    _finish(first)
