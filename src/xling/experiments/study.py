"""A study: what a job must know of the collection and the settings, and where its files are."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from xling.experiments.config import Config
from xling.experiments.data.sheet import Collection, SheetProperties
from xling.treebank.styles import Style

# `F` is HamleDT's full Stanford version.
Variant = Literal["P", "S", "F"]
# The parallel text's own trees, if it has any. They only serve to score projected arcs.
PARALLEL_TREES = "parallel-trees"


def variant_of(name: str) -> Variant:
    """The style that the setup with this name is scored in."""
    variants: dict[str, Variant] = {"P": "P", "S": "S", "F": "F"}
    if (suffix := name.rpartition("-")[2]) not in variants:
        raise ValueError(f"the name of setup {name!r} must end in -P or -S")
    return variants[suffix]


def section_in(variant: Variant, section: str = "test") -> str:
    """The name of the `train` or the `test` section that has this variant's trees."""
    return f"stanford-{section}" if variant == "F" else section


def style_of(variant: Variant) -> Style:
    """The variant's adposition style."""
    return "P" if variant == "P" else "S"


class Language(BaseModel, frozen=True):
    """One language of a collection."""

    sections: tuple[str, ...]
    group: str = "test"
    stands_in_for: str = ""


class Study(BaseModel, SheetProperties, frozen=True):
    """The workflow hands this to each job as plain data."""

    name: str
    properties: dict[str, str]
    languages: dict[str, Language]
    config: Config

    @classmethod
    def of(cls, collection: Collection, config: Config) -> "Study":
        """The study of all of a collection's rows."""
        languages = {}
        for code in dict.fromkeys(entry.language for entry in collection.entries):
            rows = [entry for entry in collection.entries if entry.language == code]
            languages[code] = Language(
                sections=tuple(dict.fromkeys(row.section for row in rows)),
                group=next((row.group for row in rows if row.group), "test"),
                stands_in_for=max(row.stands_in_for for row in rows),
            )
        return cls(
            name=collection.name,
            properties=collection.properties,
            languages=languages,
            config=config,
        )

    @property
    def sources(self) -> list[str]:
        """The languages with a training section."""
        return self.having("train")

    @property
    def scorable(self) -> list[str]:
        """The languages with a test section."""
        return self.having("test")

    @property
    def targets(self) -> list[str]:
        """The languages that are scored."""
        chosen = self.config.targets
        return [code for code in self.scorable if not chosen or code in chosen]

    def having(self, *sections: str) -> list[str]:
        """The languages that have all these sections."""
        wanted = set(sections)
        return [
            code for code, language in self.languages.items() if wanted <= set(language.sections)
        ]

    def resolve(self, codes: Iterable[str]) -> list[str]:
        """Those of the languages that are among the sources, themselves or by a stand-in."""
        known = {self.languages[code].stands_in_for: code for code in self.sources}
        known |= {code: code for code in self.sources}
        return list(dict.fromkeys(known[code] for code in codes if code in known))

    def text_section(self, language: str) -> str:
        """The section whose tags describe the language: `train`, or else `test`."""
        return "train" if "train" in self.languages[language].sections else "test"

    @property
    def work(self) -> Path:
        """The folder of arrays, models, parses and logs."""
        return Path("work") / self.name

    def treebank_path(self, language: str, section: str, variant: Variant) -> Path:
        """The arrays of one section in one style."""
        return self.work / "treebanks" / language / f"{section}.{variant}.npz"

    def checksums_path(self, language: str) -> Path:
        """The checksums of the files that a language's sections were read from."""
        return self.work / "treebanks" / language / "checksums.json"

    def bitext_path(self, language: str, section: str) -> Path:
        """The folder of one side of a bitext, split into words and tagged."""
        return self.work / "bitexts" / language / section

    def model_path(self, kind: str, language: str, variant: str) -> Path:
        """A source parser."""
        return self.work / "models" / kind / f"{language}.{variant}.npz"

    def shared_path(self, name: str) -> Path:
        """A parser that several targets' jobs use."""
        return self.work / "models" / "shared" / f"{name}.npz"

    def source_parses_path(self, kind: str, target: str) -> Path:
        """The parses of a target by every source parser of one kind."""
        return self.work / "source-parses" / target / f"{kind}.npz"

    def parses_path(self, family: str, target: str) -> Path:
        """The parses of a target by the setups of one family."""
        return self.work / "parses" / target / f"{family}.npz"

    def marks_path(self, target: str) -> Path:
        """What each setup got right on a target."""
        return self.work / "marks" / f"{target}.npz"

    def calibrated_path(self, network: str) -> Path:
        """A network that `train_neural` has finished."""
        return self.work / "neural" / "calibrated" / f"{network}.npz"
