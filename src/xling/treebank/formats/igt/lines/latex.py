"""Glossed examples in LaTeX, as the packages gb4e, langsci-gb4e, linguex and expex have them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from xling.treebank.conll import Sentence, squeeze
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.lines.aligned import line_of
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.lines.example import example
from xling.treebank.formats.igt.lines.latex_text import printed
from xling.treebank.formats.igt.model import SENT_ID, Phrase, own
from xling.treebank.formats.source import Source

_SURE_MARK = re.compile(r"\\(documentclass|begin\{|begingl|exi?g\.|[a-f]g\.)")
_STARTS_EXAMPLE = re.compile(r"\\(gll|ea\b|p?ex\b)")
_OTHER_PACKAGES = re.compile(r"\\(digloss|trigloss|shortex(?:nt|dt)?)\b")
_COMMENT = re.compile(r"((?:[^\\%]|\\.)*+)%.*")
_HIDING = {"\\iffalse": "\\fi"} | {
    f"\\begin{{{name}}}": f"\\end{{{name}}}" for name in ("verbatim", "comment", "lstlisting")
}
_COMMAND = re.compile(
    r"\\(?:(?P<glossed_item>exi?g\.|[a-f]g\.)|(?P<item>exi?\.|[a-f]\.|(?:p?ex[a-z]?|ea[ls]?|a|item|sn)\b)"
    r"|(?P<lines>gl{2,8})\b|(?P<line>gl[abc])\b|(?P<inline>begingl)\b|(?P<translation>gl(?:t|ft|n)|trans)\b"
    r"|(?P<preamble>glpreamble)\b|(?P<end>z[ls]?\b\.?|xe\b|endgl\b|glend\b|end\{(?:exe|xlist\w*|document"
    r"|(?:sub|cov)*examples?|enumerate|itemize|frame)\}))"
)
_LINE_END = re.compile(r"\\\\\*?(?:\[-?[\d.]+[a-z]{2}\])?")
_EXPEX_LINE_END = re.compile("(?<!:)//")
_PARAGRAPH = re.compile(r"\n[ \t]*\n")
_OPTIONS = re.compile(r"~?(?:\[([^\[\]]{0,200})\])?(?:<([^<>]{0,200})>)?")
_LABEL = re.compile(r"\\label\{([^{}]*)\}")
_DASH_IN_A_WORD = re.compile(r"(?<=[^\s-])--(?=[^\s-])")
_INLINE_GLOSS = re.compile(r"([^\s\[\]]+)\[([^\[\]]*)\]")


@dataclass
class _Example:
    values: list[tuple[str, str]] = field(default_factory=list)
    groups: list[tuple[int, list[str]]] = field(default_factory=list)
    translation: str = ""


def recognise(source: Source) -> bool:
    """A command of LaTeX's at the start of a line, or `\\gll` with the ends of its lines."""
    lines = source.opening.split("\n")
    commands = "\n".join(line if line.lstrip().startswith("\\") else "" for line in lines)
    has_glosses = "\\gll" in source.opening and ("\\\\" in source.opening or "\\glt" in commands)
    has_glosses = has_glosses and bool(_STARTS_EXAMPLE.search(commands))
    return not commands.lstrip().startswith("\\_sh") and (
        has_glosses or bool(_SURE_MARK.search(commands))
    )


def _body(source: Source) -> str:
    """The document without its preamble, comments and verbatim text. Each line keeps its number."""
    lines: list[str] = []
    hidden_until = ""
    for number, line in source.lines():
        if comment := _COMMENT.fullmatch(line):
            # A line that is all comment ends no paragraph.
            line = comment[1] + "\\relax"
        if not hidden_until and "\\begin{document}" in line:
            lines = [""] * len(lines)
        hidden_until = hidden_until or next((e for s, e in _HIDING.items() if s in line), "")
        if not hidden_until and re.match(r"\s*\\(input|include)\{", line):
            source.note("a file that this one includes is not read; give xling that file", number)
        if not hidden_until and (other := _OTHER_PACKAGES.search(line)):
            source.note(f"an example with {other[0]} is not read; write it with \\gll", number)
        lines.append("" if hidden_until else line)
        hidden_until = "" if hidden_until in line else hidden_until
    return "\n".join(lines)


def _expex_items(line: str) -> str:
    """In expex, `+` breaks the line, and `@` joins two morphs."""
    items = [item for item in line.split(" ") if item not in ("+", "@", "")]
    return " ".join(items)


def _ungrouped(lines: list[str]) -> list[str]:
    """Braces make one item of several words, unless the lines only line up without them."""
    plain = [" ".join(line.split()) for line in lines]
    counts, plain_counts = ({len(tokens(line)) for line in some} for some in (lines, plain))
    return plain if len(counts) > len(plain_counts) == 1 else lines


