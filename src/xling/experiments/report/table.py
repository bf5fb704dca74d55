"""A table, and its three forms: Markdown, TSV and LaTeX."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real

import pandas as pd

from xling.experiments.tsv import tsv_text

_LATEX = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "×": r"$\times$",
    "±": r"$\pm$",
    "†": r"$\dagger$",
    "−": "$-$",
    "→": r"$\to$",
}
# Longer tables are folded away on the page.
_UNFOLDED_ROWS = 20


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"([\\`*|<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(char, char) for char in text)


@dataclass
class Table:
    """`name` is the stem of its files, `note` is Markdown, and the index is the first column."""

    name: str
    title: str
    frame: pd.DataFrame
    note: str = ""
    decimals: int = 2
    # By a cell's text, a Markdown link that follows it on the page.
    links: Mapping[str, str] = field(default_factory=dict)

    def _cell(self, value: object) -> str:
        if isinstance(value, Integral):
            return str(value)
        if isinstance(value, Real):
            return "" if pd.isna(float(value)) else f"{float(value):.{self.decimals}f}"
        return "" if value is None or value is pd.NA else str(value)

    def _markdown_cell(self, text: str) -> str:
        link = self.links.get(text)
        return f"{markdown_text(text)} ({link})" if link else markdown_text(text)

    def rows(self, artificial: bool = False) -> list[list[str]]:
        """The header and the rows, as text."""
        corner = str(self.frame.index.name or "")
        if artificial:
            corner += " (artificial languages)"
        body = self.frame.astype(object).itertuples(name=None)
        return [[corner.strip(), *map(str, self.frame.columns)]] + [
            [str(label), *map(self._cell, cells)] for label, *cells in body
        ]

    def tsv(self, artificial: bool) -> str:
        """The table as tab-separated values."""
        return tsv_text(self.rows(artificial))

    def latex(self, artificial: bool) -> str:
        """A `table` float, which needs the package `booktabs`."""
        header, *body = (
            " & ".join(map(_latex_text, row)) + r" \\" for row in self.rows(artificial)
        )
        lines = [
            r"\begin{table}",
            r"\centering",
            rf"\begin{{tabular}}{{l{'r' * len(self.frame.columns)}}}",
            r"\toprule",
            header,
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}",
            rf"\caption{{{_latex_text(self.title)}.}}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def grid(self) -> str:
        """The bare Markdown table. Columns of numbers are set to the right."""
        header, *body = self.rows()
        numeric = [
            all(re.fullmatch(r"[-+−\d.,±/\[\] ]*", row[column]) for row in body)
            for column in range(len(header))
        ]
        rule = "|" + "|".join("--:" if right else "---" for right in numeric) + "|"
        first, *rest = (
            "| " + " | ".join(map(self._markdown_cell, row)) + " |" for row in (header, *body)
        )
        return "\n".join([first, rule, *rest])

    def markdown(self) -> str:
        """The table with its heading, its note and links to its files."""
        links = f"[TSV](tables/{self.name}.tsv) · [LaTeX](tables/{self.name}.tex)"
        grid = self.grid()
        if len(self.frame) > _UNFOLDED_ROWS:
            grid = f"<details><summary>{len(self.frame)} rows</summary>\n\n{grid}\n\n</details>"
        return (
            f"### {markdown_text(self.title)}\n\n{self.note} {links}".replace("\n ", "\n")
            + f"\n\n{grid}"
        )


def with_mean(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with a last row of means, or as it is if it is empty."""
    if frame.empty:
        return frame
    means = frame.mean(numeric_only=True).to_frame("Mean").T
    return pd.concat([frame, means]).rename_axis(frame.index.name)
