"""Where each name of an earlier release is now, and the import hook that follows it there."""

import sys
from collections.abc import Callable, Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from pkgutil import resolve_name
from types import ModuleType
from typing import Any, TypeVar

_PAPERS = "xling.experiments.papers"
_Class = TypeVar("_Class", bound=type)
_Function = TypeVar("_Function", bound=Callable[..., Any])

# An old module and its new name. A list is of the modules that took over its names.
MOVED: dict[str, str | list[str]] = {
    "xling.api.choosing": "xling.api.parser_choice",
    "xling.api.converting": "xling.api.convert",
    "xling.api.corrected": "xling.learning.corrected_files",
    "xling.api.keeping": "xling.api.constraints",
    "xling.api.learning": "xling.api.learn",
    "xling.api.listing_tags": "xling.api.tags",
    "xling.api.parsing": "xling.api.parse",
    "xling.api.projecting": "xling.api.project",
    "xling.api.ranking": "xling.api.rank",
    "xling.api.scoring": "xling.api.eval",
    "xling.api.showing": "xling.api.show",
    "xling.api.streams": "xling.treebank.io.streams",
    "xling.api.suggesting": "xling.api.suggest",
    "xling.api.tagging": "xling.tagging.missing_tags",
    "xling.api.training": "xling.api.train",
    "xling.experiments.collection": "xling.experiments.data.sheet",
    "xling.experiments.download": [
        "xling.experiments.data.download",
        "xling.experiments.data.checksum",
    ],
    "xling.experiments.exporting": "xling.experiments.steps.export_conllu",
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
    "xling.experiments.jobs": "xling.experiments.steps.job_log",
    "xling.experiments.known_setups": "xling.experiments.launch.known_setups",
    "xling.experiments.local_config": "xling.experiments.launch.local_config",
    "xling.experiments.locate": "xling.experiments.data.locate",
    "xling.experiments.neural_training": ["xling.experiments.steps.train_network"],
    "xling.experiments.neural_tuning": [
        "xling.experiments.steps.calibrate_networks",
        "xling.experiments.steps.ablate_networks",
    ],
    f"{_PAPERS}.wide": [],
    f"{_PAPERS}.wide.curves": "xling.experiments.builtin.curves",
    f"{_PAPERS}.wide.learning_tables": "xling.experiments.builtin.learning_tables",
    f"{_PAPERS}.wide.page": "xling.experiments.builtin.page",
    f"{_PAPERS}.wide.parser_tables": "xling.experiments.builtin.parser_tables",
    f"{_PAPERS}.wide.robustness": "xling.experiments.builtin.robustness",
    f"{_PAPERS}.wide.setups": [],
    f"{_PAPERS}.wide.setups.wide": "xling.experiments.builtin.family",
    f"{_PAPERS}.wide.tagging_tables": "xling.experiments.builtin.tagging_tables",
    f"{_PAPERS}.wide.training": "xling.experiments.builtin.training",
    f"{_PAPERS}.wide.tuning": "xling.experiments.builtin.tuning",
    f"{_PAPERS}.wide.udpipe": "xling.experiments.builtin.udpipe",
    f"{_PAPERS}.wide.untagged": "xling.experiments.builtin.untagged",
    "xling.experiments.preparing": [
        "xling.experiments.steps.read_treebank",
        "xling.experiments.steps.klcpos3",
        "xling.experiments.steps.compile",
    ],
    "xling.experiments.progress": "xling.experiments.launch.progress",
    "xling.experiments.requested_targets": "xling.experiments.launch.requested_targets",
    "xling.experiments.requests": "xling.experiments.launch.requested_targets",
    "xling.experiments.running": "xling.experiments.steps.run_family",
    "xling.experiments.scoring": "xling.experiments.steps.score_target",
    "xling.experiments.sourcing": [
        "xling.experiments.steps.train_source",
        "xling.experiments.steps.parse_with_sources",
        "xling.experiments.registry",
    ],
    "xling.experiments.warm_process": "xling.experiments.launch.warm_process",
    "xling.experiments.warm_start": "xling.experiments.launch.warm_start",
    "xling.learning.parts": "xling.tagging.model_parts",
    "xling.parsers.lanes": "xling.parsers.simd",
    "xling.parsers.neural.habits": "xling.parsers.neural.distributional",
    "xling.parsers.neural.invent": "xling.parsers.neural.training.augmentation",
    "xling.parsers.neural.lessons": "xling.parsers.neural.training.examples",
    "xling.parsers.neural.reorder": "xling.parsers.neural.training.reordering",
    "xling.parsers.neural.trainable": "xling.parsers.neural.training.torch_network",
    "xling.parsers.neural.training": ["xling.parsers.neural.training.trainer"],
    "xling.report": [],
    "xling.report.claims": ["xling.experiments.report.claims"],
    "xling.report.figures": "xling.experiments.report.figures",
    "xling.report.neural_tables": f"{_PAPERS}.own.tables",
    "xling.report.notation": "xling.experiments.report.notation",
    "xling.report.page": "xling.experiments.report.page",
    "xling.report.projection_tables": f"{_PAPERS}.mcdonald.tables",
    "xling.report.quoted": "xling.experiments.report.published",
    "xling.report.results": "xling.experiments.report.results",
    "xling.report.similarity_tables": [
        f"{_PAPERS}.klcpos3.tables",
        f"{_PAPERS}.overview.tables",
    ],
    "xling.report.style_tables": f"{_PAPERS}.prague.tables",
    "xling.report.table": "xling.experiments.report.table",
    "xling.report.tree_page": "xling.viewer.tree_page",
    "xling.report.udp_tables": f"{_PAPERS}.udp.tables",
    "xling.tagging.chain": "xling.tagging.crf",
    "xling.tagging.clues": "xling.tagging.features",
    "xling.tagging.cuts": "xling.tokenizing.boundaries",
    "xling.tagging.decisions": "xling.tokenizing.logistic",
    "xling.tagging.doubt": "xling.tagging.uncertainty",
    "xling.tagging.splitter": "xling.tokenizing.tokenizer",
    "xling.tagging.table": "xling.tagging.feature_table",
    "xling.transfer.methods": ["xling.transfer.from_sources", "xling.methods"],
    "xling.transfer.tagger": "xling.tagging.projected",
    "xling.treebank.features": ["xling.treebank.features.morphology"],
    "xling.treebank.formats.aligned_lines": "xling.treebank.formats.igt.lines.aligned",
    "xling.treebank.formats.annotations": "xling.treebank.formats.igt.elan.annotations",
    "xling.treebank.formats.delimited": "xling.treebank.formats.tables.delimited",
    "xling.treebank.formats.elan": "xling.treebank.formats.igt.elan.eaf",
    "xling.treebank.formats.elan_table": "xling.treebank.formats.igt.elan.table",
    "xling.treebank.formats.flextext": "xling.treebank.formats.igt.flextext",
    "xling.treebank.formats.interlinear": "xling.treebank.formats.igt.interlinear",
    "xling.treebank.formats.layouts": "xling.treebank.formats.registry",
    "xling.treebank.formats.plain_text": "xling.treebank.formats.word_tag",
    "xling.treebank.formats.prose": "xling.treebank.formats.raw_text",
    "xling.treebank.formats.roles": "xling.treebank.formats.igt.fields",
    "xling.treebank.formats.spreadsheet": "xling.treebank.formats.tables.spreadsheet",
    "xling.treebank.formats.table_header": "xling.treebank.formats.tables.header",
    "xling.treebank.formats.table_rows": "xling.treebank.formats.tables.rows",
    "xling.treebank.formats.tiers": "xling.treebank.formats.igt.elan.sentences",
    "xling.treebank.formats.toolbox": "xling.treebank.formats.igt.toolbox",
    "xling.treebank.formats.workbook": "xling.treebank.formats.tables.workbook",
    "xling.treebank.glosses": "xling.treebank.features.glosses",
    "xling.treebank.layouts": "xling.treebank.formats.registry",
    "xling.treebank.lines": "xling.treebank.io.encodings",
    "xling.treebank.ngrams": "xling.treebank.features.ngrams",
    "xling.treebank.outlines": "xling.treebank.features.shapes",
    "xling.treebank.own_tags": "xling.treebank.tagsets.aliases",
    "xling.treebank.plain_text": "xling.treebank.formats.word_tag",
    "xling.treebank.prague_tags": "xling.treebank.tagsets.prague",
    "xling.treebank.scripts": "xling.treebank.features.scripts",
    "xling.treebank.spreadsheet": "xling.treebank.formats.tables.spreadsheet",
    "xling.treebank.tag_map": "xling.treebank.tagsets.tag_map",
    "xling.treebank.tag_reader": "xling.treebank.tagsets.tag_reader",
    "xling.treebank.tagged": "xling.treebank.io.document",
    "xling.treebank.tags": "xling.treebank.tagsets.ud",
    "xling.treebank.token_lists": "xling.treebank.io.conllu_adapter",
    "xling.treebank.valid_cells": "xling.treebank.io.repair_cells",
    "xling.treebank.valid_comments": "xling.treebank.io.repair_comments",
    "xling.treebank.word_columns": "xling.treebank.io.word_columns",
    "xling.treebank.words": "xling.treebank.features.affixes",
}
# By module, the names that changed: to another name in it, or to `module:name`.
# A module that moved whole is listed under its new name.
RENAMED: dict[str, dict[str, str]] = {
    "xling.api.constraints": {"given_of": "constraints_of"},
    "xling.decoding.constraints": {"keeping": "constrained_scores"},
    "xling.experiments.builtin.tuning": {"for_strangers": "for_unseen_languages"},
    "xling.experiments.builtin.untagged": {"SPLITTING_SIZE": "TOKENIZING_SIZE"},
    "xling.experiments.neural_training": {
        "SHIPPED": "xling.experiments.steps.train_network:ALL_LANGUAGES"
    },
    "xling.experiments.neural_tuning": {
        "install_networks": "xling.experiments.steps.calibrate_networks:calibrate_networks"
    },
    "xling.tagging.model_parts": {"splitter_of": "tokenizer_of"},
    "xling.experiments.setup": {"with_arguments": "xling.moved:with_arguments"},
    "xling.parsers.neural.distributional": {
        "HABIT_WIDTH": "DISTRIBUTIONAL_WIDTH",
        "Habits": "DistributionalFeatures",
    },
    "xling.parsers.neural.parser": {"Given": "Constraints", "chance_of": "arc_probabilities"},
    "xling.parsers.neural.training.augmentation": {"invent_language": "synthetic_language"},
    "xling.parsers.neural.training.examples": {"Lesson": "Batch", "lessons": "training_batches"},
    "xling.parsers.simd": {"LANES": "SIMD_WIDTH"},
    "xling.report.claims": {"PAPERS": "xling.experiments.report.claims:PAPER_LABELS"},
    "xling.tagging.crf": {"Chain": "Crf"},
    "xling.tagging.feature_table": {
        "Clue": "FeatureTemplate",
        "pace_at": "rate_decay",
        "lesson_order": "training_order",
    },
    "xling.tagging.features": {"listed_clue": "list_template", "Evidence": "TextFeatures"},
    "xling.tagging.morphology": {"teaches_features": "has_known_features"},
    "xling.tagging.priors": {"prior_chain": "prior_crf"},
    "xling.tagging.tagger": {"learn_tagger": "train_tagger"},
    "xling.tagging.uncertainty": {"allowing_for_doubt": "with_tag_uncertainty"},
    "xling.tokenizing.boundaries": {
        "word_questions": "word_boundaries",
        "sentence_question": "sentence_boundary",
    },
    "xling.tokenizing.logistic": {"Question": "Candidate", "learn_decisions": "train_logistic"},
    "xling.tokenizing.tokenizer": {"Splitter": "Tokenizer", "learn_splitter": "train_tokenizer"},
    "xling.transfer.methods": {
        "METHODS": "xling.methods:TRANSFER_METHODS",
        "Method": "xling.methods:StyledMethod",
    },
    "xling.treebank.features.affixes": {
        "spelling_id": "affix_id",
        "spelling_field": "xling.moved:spelling_field",
    },
    "xling.treebank.features.shapes": {"outline_id": "shape_id", "outline_field": "shape_field"},
    "xling.treebank.formats.igt.elan.annotations": {
        "find_speakers": "xling.treebank.formats.igt.elan.speakers:find_speakers"
    },
    "xling.treebank.io.repair_cells": {"CellMender": "CellRepairer"},
    "xling.treebank.io.repair_comments": {"CommentMender": "CommentRepairer"},
}


