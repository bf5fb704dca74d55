"""Model files: a trained parser with its language's tag statistics and its provenance."""

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar, Protocol

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import InputError, unknown_choice
from xling.files import StrPath
from xling.parsers.protocol import Parser
from xling.treebank.features.ngrams import SYMBOLS
from xling.treebank.styles import STYLES, Style

# Imported when a file needs them, which keeps the start of small jobs short.
_CLASSES = {
    "first-order": ("xling.parsers.first_order.model", "FirstOrderParser"),
    "arc-eager": ("xling.parsers.arc_eager.model", "ArcEagerParser"),
}


class StorableParser(Parser, Protocol):
    """A parser that is rebuilt by passing its `state` to its constructor."""

    kind: ClassVar[str]

    @property
    def single_root(self) -> bool:
        """Whether its trees have one root."""

    @property
    def lexicalized(self) -> bool:
        """Whether it reads words as well as tags."""

    def state(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The constructor's arguments, as settings and arrays."""


@dataclass(frozen=True, eq=False)
class Model:
    """`trigrams` counts the tag trigrams of the text that `parser` was trained on."""

    name: str
    style: Style
    parser: StorableParser
    trigrams: Array
    provenance: dict[str, Any] = field(default_factory=dict)

    def save(self, path: StrPath) -> None:
        """Write the model."""
        settings, arrays = self.parser.state()
        meta = {
            "name": self.name,
            "style": self.style,
            "settings": settings,
            "provenance": self.provenance,
        }
        save_archive(path, self.parser.kind, meta, {**arrays, "trigrams": self.trigrams})

    @classmethod
    def load(cls, path: StrPath) -> "Model":
        """Read a model, refusing a damaged or newer file with the reason."""
        kind, meta, arrays = load_archive(path)
        if kind not in _CLASSES:
            raise InputError(path, None, str(unknown_choice("kind of parser", kind, _CLASSES)))
        module, name = _CLASSES[kind]
        try:
            trigrams = arrays.pop("trigrams")
            if np.shape(trigrams) != (SYMBOLS**3,) or meta["style"] not in STYLES:
                raise ValueError("its tag statistics or its style are invalid")
            parser = getattr(import_module(module), name)(**arrays, **meta["settings"])
            return cls(meta["name"], meta["style"], parser, trigrams, meta["provenance"])
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(path, None, f"damaged model: {error}") from None
