"""From the tags that a user wrote to universal ones, with a report on those that are not."""

import logging
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from unicodedata import normalize

from xling.errors import InputError
from xling.treebank.conll import FEATS, UPOS, XPOS, Row
from xling.treebank.own_tags import usual_tag
from xling.treebank.prague_tags import prague_tag
from xling.treebank.tag_map import PRAGUE, TagMap, read_tag_map
from xling.treebank.tags import TAGS, X, tag_id

_LOG = logging.getLogger("xling")
# More unknown tags than both of these are taken for another tagset.
_FEW_WORDS, _FEW_SHARE = 2, 0.2
_LISTED = 25
NO_TAG = "_"
# What `read_all` gives for a word with no tag.
MISSING = 255


class TagsetError(InputError):
    """The text is well formed, but its tags are absent or not universal."""


def own_tag(row: Row) -> str:
    """The tag as the user wrote it: UPOS, or XPOS where that is empty, or else `NO_TAG`."""
    name = row[UPOS].strip()
    return name if name not in ("", NO_TAG) else row[XPOS].strip() or NO_TAG


def _listed(names: Sequence[str]) -> str:
    return " ".join([*names[:_LISTED], "…"] if len(names) > _LISTED else names)


class TagReader:
    """Turns tags into ids, and keeps count of those that it guesses or does not know."""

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
        self._first_line: int | None = None

    def _stated_tag(self, name: str) -> int | None:
        return tag_id(self._mapping.get(normalize("NFC", name.strip()), name))

    def _lookup(self, name: str) -> int | None:
        tag = self._stated(name)
        return usual_tag(normalize("NFC", name.strip())) if tag is None else tag

    def tag_of(self, row: Row) -> int | None:
        """A word's universal tag: by the user's map, by its own name, or by what is usual."""
        if self._prague:
            return prague_tag(row[UPOS], row[XPOS], row[FEATS])
        return self.lookup(own_tag(row))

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
        return [
            MISSING if tag == X and own_tag(row) == NO_TAG else tag
            for tag, row in zip(tags, rows, strict=True)
        ]

    def check(self, name: str, words: int) -> None:
        """Say which tags were guessed, warn of a few unknown ones, refuse many, and start anew."""
        guessed, unknown, line = self._guessed, self._unknown, self._first_line
        self._guessed, self._unknown, self._first_line = {}, Counter(), None
        count = unknown.total()
        listed = _listed([tag for tag, _ in unknown.most_common() if tag != NO_TAG])
        if count and (count == words or count > max(_FEW_WORDS, _FEW_SHARE * words)):
            raise TagsetError(name, line, _refusal(count, unknown[NO_TAG], words, listed))
        if guessed:
            pairs = _listed([f"{own}={TAGS[tag]}" for own, tag in guessed.items()])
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