class _Reader:
    """Takes the commands of examples one by one, each with the text up to the next."""

    def __init__(self, source: Source) -> None:
        self.source, self.line = source, 1
        self.example = _Example()
        self.finished: list[_Example] = []

    def text(self, latex: str) -> str:
        result = printed(latex)
        if result.unknown:
            self.source.note("commands that xling does not know are left as written", self.line)
        return result.text

    def items(self, latex: str) -> str:
        """A line of words or glosses. Some print the hyphens between morphs as dashes."""
        return self.text(_DASH_IN_A_WORD.sub("-", latex))

    def close(self) -> None:
        if self.example.groups:
            self.finished.append(self.example)
        self.example = _Example()

    def heading(self, latex: str) -> str:
        """Take an item's label and judgement, and return the rest."""
        options = _OPTIONS.match(latex)
        assert options is not None
        if name := next(iter(_LABEL.findall(latex)), options[2]):
            self.example.values.append((SENT_ID, name))
        if options[1] and "=" not in options[1]:
            self.example.values.append((own("judgement"), printed(options[1]).text))
        return latex[options.end() :]

    def note(self, latex: str) -> None:
        spaced = _PARAGRAPH.split(latex.strip())[0].replace("}{", "} {").removesuffix("//")
        text = printed(spaced).text
        self.example.values.append(("note" if text.strip("*?#% ") else own("judgement"), text))

    def lines(self, latex: str, count: int) -> None:
        """So many lines that end in `\\\\`, or else with the line; then a translation."""
        if self.example.translation:
            self.close()
        parts = _LINE_END.split(latex, count)
        if len(parts) < count:
            parts = [part for part in _LINE_END.sub("\n", latex).strip().split("\n", count) if part]
        lines = [self.items(part) for part in parts[:count]] or [""]
        self.example.groups.append((self.line, _ungrouped(lines)))
        self.translation("".join(parts[count:]))

    def translation(self, latex: str) -> None:
        first = _EXPEX_LINE_END.split(_PARAGRAPH.split(latex)[0])[0]
        if SENT_ID not in dict(self.example.values):
            self.example.values += [(SENT_ID, name) for name in _LABEL.findall(first)[:1]]
        text = squeeze(self.text(first))
        self.example.translation = f"{self.example.translation} {text}".strip()

    def expex_line(self, latex: str, starts_group: bool) -> None:
        if starts_group or not self.example.groups:
            self.example.groups.append((self.line, []))
        body = re.sub(r"^\[[^\[\]]*=[^\[\]]*\]", "", latex).partition("//")[0]
        self.example.groups[-1][1].append(_expex_items(self.items(body)))

    def expex_inline(self, latex: str) -> None:
        """The style `nlevel` writes each word with its glosses: `kuna[dog/n]`."""
        if self.example.groups:
            self.close()
        pairs = _INLINE_GLOSS.findall(self.text(self.heading(latex)))
        if columns := [[word, *glosses.split("/")] for word, glosses in pairs]:
            lines = [line_of(items) for items in zip_longest(*columns, fillvalue="")]
            self.example.groups.append((self.line, lines))

    def take(self, kind: str | None, command: str, latex: str) -> None:
        if kind in ("item", "glossed_item"):
            # The label of an example that has parts goes to the first.
            above = [] if self.example.groups else self.example.values
            self.close()
            rest = self.heading(latex)
            own_keys = dict(self.example.values)
            self.example.values += [p for p in above if p[0] == SENT_ID and SENT_ID not in own_keys]
            if kind == "item":
                self.note(rest)
            else:
                self.lines(rest, 2)
        elif kind == "lines":
            self.lines(latex, command.count("l"))
        elif kind == "line":
            self.expex_line(latex, starts_group=command.endswith("a"))
        elif kind == "inline":
            self.expex_inline(latex)
        elif kind == "preamble":
            self.note(latex)
        elif kind == "translation":
            self.translation(latex.lstrip())
        elif command != "\\endgl":
            self.close()


def _phrases(source: Source) -> Iterator[Phrase]:
    body, reader = _body(source), _Reader(source)
    position = 0
    # `\\` ends a line, so what follows it is no command.
    masked = body.replace("\\\\", "  ")
    for command, following in pairwise([*_COMMAND.finditer(masked), None]):
        assert command is not None
        reader.line += body.count("\n", position, command.start())
        position = command.start()
        latex = body[command.end() : following.start() if following else len(body)]
        reader.take(command.lastgroup, command[0], latex)
    reader.close()
    if not reader.finished:
        cause = "this is LaTeX, but it has no glossed example: no \\gll, \\exg. or \\begingl"
        raise source.error(source.rows[0][0] if source.rows else 1, cause)
    for one in reader.finished:
        yield example(one.groups[0][0], tuple(one.values), one.groups, one.translation, source)


def read(source: Source) -> Iterator[Sentence]:
    """One sentence an example. The text around the examples is left out."""
    return read_phrases(source, lambda: _phrases(source))