def with_arguments(build: Callable[..., Any], *arguments: Any) -> Callable[[Any], Any]:
    """`build`, with these arguments after the lab."""
    return lambda lab: build(lab, *arguments)


def spelling_field(spellings: Any, name: str) -> Any:
    """`affix_field`, under the old name of its parameter."""
    return resolve_name("xling.treebank.features.affixes:affix_field")(spellings, name)


def renamed_keywords(**new_names: str) -> Callable[[_Function], _Function]:
    """Let a function take its arguments under their old names too."""

    def decorate(function: Any) -> Any:
        @wraps(function)
        def with_old_names(*arguments: Any, **keywords: Any) -> Any:
            old = {new_names[name]: keywords.pop(name) for name in new_names if name in keywords}
            return function(*arguments, **keywords | old)

        return with_old_names

    return decorate


def renamed_fields(**new_names: str) -> Callable[[_Class], _Class]:
    """Let a dataclass take and give its fields under their old names too."""

    def decorate(cls: Any) -> Any:
        cls.__init__ = renamed_keywords(**new_names)(cls.__init__)
        for old, new in new_names.items():
            setattr(cls, old, property(attrgetter(new)))
        return cls

    return decorate


def _heirs(module: str) -> list[ModuleType]:
    new = MOVED.get(module, [])
    return [import_module(name) for name in new] if isinstance(new, list) else []


