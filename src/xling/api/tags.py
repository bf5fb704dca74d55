"""A file's own tags, and the universal tags that they are taken for."""

from collections import Counter, defaultdict
from typing import NamedTuple

from xling.api.keywords import checks_keywords
from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.conll import FORM, squeeze
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.streams import open_output, open_text
from xling.treebank.tagsets.tag_map import TABLE_COLUMNS, UNDECIDED, TagMap, table_line
from xling.treebank.tagsets.tag_reader import NO_TAG, own_tag
from xling.treebank.tagsets.ud import TAGS

_EXAMPLES = 4


class TagUse(NamedTuple):
    """A tag as it is written, how many words have it, the commonest, and its universal tag."""

    tag: str
    words: int
    examples: list[str]
    universal: str | None


@checks_keywords
def tags(
    path: StrPath,
    output: StrPath | None = None,
    *,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> list[TagUse]:
    """The file's tags, the commonest first. `output` gets them as a table that `tag_map` reads."""
    forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
    meanings: dict[str, str | None] = {}
    with open_text(path, encoding, tag_map, fields) as file:
        for sentence in file.as_written():
            for row in sentence.words:
                if (name := own_tag(row)) != NO_TAG:
                    forms[name][row[FORM]] += 1
                    tag = file.tags.tag_of(row)
                    meanings[name] = None if tag is None else TAGS[tag]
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
            for tag, words, examples, universal in uses
        ]
        with open_output(output) as stream:
            stream.write("".join(map(table_line, [TABLE_COLUMNS, *rows])).encode())
    return uses
