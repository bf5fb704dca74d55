"""A user's mapping from another tagset to the universal tags."""

import os
import re
from collections.abc import Iterator, Mapping

from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.treebank.lines import read_lines
from xling.treebank.tags import TAGS, tag_id

# A mapping, a file of pairs, `NN=NOUN,VB=VERB`, or `prague`.
TagMap = Mapping[str, str] | StrPath
PRAGUE = "prague"
# The universal tag is last and has no separator in it, so the other may be `,` or `=`.
_PAIR = re.compile(r'\s*"?(\S.*?)"?\s*[\s=,;]\s*"?([A-Za-z]+|\.)"?[\s,;]*')
_INLINE_PAIR = re.compile(r"\s*(\S+?)\s*=\s*([A-Za-z]+|\.)\s*(?:,|$)")


def _unknown(tag: str) -> str:
    return f"{tag!r} is not a universal tag; the tags are {', '.join(TAGS)}"


def _inline_pairs(text: str) -> Iterator[tuple[str, str]]:
    position = 0
    while position < len(text):
        if not (pair := _INLINE_PAIR.match(text, position)):
            raise XlingError(f"cannot read the tag map at {text[position:]!r}; write NN=NOUN,…")
        yield pair[1], pair[2]
        position = pair.end()


def _read_file(path: StrPath) -> dict[str, str]:
    mapping: dict[str, str] = {}
    first = True
    for number, line in enumerate(read_lines(path), 1):
        pair = _PAIR.fullmatch(line)
        tag = tag_id(pair[2]) if pair else None
        # `#` is a Penn Treebank tag as well as the start of a comment.
        is_comment = line.lstrip().startswith("#") and (not pair or tag is None or pair[1] != "#")
        if is_comment or not line.strip(" \t,;"):
            continue
        is_header = first and pair and tag is None and not pair[2].removeprefix("UPOS").isupper()
        first = False
        if is_header:
            continue
        if not pair:
            raise InputError(path, number, "expected a tag and its universal tag, as in `NN NOUN`")
        if tag is None:
            raise InputError(path, number, _unknown(pair[2]))
        if mapping.setdefault(pair[1], TAGS[tag]) != TAGS[tag]:
            raise InputError(path, number, f"{pair[1]!r} is mapped to two different tags")
    if not mapping:
        raise InputError(path, 1, "the tag map is empty")
    return mapping


def read_tag_map(source: TagMap | None) -> TagMap | None:
    """A checked mapping, which can be used many times though it came through a pipe.

    None and `prague` stay as they are.
    """
    if source is None or source == PRAGUE:
        return source
    if isinstance(source, Mapping):
        pairs = dict(source)
    elif isinstance(source, str) and "=" in source and not os.path.exists(source):
        pairs = dict(_inline_pairs(source))
    else:
        return _read_file(source)
    for universal in pairs.values():
        if tag_id(str(universal)) is None:
            raise XlingError(f"in the tag map, {_unknown(universal)}")
    return pairs
