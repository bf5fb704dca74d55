"""Lines with no names, as in a printed example: each is known by its place and its content."""

import re
from collections.abc import Sequence

from xling.treebank.formats.igt.content import label_share, resemble, tag_share
from xling.treebank.formats.igt.lines.aligned import Bundle, phrase_of
from xling.treebank.formats.igt.lines.columns import Width, seen_width, tokens
from xling.treebank.formats.igt.model import Phrase, Values, own
from xling.treebank.formats.igt.morphs import JOINTS, by_hyphens, word_form
from xling.treebank.formats.source import Source

TRANSLATION = "translation"
_MOSTLY_TAGS = 0.6
_JUDGEMENT = re.compile(r"\s*([*#%]+\?*|\?[?*]+|\? (?=\S))\s*(?=[^\s*])")
_QUOTED = re.compile(r"""[‘'`"“„«]{1,2}\s*(.*?)\s*[’'"”“»]{1,2}([.?!]?)\s*(\(.*\)|\[.*\])?""")


def are_tags(line: str, source: Source) -> bool:
    """Whether most of the line's items are known tags."""
    return tag_share(tokens(line), source.lookup) > _MOSTLY_TAGS


def _named(lines: Sequence[str], source: Source) -> dict[str, str]:
    """The first line has the words. The glosses have the most labels, and follow the morphs."""
    names = {0: "text"}
    rest = list(range(1, len(lines)))
    if len(rest) > 1 and (tags := [index for index in rest if are_tags(lines[index], source)]):
        names[tags[-1]] = "tag"
        rest.remove(tags[-1])
    unlike = [index for index in rest if not resemble(lines[:1], [lines[index]])] or rest
    if unlike:
        gloss = max(unlike, key=lambda index: (label_share(tokens(lines[index])), index))
        names[gloss] = "gloss"
        names |= dict.fromkeys([index for index in rest if index < gloss][-1:], "morph")
    named = {names.get(index, f"line{index + 1}"): line for index, line in enumerate(lines)}
    groups = by_hyphens(morphs := tokens(lines[0]))
    # `ta- miri -t` are the morphs of one word, but a dash stands alone.
    if "morph" not in named and len(groups) < len(morphs) and not set(morphs) & set(JOINTS):
        named |= {"text": " ".join(map(word_form, groups)), "morph": lines[0]}
    return named


def _unquoted(translation: str) -> Values:
    if not (quoted := _QUOTED.fullmatch(translation.strip()[:2000])) or len(translation) > 2000:
        return ((TRANSLATION, translation),)
    return (TRANSLATION, quoted[1] + quoted[2]), ("source", quoted[3] or "")


def example(
    line: int,
    values: Values,
    groups: Sequence[tuple[int, Sequence[str]]],
    translation: str,
    source: Source,
    width: Width = seen_width,
) -> Phrase:
    """A sentence from its groups of lines, of which a long one has several."""
    bundles: list[Bundle] = []
    for number, (first, *rest) in groups:
        if not bundles and (judgement := _JUDGEMENT.match(first)):
            values += ((own("judgement"), judgement[1]),)
            first = first[judgement.end() :]
        bundles.append((number, _named([first, *rest], source)))
    return phrase_of(line, values + _unquoted(translation), bundles, "text", "morph", source, width)