def _old_name(module: ModuleType, name: str) -> Any:
    if new := RENAMED.get(module.__name__, {}).get(name):
        return resolve_name(new) if ":" in new else getattr(module, new)
    if name == "__all__" and module.__name__ in MOVED:
        return [known for known in dir(module) if not known.startswith("_")]
    # A package is asked for its submodules before they are imported.
    is_submodule = PathFinder.find_spec(name, vars(module).get("__path__", [])) is not None
    if not name.startswith("__") and not is_submodule:
        for heir in _heirs(module.__name__):
            if hasattr(heir, name):
                return getattr(heir, name)
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def _all_names(module: ModuleType) -> list[str]:
    inherited = map(dir, _heirs(module.__name__))
    return sorted({*vars(module), *RENAMED.get(module.__name__, {})}.union(*inherited))


def _answer_to_old_names(module: ModuleType) -> None:
    vars(module).update(__getattr__=partial(_old_name, module), __dir__=partial(_all_names, module))


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _answer_to_old_names(module)


class MovedModules:
    """Finds and loads an old name: as the very module that it became, unless it was split."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MOVED and name not in RENAMED:
            return None
        if name in MOVED and isinstance(MOVED[name], str):
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        if (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
            return spec
        is_package = any(old.startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if isinstance(new := MOVED[module.__name__], str):
            sys.modules[module.__name__] = import_module(new)
        else:
            _answer_to_old_names(module)
