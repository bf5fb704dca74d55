"""Setups, and the families that they come in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from xling.experiments.lab import OpenLab, SharedParser, SourceKind
from xling.experiments.study import Study, Variant, variant_of
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus


@dataclass(frozen=True)
class Setup:
    """One way to parse a target. Its name ends with the style that it is scored in.

    `build` gets a `Lab`, which holds none of the target's trees. If it returns several parsers,
    their mean score counts. If it returns None, the setup does not apply to this target.
    """

    name: str
    build: Callable[[Any], Parser | Sequence[Parser] | None]
    listed: bool = True  # whether it has rows in `scores.tsv`

    @property
    def variant(self) -> Variant:
        """The style of the gold trees that it is scored against."""
        return variant_of(self.name)


@dataclass(frozen=True)
class UpperBound(Setup):
    """A setup that is supervised or an oracle: its `build` gets an `OpenLab`, with the trees."""


def no_warm_up(treebank: Corpus) -> None:
    """For a family without kernels of its own."""


@dataclass(frozen=True)
class Family:
    """Setups that one job runs on a target. Its name is a Snakemake target and a config switch."""

    # The setups for a study and a target, which may be none.
    setups: Callable[[Study, str], Sequence[Setup]]
    # The source parsers that must have parsed the target.
    kinds: tuple[SourceKind, ...] = ()
    # The config keys that it reads besides `seed`, `tagset`, `exponent` and `parser`.
    settings: tuple[str, ...] = ()
    # Why the study cannot run it, or None.
    obstacle: Callable[[Study], str | None] = lambda study: None
    # Figures other than the setups' scores, as JSON data. Runs after every setup has parsed.
    measure: Callable[[OpenLab], dict[str, Any]] | None = None
    # Files outside `work/` that it reads for a target.
    files: Callable[[Study, str], Sequence[str]] = lambda study, target: ()
    # Runs its kernels on a tiny treebank, to fill the cache before the jobs start.
    warm_up: Callable[[Corpus], object] = no_warm_up
    # Megabytes and minutes for one target at ten times the size of `ud`.
    memory: int = 1000
    minutes: int = 10
    # The parsers that it gets from `lab.shared_parser` for a target.
    shared: Callable[[Study, str], Sequence[SharedParser]] = lambda study, target: ()
