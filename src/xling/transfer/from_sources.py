"""The papers' ways to make one parser from many source parsers."""

from collections.abc import Sequence
from dataclasses import dataclass

from xling.archive import Array
from xling.errors import XlingError
from xling.parsers.protocol import Parser
from xling.transfer.combination import TreeCombination
from xling.transfer.interpolation import interpolate
from xling.transfer.sources import Restyled, Source, divergences
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights
from xling.treebank.styles import Style


@dataclass(frozen=True)
class Transfer:
    """What a method may use: the sources, in any style, and the target's tagged text."""

    sources: Sequence[Source]
    text: Corpus
    single_root: bool = True
    exponent: float = 4.0

    def in_styles(self, styles: str) -> list[Source]:
        """The sources in the given styles: "P", "S" or "PS"."""
        for style in styles:
            if all(source.style != style for source in self.sources):
                raise XlingError(
                    f"this method needs source parsers in style {style}; "
                    f"train some with `xling train --style {style}`"
                )
        return [source for style in styles for source in self.sources if source.style == style]

    def weights(self, style: Style) -> Array:
        """The KLcpos3 weights of the sources in one style."""
        return inverse_power_weights(divergences(self.text, self.in_styles(style)), self.exponent)

    def selected(self, style: Style) -> Source:
        """The source closest to the target."""
        sources = self.in_styles(style)
        return sources[int(divergences(self.text, sources).argmin())]

    def tree(self, parsed: str, voted: Style, output: Style) -> Parser:
        """The unweighted combination X/Y/Z."""
        votes = TreeCombination(self.in_styles(parsed), voted, None, self.single_root)
        return Restyled(votes, voted, output)

    def weighted_tree(self, style: Style) -> Parser:
        """Tree combination with KLcpos3 weights."""
        return TreeCombination(self.in_styles(style), style, self.weights(style), self.single_root)

    def interpolation(self, style: Style, weighted: bool, normalization: str = "sd") -> Parser:
        """Model interpolation, with or without KLcpos3 weights."""
        parsers = [source.parser for source in self.in_styles(style)]
        return interpolate(parsers, self.weights(style) if weighted else None, normalization)
