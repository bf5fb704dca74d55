"""Dependency parsing for languages that have no treebank.

>>> import xling
>>> xling.parse_tags([["DET", "NOUN", "VERB"]])[0].heads
[2, 3, 0]
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from xling.errors import InputError, XlingError
from xling.moved import MovedModules
from xling.version import __version__

if TYPE_CHECKING:
    from xling.api.converting import convert
    from xling.api.learning import learn
    from xling.api.listing_tags import TagUse, tags
    from xling.api.parsing import Tree, parse_conllu, parse_file, parse_tags
    from xling.api.projecting import project
    from xling.api.ranking import RankedSource, rank
    from xling.api.scoring import Evaluation, Score, evaluate
    from xling.api.showing import show
    from xling.api.suggesting import suggest
    from xling.api.training import train

__all__ = [
    "Evaluation",
    "InputError",
    "RankedSource",
    "Score",
    "TagUse",
    "Tree",
    "XlingError",
    "__version__",
    "convert",
    "evaluate",
    "learn",
    "parse_conllu",
    "parse_file",
    "parse_tags",
    "project",
    "rank",
    "show",
    "suggest",
    "tags",
    "train",
]

# Imported on first use, so that `xling --help` and small jobs start without Numba.
_MODULES = {
    "converting": ("convert",),
    "learning": ("learn",),
    "listing_tags": ("TagUse", "tags"),
    "parsing": ("Tree", "parse_conllu", "parse_file", "parse_tags"),
    "projecting": ("project",),
    "ranking": ("RankedSource", "rank"),
    "scoring": ("Evaluation", "Score", "evaluate"),
    "showing": ("show",),
    "suggesting": ("suggest",),
    "training": ("train",),
}

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"xling.api.{module}"), name)
    raise AttributeError(f"module 'xling' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
