"""From the tags that a user wrote to universal ones, with a report on those that are not."""

import logging
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal
from unicodedata import normalize

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import FEATS, FORM, MISC, UPOS, XPOS, Row
from xling.treebank.strings import Strings
from xling.treebank.tagsets.aliases import usual_tag
from xling.treebank.tagsets.prague import prague_tag
from xling.treebank.tagsets.tag_map import PRAGUE, TagMap, read_tag_map
from xling.treebank.tagsets.ud import PUNCT, TAGS, X, tag_id

_LOG = logging.getLogger("xling")
# More unknown tags than both of these are taken for another tagset.
_FEW_WORDS, _FEW_SHARE = 2, 0.2
_LISTED = 25
NO_TAG = "_"
# In glossed text these mean a postposition or a possessive, and not what they do in English.
_PENN_ONLY = ("PP", "POS")
_PAUSE = re.compile(r"[/|#.,;:!?…—–-]+|\(\.+\)|<p:>")
# What `read_all` gives for a word with no tag.
MISSING = 255
# Added to a tag that is only a guess from XPOS, since UPOS is empty.
_FROM_XPOS = 64
# Added to the X of a tag that is not known.
_UNKNOWN = 32
# Whose tags will be predicted: no word's, those of some words from the others', or even all.
MayLack = Literal["none", "some", "all"]
HOW_TO_TAG = (
    "tag some of the words (in CoNLL-U, the column UPOS), or give a word list with --lexicon, "
    "or a model from `xling learn` with --model"
)


class TagsetError(InputError):
    """The text is well formed, but its tags are absent or not universal.

    `tags` has the number of words with each unknown tag, the commonest first.
    """

    def __init__(
        self, path: StrPath, line: int | None, cause: str, tags: Mapping[str, int] | None = None
    ) -> None:
        super().__init__(path, line, cause)
        self.tags = dict(tags or {})


def own_tag(row: Row) -> str:
    """The tag as the user wrote it: UPOS, or XPOS where that is empty, or else `NO_TAG`."""
    name = row[UPOS].strip()
    return name if name not in ("", NO_TAG) else row[XPOS].strip() or NO_TAG


def first_few(names: Sequence[str]) -> str:
    """The names, cut short for a message."""
    return " ".join([*names[:_LISTED], "…"] if len(names) > _LISTED else names)


def _are_many(count: int, words: int) -> bool:
    return count > 0 and (count == words or count > max(_FEW_WORDS, _FEW_SHARE * words))


