"""Lines with no names, as in a printed example: each is known by its place and its content."""

import re
from collections.abc import Sequence

from xling.treebank.formats.igt.field_values import label_share, resemble, tag_share
from xling.treebank.formats.igt.lines.aligned import Bundle, phrase_of, with_punctuation
from xling.treebank.formats.igt.lines.columns import Width, seen_width, tokens
from xling.treebank.formats.igt.lines.roles import line_up
from xling.treebank.formats.igt.model import SPEAKER, Phrase, Values, Word, own
from xling.treebank.formats.igt.morphs import JOINTS, by_hyphens, word_form
from xling.treebank.formats.source import Source

TRANSLATION = "translation"
_MOSTLY_TAGS = 0.6
_LONGEST_QUOTE = 2000
# An example's number and letter, as in `(12) a.`. It matches any line, if only with nothing.
NUMBER = re.compile(
    r"\s*(?:\((\d[\w.-]{0,8}['′’]*|[ivx]{2,5})\)|\[?(\d{1,4}[a-z]?)[.)\]](?!\S))?"
    r"\s*(?:\(?([a-zа-е]['′’]*)[.)](?!\S))?"
)
_JUDGEMENT = re.compile(r"\s*([*#%]+\?*|\?[?*]+|\? (?=\S))\s*(?=[^\s*])")
_QUOTED = re.compile(r"""[‘'`"“„«]{1,2}\s*(.*?)\s*[’'"”“»]{1,2}([.?!]?)\s*(\(.*\)|\[.*\])?""")
# Who speaks, before the words, and where the example is from, after them.
_MARGINS = {
    SPEAKER: re.compile(r"^([^\W\d_]{1,12}):\s+"),
    "source": re.compile(r"\s(\([A-Z\d][^()]*\)|\[[A-Z\d][^\[\]]*\])$"),
}
_CONSTITUENT = re.compile(r"(?<=\])(?:_?[A-Z]{1,5}['′]?|_\w+)(?=[\].,!?]*$)")
_SECOND_QUOTE = re.compile("[’'”»][,;.]? .*?(?<= )[‘`“«]")


def are_tags(line: str, source: Source) -> bool:
    """Whether most of the line's items are known tags."""
    return tag_share(tokens(line), source.lookup) > _MOSTLY_TAGS


def without_margins(line: str, below: str) -> tuple[str, Values]:
    """The words, and what stands beside them with nothing under it."""
    for name, margin in _MARGINS.items():
        if (found := margin.search(line)) and not line_up(line, below):
            shorter = margin.sub("", line).strip()
            if line_up(shorter, below):
                return shorter, ((name, found[1]),)
    return line, ()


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
    quoted = len(translation) < _LONGEST_QUOTE and _QUOTED.fullmatch(translation.strip())
    if not quoted or _SECOND_QUOTE.search(quoted[1]):
        return ((TRANSLATION, translation),)
    return (TRANSLATION, quoted[1] + quoted[2]), ("source", quoted[3] or "")


def _unbracketed(item: str) -> str:
    """Without constituents' brackets and labels. Those of `dog[NOM]` belong to the gloss."""
    if item.startswith("[") or item.count("]") > item.count("["):
        item = _CONSTITUENT.sub("", item)
    core = item.lstrip("[").rstrip("]")
    unclosed = core.count("[") - core.count("]")
    opened, closed = len(item) - len(item.lstrip("[")), len(item) - len(item.rstrip("]"))
    return "[" * min(-unclosed, opened) + core + "]" * min(unclosed, closed)


def _without_brackets(phrase: Phrase) -> Phrase:
    def bare(values: Values) -> Values:
        return tuple((name, _unbracketed(text)) for name, text in values)

    words, lines = list[Word](), list[int]()
    for word, line in zip(phrase.words, phrase.lines, strict=True):
        stripped = Word(bare(word.values), tuple(map(bare, word.morphs)))
        if stripped.values[0][1] or not word.values[0][1]:
            pieces = [word] if stripped == word else with_punctuation(stripped)
            words += pieces
            lines += [line] * len(pieces)
    return phrase._replace(words=words, lines=lines)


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
        first, margins = without_margins(first, "".join(rest[:1]))
        values += margins
        if not bundles and (judgement := _JUDGEMENT.match(first)):
            values += ((own("judgement"), judgement[1]),)
            first = first[judgement.end() :]
        bundles.append((number, _named([first, *rest], source)))
    values += _unquoted(translation)
    return _without_brackets(phrase_of(line, values, bundles, "text", "morph", source, width))
