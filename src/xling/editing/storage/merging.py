"""Bringing a newer export of the source into the treebank.

A sentence remembers each sentence of the source that it was made from, as two checksums: of its
words, and of all else. So it is known again after the user has respelt, split or joined it.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from difflib import SequenceMatcher
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from xling.editing.changes.corrections import IN_MISC, gloss_of, respell_text, set_misc
from xling.editing.changes.trees import set_arc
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
from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    FEATS,
    FORM,
    HEAD,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    Row,
    misc_value,
)
from xling.treebank.marks import PREDICTED, checksum

NOT_IN_SOURCE = "changed or removed in the source"
CHANGED_IN_BOTH = "changed both in the source and in another program; compare it with the source"
OTHER_TREE = "the source has another tree or other tags; compare it with the source"
_PLACE_COMMENTS = ("# sent_id", "# orig_sent_id", "# newdoc", "# newpar")
# What the user has settled along with something else.
_FOLLOWS = {BY_TYPE: "upos", "gloss": "feats"}
_COLUMNS = {"lemma": LEMMA, "upos": UPOS, "xpos": XPOS, "feats": FEATS}


class Merged(NamedTuple):
    """The treebank, and how many sentences of the export were known or new, or were flagged."""

    sentences: list[WorkingSentence]
    known: int
    added: int
    flagged: int


class _Original(NamedTuple):
    """A sentence of the earlier source, and the treebank's sentences that have its words."""

    words: str
    content: str
    holders: list[WorkingSentence]


def _words_checksum(sentence: WorkingSentence) -> str:
    return checksum([row[FORM] for row in sentence.words])


def note_source(sentence: WorkingSentence) -> None:
    """Record that the sentence is as the source has it."""
    # An export may number its sentences anew.
    comments = [line for line in sentence.comments if not line.startswith(_PLACE_COMMENTS)]
    content = checksum([*comments, *map("\t".join, sentence.rows)])
    sentence.sources = [f"{_words_checksum(sentence)}-{content}"]
    sentence.edited_elsewhere = False


def _originals(sentences: list[WorkingSentence]) -> list[_Original]:
    originals: list[_Original] = []
    for sentence in sentences:
        for source in sentence.sources or [_words_checksum(sentence)]:
            if source == CONTINUED and originals:
                originals[-1].holders.append(sentence)
            else:
                words, _, content = source.partition("-")
                originals.append(_Original(words, content, [sentence]))
    return originals


def _in_runs(old: list[Hashable], new: list[Hashable]) -> Iterator[tuple[int, int]]:
    for start, new_start, length in SequenceMatcher(None, old, new).get_matching_blocks():
        yield from ((start + step, new_start + step) for step in range(length))


def _match(old: list[_Original], new: list[_Original]) -> dict[int, int]:
    """For places in `old`, the place in `new` with the same words.

    Words such as "Yes." repeat, so sentences that agree in all else are paired first. Among equals,
    those go first that stand in the same run of sentences, and then those that have moved.
    """
    pairs: dict[int, int] = {}
    for key in (attrgetter("words", "content"), attrgetter("words")):
        old_keys, new_keys, taken = [*map(key, old)], [*map(key, new)], set(pairs.values())
        for place, new_place in _in_runs(old_keys, new_keys):
            if place not in pairs and new_place not in taken:
                pairs[place] = new_place
                taken.add(new_place)
        free = defaultdict[Hashable, deque[int]](deque)
        for new_place, own in enumerate(new_keys):
            if new_place not in taken:
                free[own].append(new_place)
        for place, own in enumerate(old_keys):
            if place not in pairs and free[own]:
                pairs[place] = free[own].popleft()
    return pairs


def _catch_up(treebank: list[WorkingSentence], lost: set[int], unclaimed: set[str]) -> bool:
    """Know sentences by their present words, where the user changed the source in the same way.

    `lost` has the `id()` of those whose sources are gone, and `unclaimed` the export's new words.
    """
    groups: list[list[WorkingSentence]] = []
    for sentence in treebank:
        if not groups or sentence.sources[:1] != [CONTINUED]:
            groups.append([])
        groups[-1].append(sentence)
    found = [
        sentence
        for group in groups
        if lost.issuperset(map(id, group)) and unclaimed.intersection(map(_words_checksum, group))
        for sentence in group
    ]
    for sentence in found:
        sentence.sources = [f"{_words_checksum(sentence)}-{checksum([])}"]
    return bool(found)


def _pair(
    treebank: list[WorkingSentence], new: list[_Original]
) -> tuple[list[_Original], dict[int, int]]:
    pairs = _match(old := _originals(treebank), new)
    lost = set(map(id, treebank)) - {id(one) for place in pairs for one in old[place].holders}
    unclaimed = {new[place].words for place in set(range(len(new))).difference(pairs.values())}
    if _catch_up(treebank, lost, unclaimed):
        pairs = _match(old := _originals(treebank), new)
    return old, pairs


