"""Where each module of an earlier release is now, and the import hook that follows it there."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "xling.report.tree_page": "xling.viewer.tree_page",
    "xling.transfer.tagger": "xling.tagging.projected",
    "xling.treebank.layouts": "xling.treebank.formats.layouts",
    "xling.treebank.plain_text": "xling.treebank.formats.plain_text",
    "xling.treebank.spreadsheet": "xling.treebank.formats.spreadsheet",
}


class MovedModules:
    """Finds and loads an old name as the very module that it became."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
