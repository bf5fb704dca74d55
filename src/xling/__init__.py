"""Dependency parsing for languages that have no treebank.

>>> import xling
>>> xling.parse_tags([["DET", "NOUN", "VERB"]])[0].heads
[2, 3, 0]
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from xling.errors import InputError, XlingError
from xling.moved import MovedModules
from xling.version import __version__

if TYPE_CHECKING:
    from xling.api.convert import convert
    from xling.api.eval import Evaluation, Score, evaluate
    from xling.api.export import Exported, export
    from xling.api.learn import learn
    from xling.api.parse import Tree, parse_conllu, parse_file, parse_tags
    from xling.api.project import project
    from xling.api.rank import RankedSource, rank
    from xling.api.show import show
    from xling.api.suggest import suggest
    from xling.api.tags import TagUse, tags
    from xling.api.train import train
    from xling.editing.editor import Editor
    from xling.editing.search import Query

__all__ = [
    "Editor",
    "Evaluation",
    "Exported",
    "InputError",
    "Query",
    "RankedSource",
    "Score",
    "TagUse",
    "Tree",
    "XlingError",
    "__version__",
    "convert",
    "evaluate",
    "export",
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
    "api.convert": ("convert",),
    "api.export": ("Exported", "export"),
    "api.learn": ("learn",),
    "api.tags": ("TagUse", "tags"),
    "api.parse": ("Tree", "parse_conllu", "parse_file", "parse_tags"),
    "api.project": ("project",),
    "api.rank": ("RankedSource", "rank"),
    "api.eval": ("Evaluation", "Score", "evaluate"),
    "api.show": ("show",),
    "api.suggest": ("suggest",),
    "api.train": ("train",),
    "editing.editor": ("Editor",),
    "editing.search": ("Query",),
}


class _Package(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        # Importing the package `xling.export` would bind it here, over the function of that name.
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
sys.meta_path.insert(0, MovedModules())


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"xling.{module}"), name)
    raise AttributeError(f"module 'xling' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