def _update_word(row: Row, new: Row, kept: set[str], takes_guesses: bool) -> None:
    # An export may just leave a field out, but features go with the gloss that gave them.
    if "feats" not in kept and gloss_of(new) not in ("", gloss_of(row)):
        row[FEATS] = "_"
        set_predicted(row, FEATS, False)
    for name, column in _COLUMNS.items():
        is_guess = column in (UPOS, FEATS) and is_predicted(new, column)
        if name not in kept and new[column] != "_" and (takes_guesses or not is_guess):
            row[column] = new[column]
            if column in (UPOS, FEATS):
                set_predicted(row, column, is_guess)
    if "misc" in kept:
        return
    set_misc(row, "SpaceAfter", misc_value(new[MISC], "SpaceAfter"))
    own = {PREDICTED, *(key for name, key in IN_MISC.items() if name in kept)}
    own |= {"Gloss", "MGloss"} if "gloss" in kept else set()
    for attribute in new[MISC].split("|"):
        if (name := attribute.partition("=")[0]) not in own and "=" in attribute:
            set_misc(row, name, misc_value(new[MISC], name))


def _update_comments(sentence: WorkingSentence, new: WorkingSentence) -> None:
    """A key may repeat, so all its lines are replaced together."""
    own = {column for _, column in sentence.corrected if TRANSLATION.fullmatch(column)}
    own |= {sentence.translation_key} if "translation" in own else set()
    lines = defaultdict[str, list[str]](list)
    for line in new.comments:
        if key_of(line) not in own and not f"# {key_of(line)}".startswith(_PLACE_COMMENTS):
            lines[key_of(line)].append(line)
    replaced, comments = set(lines), []
    for line in sentence.comments:
        comments += lines.pop(key_of(line), []) if key_of(line) in replaced else [line]
    sentence.comments = [*comments, *chain.from_iterable(lines.values())]


def _has_other_tree(sentence: WorkingSentence, new: WorkingSentence) -> bool:
    """Whether the source's own tree differs where no correction of the user's explains it."""
    if any(column == "head" for _, column in sentence.corrected):
        return False
    attached = {word for word, _ in new.pins} - {word for word, _ in sentence.corrected}
    for word in attached:
        row, new_row = sentence.words[word - 1], new.words[word - 1]
        columns = [COLUMNS.index(name.upper()) for name in ARC if (word, name) in new.pins]
        columns += [] if is_predicted(new_row, UPOS) else [UPOS]
        if any(row[column] != new_row[column] for column in columns):
            return True
    return False


def _update(sentence: WorkingSentence, new: WorkingSentence) -> None:
    """Take over newer glosses, translations and tags, but for what the user set or checked."""
    takes_tree = bool(new.pins) and not (sentence.pins or sentence.passed)
    for word, (row, new_row) in enumerate(zip(sentence.words, new.words, strict=True), 1):
        kept = {column for number, column in sentence.corrected if number == word}
        if sentence.is_all_pinned:
            kept |= {"upos", "feats"}
        kept |= {_FOLLOWS[column] for column in kept if column in _FOLLOWS}
        _update_word(row, new_row, kept, takes_guesses=takes_tree and word in new.passed)
        if takes_tree:
            set_arc(row, new_row[HEAD], new_row[DEPREL])
    if takes_tree:
        sentence.pins, sentence.passed = new.pins, new.passed
    _update_comments(sentence, new)
    sentence.sources, sentence.needs_draft = new.sources, not sentence.checked
    respell_text(sentence)


def _can_update(old: _Original, new: WorkingSentence) -> bool:
    """Whether the export has something newer for a sentence whose words the user has left alone."""
    sentence, *others = old.holders
    if others or len(sentence.sources) > 1 or sentence.sources == new.sources:
        return False
    return _words_checksum(sentence) == _words_checksum(new)


def _follow(old: _Original, new: WorkingSentence | None) -> bool:
    """Bring the holders in line with the export's sentence. Say whether they were flagged."""
    if new is None:
        for sentence in old.holders:
            sentence.add_flag(NOT_IN_SOURCE)
        return True
    sentence = old.holders[0]
    if not old.content:
        # Another program wrote it, and what differs from the source may be the user's work.
        sentence.sources, sentence.edited_elsewhere = new.sources, True
    elif _can_update(old, new):
        if sentence.edited_elsewhere:
            sentence.sources = new.sources
            sentence.add_flag(CHANGED_IN_BOTH)
            return True
        _update(sentence, new)
        if _has_other_tree(sentence, new):
            sentence.add_flag(OTHER_TREE)
            return True
    return False


def merge(treebank: list[WorkingSentence], export: list[WorkingSentence]) -> Merged:
    """Every sentence of the treebank stays in its place. A new one follows its neighbour."""
    old, pairs = _pair(treebank, new := _originals(export))
    for sentence in treebank:
        notes = (note for note in sentence.flag.split("; ") if note != NOT_IN_SOURCE)
        sentence.flag = "; ".join(notes)
    flagged = sum(
        _follow(original, export[pairs[place]] if place in pairs else None)
        for place, original in enumerate(old)
    )
    known = {new_place: place for place, new_place in pairs.items()}
    added: defaultdict[int, list[WorkingSentence]] = defaultdict(list)
    neighbour, taken = -1, {sentence.id for sentence in treebank}
    for new_place, sentence in enumerate(export):
        if new_place in known:
            neighbour = known[new_place]
            continue
        # A changed sentence comes after its earlier version, and nothing between two halves.
        while neighbour + 1 < len(old) and (
            neighbour + 1 not in pairs
            or (neighbour >= 0 and old[neighbour + 1].holders[0] is old[neighbour].holders[-1])
        ):
            neighbour += 1
        added[id(old[neighbour].holders[-1]) if neighbour >= 0 else 0].append(sentence)
        sentence.take_unused_id(taken)
    merged = [*added[0], *(one for own in treebank for one in (own, *added[id(own)]))]
    return Merged(merged, len(pairs), len(new) - len(pairs), flagged)
