"""A file's own tags, and the universal tags that they are taken for."""

import logging
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from xling.api.keywords import checks_keywords
from xling.errors import InputError
from xling.files import StrPath
from xling.tagging.missing_tags import TaggingAids
from xling.tagging.unknown_tags import UnknownTags
from xling.treebank.conll import FORM, squeeze
from xling.treebank.features.glosses import is_glossed, word_glosses
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.outputs import TAG_TABLE, check_output, is_same_file
from xling.treebank.io.streams import open_output, open_text
from xling.treebank.strings import Strings
from xling.treebank.tagsets.tag_map import (
    TABLE_COLUMNS,
    UNDECIDED,
    TagMap,
    read_tag_map,
    table_line,
)
from xling.treebank.tagsets.tag_reader import NO_TAG, first_few, own_tag
from xling.treebank.tagsets.ud import TAGS

_LOG = logging.getLogger("xling")
_EXAMPLES = 4


class TagUse(NamedTuple):
    """A tag as it is written, how many words have it, the commonest, and its universal tag."""

    tag: str
    words: int
    examples: list[str]
    universal: str | None


def _suggestions(file: TextFile, gloss_language: str | None) -> dict[str, str]:
    """The universal tags that the glosses suggest for the unknown ones, if the text is glossed."""
    if not is_glossed(
        Strings.of(gloss for one in file.as_written() for gloss in word_glosses(one))
    ):
        return {}
    text = file.read(may_lack="some").corpus
    aids = TaggingAids.of(gloss_language=gloss_language).for_glosses_of(text, file.name)
    names = UnknownTags.of(file, text, aids.gloss_language).universal
    if names:
        _LOG.info("%s: proposed from their words' glosses: %s", file.name, first_few(list(names)))
    return names


def _unused_rows(tag_map: TagMap | None, output: StrPath, uses: list[TagUse]) -> list[TagUse]:
    """A table that is written over itself keeps the tags that only other texts have."""
    if isinstance(tag_map, Mapping) or not is_same_file(tag_map, output):
        return []
    mapping, used = read_tag_map(Path(output)), {use.tag for use in uses}
    assert isinstance(mapping, Mapping)
    return [TagUse(tag, 0, [], mapping[tag]) for tag in mapping if tag not in used]


@checks_keywords
def tags(
    path: StrPath,
    output: StrPath | None = None,
    *,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    gloss_language: str | None = None,
) -> list[TagUse]:
    """The file's tags, the commonest first. `output` gets them as a table that `tag_map` reads.

    For a tag that xling does not know, the glosses of its words suggest a universal one.
    """
    if output is not None:
        check_output(output, TAG_TABLE, [path])
    forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
    meanings: dict[str, str | None] = {}
    with open_text(path, encoding, tag_map, fields) as file:
        for sentence in file.as_written():
            for row in sentence.words:
                if (name := own_tag(row)) != NO_TAG:
                    forms[name][row[FORM]] += 1
                    tag = file.tags.tag_of(row)
                    meanings[name] = None if tag is None else TAGS[tag]
        if None in meanings.values():
            meanings |= _suggestions(file, gloss_language)
    if not forms:
        raise InputError(file.name, None, "found no tags at all")
    uses = [
        TagUse(name, words.total(), [w for w, _ in words.most_common(_EXAMPLES)], meanings[name])
        for name, words in forms.items()
    ]
    uses.sort(key=lambda use: -use.words)
    if output is not None:
        rows = [
            (tag, str(words), squeeze(" ".join(examples)), universal or UNDECIDED)
            for tag, words, examples, universal in [*uses, *_unused_rows(tag_map, output, uses)]
        ]
        with open_output(output) as stream:
            stream.write("".join(map(table_line, [TABLE_COLUMNS, *rows])).encode())
    return uses
