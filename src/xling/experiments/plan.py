"""Which families and setups a study runs on which targets, and why it skips the others."""

from functools import cached_property
from typing import Any

from xling.errors import XlingError, unknown_choice
from xling.experiments.lab import SharedParser, SourceKind
from xling.experiments.registry import FAMILY_NAMES, family_module, load_family
from xling.experiments.setup import Setup, no_warm_up
from xling.experiments.study import Study
from xling.fingerprint import kernel_modules, source_hash
from xling.methods import TRANSFER_METHODS, methods_of

_SHARED_SETTINGS = ("collection", "seed", "tagset", "exponent", "parser")


def chosen_setups(study: Study, family: str, target: str) -> list[Setup]:
    """A family's setups for a target, less those that the config's `setups` leaves out."""
    wanted = study.config.setups
    setups = load_family(family).setups(study, target)
    return [setup for setup in setups if not wanted or setup.name in wanted]


def narrowed(study: Study, *settings: str, language: str | None = None) -> dict[str, Any]:
    """The study as plain data, with only what a job depends on, so that only that reruns it."""
    data = study.model_dump(mode="json")
    data["config"] = {key: data["config"][key] for key in settings}
    for key in ("description", "url", "families", "absent"):
        del data["properties"][key]
    if language:
        data["languages"] = {language: data["languages"][language]}
    return data


class Plan:
    """`setups[target][family]` lists what runs; `skipped[family]` says why one does not."""

    def __init__(self, study: Study) -> None:
        self.study = study
        offered = study.offered_families or FAMILY_NAMES
        for name in (*study.config.families, *offered):
            family_module(name)
        self.skipped: dict[str, str] = {}
        self.setups: dict[str, dict[str, list[Setup]]] = {target: {} for target in study.targets}
        for name in FAMILY_NAMES:
            if not study.config.families.get(name, True):
                self.skipped[name] = "switched off in the config"
            elif name not in offered:
                self.skipped[name] = "the collection's sheet leaves it out"
            elif reason := load_family(name).obstacle(study):
                self.skipped[name] = reason
            else:
                self._add(name)
        self._check()

    def _add(self, family: str) -> None:
        for target, families in self.setups.items():
            if setups := chosen_setups(self.study, family, target):
                families[family] = setups
        if not self.targets_of(family):
            self.skipped[family] = "none of its setups applies to the chosen targets and setups"

    def _check(self) -> None:
        if self.study.config.setups:
            everything = self.study.config.model_copy(update={"setups": []})
            unrestricted = Plan(self.study.model_copy(update={"config": everything}))
            for name in self.study.config.setups:
                if not any(name in unrestricted.families_by_setup(t) for t in self.setups):
                    raise unknown_choice("setup", name, unrestricted.setup_names())
        if not self.targets:
            raise XlingError("nothing to run: every family is switched off or skipped")

    @property
    def targets(self) -> list[str]:
        """The targets that some setup runs on."""
        return [target for target, families in self.setups.items() if families]

    @cached_property
    def kinds(self) -> dict[str, SourceKind]:
        """The kinds of source parser that the running families need."""
        families = (load_family(name) for name in FAMILY_NAMES if name not in self.skipped)
        return {kind.name: kind for family in families for kind in family.kinds}

    def targets_of(self, family: str) -> list[str]:
        """The targets that a family runs on."""
        return [target for target, families in self.setups.items() if family in families]

    def families_by_setup(self, target: str) -> dict[str, str]:
        """The family of each of a target's setups."""
        families = self.setups[target].items()
        return {setup.name: family for family, setups in families for setup in setups}

    def setup_names(self, *targets: str) -> list[str]:
        """The listed setups of the targets, by default of all."""
        families = (self.setups[target].values() for target in targets or self.setups)
        names = (s.name for group in families for setups in group for s in setups if s.listed)
        return list(dict.fromkeys(names))

    def family_code(self, family: str) -> tuple[str, ...]:
        """The modules that a family's job starts from."""
        builders = {styled.method.module for styled in methods_of(family).values()}
        return family_module(family), "xling.experiments.steps.run_family", *sorted(builders)

    def kind_code(self, kind: str, step: str) -> tuple[str, ...]:
        """The same for a step, `train_source` or `parse_with_sources`, of a kind of parser."""
        return self.kinds[kind].train.__module__, f"xling.experiments.steps.{step}"

    def family_job(self, family: str, target: str) -> dict[str, Any]:
        """All that a family's job on a target depends on, besides its input files."""
        return {
            "study": narrowed(self.study, *_SHARED_SETTINGS, *load_family(family).settings),
            "setups": [setup.name for setup in self.setups[target][family]],
            "code": source_hash(*self.family_code(family)),
            "methods": repr(TRANSFER_METHODS | methods_of(family)),
        }

    @cached_property
    def shared(self) -> dict[str, tuple[str, SharedParser]]:
        """Each shared parser that some job needs, by name, with its family."""
        return {
            one.name: (family, one)
            for target, families in self.setups.items()
            for family in families
            for one in load_family(family).shared(self.study, target)
        }

    def shared_job(self, name: str) -> dict[str, Any]:
        """The same for training a shared parser."""
        family = self.shared[name][0]
        return {
            "study": narrowed(self.study, *_SHARED_SETTINGS, *load_family(family).settings),
            "family": family,
            "code": source_hash(*self.family_code(family), "xling.experiments.steps.train_shared"),
        }

    def kind_job(self, kind: str, language: str | None = None) -> dict[str, Any]:
        """The same for training one language's parsers of a kind, or for parsing with them all."""
        settings = ("collection", "seed", "parser", *self.kinds[kind].settings)
        step = "train_source" if language else "parse_with_sources"
        family = next(name for name in FAMILY_NAMES if self.kinds[kind] in load_family(name).kinds)
        return {
            "study": narrowed(self.study, *settings, language=language),
            "family": family,
            "code": source_hash(*self.kind_code(kind, step)),
        }

    @cached_property
    def kernels(self) -> dict[str, frozenset[str]]:
        """The modules with kernels, for each running family that has a `warm_up`."""
        running = (name for name in FAMILY_NAMES if name not in self.skipped)
        return {
            name: kernel_modules(*self.family_code(name))
            for name in running
            if load_family(name).warm_up is not no_warm_up
        }

    def compiled_for(self, modules: tuple[str, ...]) -> list[str]:
        """The families whose warm-up a job with this code waits for.

        It has all their kernels, so a change that reruns a warm-up would have rerun it anyway.
        """
        return [name for name, own in self.kernels.items() if own <= kernel_modules(*modules)]

    def compiled_before(self, family: str) -> list[str]:
        """The warm-ups that have some of this one's kernels, and so go first."""
        return [name for name, own in self.kernels.items() if own < self.kernels[family]]
