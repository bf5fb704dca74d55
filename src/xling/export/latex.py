"""Sentences for the LaTeX package `tikz-dependency`."""

import re
from collections.abc import Iterable, Iterator

from xling.export.example import Arc, Cell, Example, example_of
from xling.treebank.conll import Sentence

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "{}$#_%"}
    | {
        # Inside `deptext`, `\&` starts the next column.
        "&": r"\symbol{38}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "|": r"\textbar{}",
        # TeX would curl these, and an orthography may have them as letters.
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
    }
)
_LIGATURE = re.compile(r"([-<>,])(?=\1)")
# Latin with IPA, Greek and Cyrillic, and the common punctuation and signs.
_BEYOND_THE_FONTS = re.compile("[^\x00-\u052f\u1ab0-\u1aff\u1d00-\u2bff\u2c60-\u2c7f\ua700-\ua7ff]")
_STEP_EX, _LEAST_COLUMN_EM, _LETTER_EM = 3, 3, 0.42

# What tells our documents from the user's own.
SIGNATURE = "% Written by xling."
_PREAMBLE = r"""
% Compile it with XeLaTeX or LuaLaTeX, or copy any `dependency` into a paper. That needs the
% package tikz-dependency, and a font with your letters and with small capitals.
\documentclass{article}
\usepackage{fontspec}
\usepackage{tikz-dependency}
\usepackage[margin=2cm]{geometry}

% The first of these that is installed. They all have IPA.
\newif\iffontchosen
\newcommand{\tryfont}[1]{\iffontchosen\else\IfFontExistsTF{#1}{\setmainfont{#1}\fontchosentrue}{}\fi}
\tryfont{Charis SIL}\tryfont{Charis}\tryfont{Doulos SIL}\tryfont{Gentium Plus}
\tryfont{Noto Serif}\tryfont{Cambria}\tryfont{Times New Roman}\tryfont{DejaVu Serif}
\tracinglostchars=2

% For words in another script, name its font here, and remove the two percent signs.
% \newfontfamily\wordfont{Noto Sans Arabic}[Script=Arabic]
% \tikzset{row 1/.style={font=\wordfont}}

% A tree under its name, shrunk if it is wider than the page.
\newsavebox{\treebox}
\newenvironment{namedtree}[1]{\par\noindent#1\\*[1ex]\begin{lrbox}{\treebox}}{%
  \end{lrbox}%
  \ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi
  \par\bigskip}

\begin{document}
"""


def _escaped(text: str) -> str:
    return _LIGATURE.sub(r"\1\\mbox{}", text.translate(_ESCAPES))


def _cell(cell: Cell) -> str:
    text = "".join(
        rf"\textsc{{{_escaped(run.text.lower())}}}" if run.small_capitals else _escaped(run.text)
        for run in cell
    )
    # After `\&` or `\\`, a bracket would start an option.
    return f"{{}}{text}" if text.startswith("[") else text


def _edge(arc: Arc) -> str:
    label, word = _escaped(arc.label), arc.dependent + 1
    if arc.head is None:
        # A root's height is measured from the middle of its word, not from the top.
        return rf"\deproot[edge height={_STEP_EX * arc.height + 2}ex]{{{word}}}{{{label}}}"
    return (
        rf"\depedge[edge height={_STEP_EX * arc.height}ex]{{{arc.head + 1}}}{{{word}}}{{{label}}}"
    )


def _column_breaks(example: Example) -> list[str]:
    """What follows each cell of the first line: with more room, where a long label needs it."""
    widths = [max(_LEAST_COLUMN_EM, _LETTER_EM * len(cell[0].text)) for cell in example.lines[0]]
    breaks = [r" \& "] * (len(widths) - 1) + [""]
    for arc in example.arcs:
        if arc.head is not None and abs(arc.head - arc.dependent) == 1:
            lacking = _LETTER_EM * len(arc.label) - (widths[arc.head] + widths[arc.dependent]) / 2
            if lacking > 0:
                breaks[min(arc.head, arc.dependent)] = rf" \&[{lacking:.1f}em] "
    return breaks


def latex_of(sentence: Sentence) -> str:
    """One `dependency` environment, which needs no package but `tikz-dependency`."""
    example = example_of(sentence)
    words = zip(example.lines[0], _column_breaks(example), strict=True)
    rows = ["".join(_cell(cell) + after for cell, after in words)]
    rows += [r" \& ".join(map(_cell, line)) for line in example.lines[1:]]
    tag_style = rf"row {len(example.lines)}/.style={{font=\scriptsize}}"
    lines = [
        rf"\begin{{dependency}}[text style={{minimum width={_LEAST_COLUMN_EM}em}}]",
        rf"  \begin{{deptext}}[column sep=0.6em, row sep=0.2ex, {tag_style}]",
        *(rf"    {row} \\" for row in rows),
        r"  \end{deptext}",
        *(f"  {_edge(arc)}" for arc in example.arcs),
    ]
    if example.translations:
        text = r"\par ".join(map(_escaped, example.translations))
        lines += [
            r"  \node[anchor=north west] at (\matrixref.south west)",
            rf"    {{\parbox{{0.95\linewidth}}{{\raggedright {text}}}}};",
        ]
    return "\n".join([*lines, r"\end{dependency}", ""])


def latex_document(sentences: Iterable[Sentence]) -> Iterator[str]:
    """A document that compiles as it is, in pieces."""
    yield SIGNATURE + _PREAMBLE
    for sentence in sentences:
        name = _escaped(example_of(sentence).name)
        yield f"\n\\begin{{namedtree}}{{{name}}}\n{latex_of(sentence)}\\end{{namedtree}}\n"
    yield "\n\\end{document}\n"


def letters_without_font(document: str) -> str:
    """Its characters that the document's fonts are unlikely to have. TeX would leave them out."""
    return "".join(dict.fromkeys(_BEYOND_THE_FONTS.findall(document)))