class TagReader:
    """Turns tags into ids, and keeps count of those that it guesses or does not know.

    After `settle`, `unknown_by_word` has each word's own tag if that is unknown, or else "".
    """

    def __init__(self, tag_map: TagMap | None = None) -> None:
        self._prague = tag_map == PRAGUE
        pairs = read_tag_map(tag_map)
        mapping = pairs if isinstance(pairs, Mapping) else {}
        # The map and the text may spell an accent in different ways.
        self._mapping = {normalize("NFC", name): tag for name, tag in mapping.items()}
        self._stated = lru_cache(1 << 12)(self._stated_tag)
        self.lookup = lru_cache(1 << 12)(self._lookup)
        # The tags that mean themselves, whatever else is in the row.
        self.settled = {
            name: tag
            for tag, name in enumerate(TAGS)
            if not self._prague and self.lookup(name) == tag
        }
        self._guessed: dict[str, int] = {}
        self._unknown: Counter[str] = Counter()
        self._in_xpos: Counter[str] = Counter()
        self._first_line: int | None = None
        self._unknown_in_order: list[str] = []
        self.unknown_by_word = Strings.absent()

    def _stated_tag(self, name: str) -> int | None:
        return tag_id(self._mapping.get(normalize("NFC", name.strip()), name))

    def _lookup(self, name: str) -> int | None:
        tag = self._stated(name)
        return usual_tag(normalize("NFC", name.strip()), self._stated) if tag is None else tag

    def tag_of(self, row: Row) -> int | None:
        """A word's universal tag: by the user's map, by its own name, or by what is usual."""
        if self._prague:
            return prague_tag(row[UPOS], row[XPOS], row[FEATS])
        name = own_tag(row)
        is_doubtful = name in _PENN_ONLY and "Gloss=" in row[MISC]
        tag = self._stated(name) if is_doubtful else self.lookup(name)
        # Pause marks are often their own tag, or have one that no word has.
        is_pause = tag is None and name != NO_TAG and _PAUSE.fullmatch(row[FORM])
        return PUNCT if is_pause else tag

    def read(self, row: Row, line: int | None = None) -> int:
        """A word's tag, or X if it has none that is known."""
        name, tag = own_tag(row), self.tag_of(row)
        if tag is None:
            self._unknown[name] += 1
            self._first_line = self._first_line or line
            return X
        if not self._prague and self._stated(name) is None:
            self._guessed[name] = tag
        return tag

    def read_all(self, rows: Sequence[Row], lines: Sequence[int]) -> list[int]:
        """The tags of a sentence, with `MISSING` for a word that has none."""
        try:
            return [self.settled[row[UPOS]] for row in rows]
        except KeyError:
            tags = map(self.read, rows, lines)
        return list(map(self._flagged, tags, rows))

    def _flagged(self, tag: int, row: Row) -> int:
        name = own_tag(row)
        if name == NO_TAG:
            return MISSING if tag == X else tag
        if tag == X and self.tag_of(row) is None:
            self._unknown_in_order.append(name)
            tag += _UNKNOWN
        if self._prague or name == row[UPOS].strip() or self._stated(name) is not None:
            return tag
        self._in_xpos[name] += 1
        return tag + _FROM_XPOS

    def settle(
        self, tags: Array, name: str, may_lack: MayLack, glossed: bool = False
    ) -> tuple[Array, Array]:
        """Check all that `read_all` gave. Return the tags, and which are X for lack of one.

        Another tagset in XPOS stands in for an empty UPOS, unless a prediction is the better guess.
        In a `glossed` text an unknown tag counts as lacking, since the glosses will suggest one.
        """
        in_xpos, self._in_xpos = self._in_xpos, Counter()
        missing = tags == MISSING
        unknown = ~missing & (tags & _UNKNOWN > 0)
        names, self._unknown_in_order = Strings.of(["", *self._unknown_in_order]), []
        ids = np.zeros(len(tags), np.int32)
        ids[unknown] = names.ids[1:]
        if may_lack != "none":
            is_the_exception = 2 * in_xpos.total() < np.count_nonzero(~missing)
            is_unknown = _are_many((in_xpos & self._unknown).total(), len(tags))
            if is_the_exception or (is_unknown and may_lack == "all"):
                missing = tags >= _FROM_XPOS
                self._unknown -= in_xpos
                self._guessed = {own: t for own, t in self._guessed.items() if own not in in_xpos}
            del self._unknown[NO_TAG]
        self.unknown_by_word = Strings(ids * ~missing, names.values)
        if glossed and may_lack != "none":
            missing |= unknown
            self._unknown.clear()
        self.check(name, len(tags) if may_lack == "none" else int(np.count_nonzero(~missing)))
        return np.where(missing, X, tags % _UNKNOWN), missing

    def check(self, name: str, words: int) -> None:
        """Say which tags were guessed, warn of a few unknown ones, refuse many, and start anew."""
        guessed, unknown, line = self._guessed, self._unknown, self._first_line
        self._guessed, self._unknown, self._first_line = {}, Counter(), None
        count = unknown.total()
        tags = {tag: uses for tag, uses in unknown.most_common() if tag != NO_TAG}
        listed = first_few(list(tags))
        if _are_many(count, words):
            raise TagsetError(name, line, _refusal(count, unknown[NO_TAG], words, listed), tags)
        if guessed:
            pairs = first_few([f"{own}={TAGS[tag]}" for own, tag in guessed.items()])
            _LOG.info("%s: read the tags as %s; see `xling tags`, and --tag-map", name, pairs)
        if count:
            cause = f"{count} of {words} words have an unknown or missing tag, and count as X"
            _LOG.warning(InputError(name, line, f"{cause}: {listed}" if listed else cause))


def _refusal(count: int, missing: int, words: int, listed: str) -> str:
    if 2 * missing > count:
        share = "no tags at all" if missing == words else f"no tag on {missing} of {words} words"
        return f"found {share}; xling needs a part of speech on each word (in CoNLL-U, UPOS)"
    return (
        f"{count - missing} of {words} words have tags of another tagset: {listed}\n"
        "Map them to universal tags with --tag-map FILE, or as in --tag-map NN=NOUN,VB=VERB; "
        "`xling tags` writes such a file for you to complete"
    )
