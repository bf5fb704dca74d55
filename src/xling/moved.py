"""Where each name of an earlier release is now, and the import hook that follows it there."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

_STUDY = "xling.experiments"
_STEPS, _PAPERS, _REPORT = f"{_STUDY}.steps", f"{_STUDY}.papers", f"{_STUDY}.report"

# An old module and its new name. A list is of the modules that it was split into.
MOVED: dict[str, str | list[str]] = {
    "xling.experiments.collection": f"{_STUDY}.data.sheet",
    "xling.experiments.download": [f"{_STUDY}.data.download", f"{_STUDY}.data.checksum"],
    "xling.experiments.exporting": f"{_STEPS}.export_conllu",
    "xling.experiments.families.concatenation": f"{_PAPERS}.klcpos3.setups.concatenation",
    "xling.experiments.families.conll": f"{_PAPERS}.klcpos3.setups.conll",
    "xling.experiments.families.full_stanford": f"{_PAPERS}.prague.setups.full_stanford",
    "xling.experiments.families.neural": f"{_PAPERS}.own.setups.neural",
    "xling.experiments.families.normalization": f"{_PAPERS}.overview.setups.normalization",
    "xling.experiments.families.projection": f"{_PAPERS}.mcdonald.setups.projection",
    "xling.experiments.families.self_training": f"{_PAPERS}.overview.setups.self_training",
    "xling.experiments.families.similarity": f"{_PAPERS}.klcpos3.setups.similarity",
    "xling.experiments.families.subsets": f"{_PAPERS}.prague.setups.subsets",
    "xling.experiments.families.supervised": f"{_PAPERS}.prague.setups.supervised",
    "xling.experiments.families.transfer": f"{_PAPERS}.prague.setups.transfer",
    "xling.experiments.families.transition": f"{_PAPERS}.mcdonald.setups.transition",
    "xling.experiments.families.twelve_tags": f"{_PAPERS}.overview.setups.twelve_tags",
    "xling.experiments.families.udp": f"{_PAPERS}.udp.setups.udp",
    "xling.experiments.families.udp_study": f"{_PAPERS}.udp.setups.udp_study",
    "xling.experiments.jobs": f"{_STEPS}.job_log",
    "xling.experiments.locate": f"{_STUDY}.data.locate",
    "xling.experiments.neural_training": [f"{_STEPS}.train_network"],
    "xling.experiments.neural_tuning": [
        f"{_STEPS}.calibrate_networks",
        f"{_STEPS}.ablate_networks",
    ],
    "xling.experiments.preparing": [
        f"{_STEPS}.read_treebank",
        f"{_STEPS}.klcpos3",
        f"{_STEPS}.compile",
    ],
    "xling.experiments.requests": f"{_STUDY}.requested_targets",
    "xling.experiments.running": f"{_STEPS}.run_family",
    "xling.experiments.scoring": f"{_STEPS}.score_target",
    "xling.experiments.sourcing": [
        f"{_STEPS}.train_source",
        f"{_STEPS}.parse_with_sources",
        f"{_STUDY}.registry",
    ],
    "xling.report": [],
    "xling.report.claims": [f"{_REPORT}.claims"],
    "xling.report.figures": f"{_REPORT}.figures",
    "xling.report.neural_tables": f"{_PAPERS}.own.tables",
    "xling.report.notation": f"{_REPORT}.notation",
    "xling.report.page": f"{_REPORT}.page",
    "xling.report.projection_tables": f"{_PAPERS}.mcdonald.tables",
    "xling.report.quoted": f"{_REPORT}.published",
    "xling.report.results": f"{_REPORT}.results",
    "xling.report.similarity_tables": [f"{_PAPERS}.klcpos3.tables", f"{_PAPERS}.overview.tables"],
    "xling.report.style_tables": f"{_PAPERS}.prague.tables",
    "xling.report.table": f"{_REPORT}.table",
    "xling.report.udp_tables": f"{_PAPERS}.udp.tables",
    "xling.transfer.methods": ["xling.transfer.from_sources", "xling.methods"],
    "xling.report.tree_page": "xling.viewer.tree_page",
    "xling.transfer.tagger": "xling.tagging.projected",
    "xling.treebank.layouts": "xling.treebank.formats.layouts",
    "xling.treebank.plain_text": "xling.treebank.formats.plain_text",
    "xling.treebank.spreadsheet": "xling.treebank.formats.spreadsheet",
}
# Names that changed too, in a module that has a list above.
RENAMED = {
    "xling.experiments.neural_training:SHIPPED": f"{_STEPS}.train_network:ALL_LANGUAGES",
    "xling.experiments.neural_tuning:install_networks": (
        f"{_STEPS}.calibrate_networks:calibrate_networks"
    ),
    "xling.report.claims:PAPERS": f"{_REPORT}.claims:PAPER_LABELS",
    "xling.transfer.methods:METHODS": "xling.methods:TRANSFER_METHODS",
    "xling.transfer.methods:Method": "xling.methods:StyledMethod",
}


class _SplitModule(ModuleType):
    """An old module whose names are looked up in the modules that took them over."""

    def __getattr__(self, name: str) -> Any:
        if renamed := RENAMED.get(f"{self.__name__}:{name}"):
            return resolve_name(renamed)
        if name == "__all__":
            return [known for known in dir(self) if not known.startswith("_")]
        if not name.startswith("__"):
            for module in map(import_module, MOVED[self.__name__]):
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        prefix = f"{self.__name__}:"
        names = {old.removeprefix(prefix) for old in RENAMED if old.startswith(prefix)}
        return sorted(names.union(*(dir(import_module(new)) for new in MOVED[self.__name__])))


class MovedModules:
    """Finds and loads an old name: as the very module that it became, unless it was split."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        is_package = any(old.startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return _SplitModule(spec.name) if isinstance(MOVED[spec.name], list) else None

    def exec_module(self, module: ModuleType) -> None:
        if isinstance(new := MOVED[module.__name__], str):
            sys.modules[module.__name__] = import_module(new)
