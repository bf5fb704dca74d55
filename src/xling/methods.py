"""The one registry of parsing methods, for the command, the Python functions and the study.

It names each method's builder without importing it, so that `xling --help` stays quick.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from xling.parsers.protocol import Parser


@dataclass(frozen=True)
class Method:
    """A way to get a parser. `builder` is `module:function`, and `needs` says what that is given.

    - `text`: the target's tagged text, as a `Corpus`.
    - `sources`: a `Transfer`, with the text and the source parsers, and then the setup's styles.
    - `treebanks`: other languages' trees. The command reads what `xling train` built from them.
    """

    name: str
    builder: str
    summary: str
    needs: Literal["text", "sources", "treebanks"] = "text"
    # Each makes one setup, `<name>-<styles>`, whose trees are in the last style.
    styles: tuple[str, ...] = ("S",)
    options: Mapping[str, object] = field(default_factory=dict)
    reads_words: bool = False
    weighs_sources: bool = False
    # The workflow's family that scores it. Without one, it gets a family of its own name.
    family: str | None = None

    @property
    def module(self) -> str:
        """The module of the builder."""
        return self.builder.partition(":")[0]


@dataclass(frozen=True)
class StyledMethod:
    """A method in one choice of styles. Call it with what the method needs, to get the parser."""

    method: Method
    styles: str

    def __call__(self, given: Any, **settings: object) -> "Parser":
        styles = self.styles.split("-") if self.method.needs == "sources" else []
        return resolve_name(self.method.builder)(given, *styles, **self.method.options, **settings)


_TRANSFER = "xling.transfer.from_sources:Transfer"
_SELF_TRAINED = "xling.transfer.self_training:self_trained"
_X_Y_Z = tuple("-".join(styles) for styles in product(("P", "S", "PS"), "PS", "PS"))
_BY_SOURCES: dict[str, Any] = {"needs": "sources", "styles": ("P", "S"), "family": "transfer"}
_BY_STUDENT: dict[str, Any] = {
    "needs": "sources",
    "weighs_sources": True,
    "family": "self_training",
}

# To add a method, write its module and add its line here.
REGISTERED = (
    Method(
        "neural",
        "xling.parsers.neural.parser:NeuralParser",
        "the built-in parser (the default)",
        family="neural",
    ),
    Method(
        "udp", "xling.parsers.udp.parser:Udp.for_text", "PageRank over head rules", family="udp"
    ),
    Method(
        "dmv", "xling.parsers.dmv.model:train_dmv", "an unsupervised grammar", family="projection"
    ),
    Method(
        "tree",
        f"{_TRANSFER}.tree",
        "an equal vote: tree-P-P-P ... tree-PS-S-S",
        "sources",
        _X_Y_Z,
        family="transfer",
    ),
    Method("selected-source", f"{_TRANSFER}.selected", "the closest source", **_BY_SOURCES),
    Method(
        "weighted-tree",
        f"{_TRANSFER}.weighted_tree",
        "a vote, weighted by closeness (the default)",
        weighs_sources=True,
        **_BY_SOURCES,
    ),
    Method(
        "interpolation",
        f"{_TRANSFER}.interpolation",
        "the sum of the sources' models",
        options={"weighted": False},
        **_BY_SOURCES,
    ),
    Method(
        "weighted-interpolation",
        f"{_TRANSFER}.interpolation",
        "that sum, weighted by closeness",
        options={"weighted": True},
        weighs_sources=True,
        **_BY_SOURCES,
    ),
    Method(
        "concatenation",
        "xling.transfer.concatenation:train_on_all",
        "one parser, from `xling train --concatenate`",
        "treebanks",
        ("P", "S"),
        family="concatenation",
    ),
    Method(
        "self-trained-lex",
        _SELF_TRAINED,
        "learns your words from weighted interpolation",
        options={"lexicalized": True},
        reads_words=True,
        **_BY_STUDENT,
    ),
    Method(
        "self-trained-delex",
        _SELF_TRAINED,
        "the same, on tags alone",
        options={"lexicalized": False},
        **_BY_STUDENT,
    ),
)

METHODS = {
    f"{method.name}-{styles}": StyledMethod(method, styles)
    for method in REGISTERED
    for styles in method.styles
}


def methods_of(family: str) -> dict[str, StyledMethod]:
    """The methods that one of the workflow's families scores, by their setups' names."""
    return {name: styled for name, styled in METHODS.items() if family_of(styled.method) == family}


def family_of(method: Method) -> str:
    """The name of the workflow's family that scores a method."""
    return method.family or method.name.replace("-", "_")


TRANSFER_METHODS = methods_of("transfer")
TREE_METHODS = {name: styled for name, styled in METHODS.items() if styled.method.name == "tree"}


def find_method(name: str) -> StyledMethod | None:
    """A method by a user's name for it: `-S` may be left out, and `tree-P` is `tree-P-P-P`."""
    short_trees = {"tree": "tree-S-S-S", "tree-S": "tree-S-S-S", "tree-P": "tree-P-P-P"}
    if name.startswith("tree-") or name in short_trees:
        return METHODS.get(short_trees.get(name, name))
    return METHODS.get(name) or METHODS.get(f"{name}-S")


def methods_help() -> str:
    """The list of methods for `--help`."""
    width = max(len(method.name) for method in REGISTERED) + 2
    alone, with_sources = ["methods:"], ["methods with --sources (add -P for Prague style):"]
    for method in REGISTERED:
        lines = alone if method.needs == "text" else with_sources
        lines.append(f"  {method.name:<{width}}{method.summary}")
    return "\n".join(alone + with_sources)
