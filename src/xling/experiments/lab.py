"""What a setup may use to parse one target. A `Lab` gives out none of the target's trees."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar

from xling.archive import Array, load_archive
from xling.experiments.study import Study, Variant, section_in, style_of
from xling.parsers.storage import Model, StorableParser
from xling.transfer.from_sources import Transfer
from xling.transfer.sources import Source
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import ngram_counts

Shared = TypeVar("Shared")


@dataclass(frozen=True)
class SourceKind:
    """A parser that is trained once on each source and variant, and parses each target once."""

    name: str
    variants: tuple[Variant, ...]
    train: Callable[[Corpus, Study], StorableParser]
    # Applied to the training treebank and to whatever is parsed.
    view: Callable[[Corpus], Corpus] = lambda corpus: corpus
    settings: tuple[str, ...] = ()
    section: str = "train"


@dataclass(frozen=True)
class SharedParser:
    """A parser of some languages' joined treebanks that several targets need, so it has one job."""

    name: str
    languages: tuple[str, ...]
    train: Callable[[Corpus, Study], StorableParser]

    def treebank(self, study: Study) -> Corpus:
        """What it learns from."""
        parts = [load_treebank(study, language, "train", "S") for language in self.languages]
        return Corpus.concatenate(parts)


def load_treebank(
    study: Study, language: str, section: str, variant: Variant | None = None
) -> Corpus:
    """One section's arrays, by default in the style that it is annotated in."""
    native: Variant = "F" if section.startswith("stanford") else study.native_style
    return Corpus.load(study.treebank_path(language, section, variant or native))


def load_parser(study: Study, kind: SourceKind, language: str, variant: Variant) -> StorableParser:
    """One source parser."""
    return Model.load(study.model_path(kind.name, language, variant)).parser


class Lab:
    """The target's tagged text, and the other languages' treebanks and parsers."""

    def __init__(self, study: Study, target: str) -> None:
        self.study, self.config, self.target = study, study.config, target
        self._shared: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        """Make something the first time, and share it among the family's setups."""
        if key not in self._shared:
            self._shared[key] = make()
        return self._shared[key]

    def text(self, section: str = "test") -> Corpus:
        """A section of the target as tagged text."""
        return self.once(section, lambda: load_treebank(self.study, self.target, section).text())

    @property
    def training_text(self) -> Corpus:
        """The text that describes the target: its training section, or else its test section."""
        return self.text(self.study.text_section(self.target))

    @cached_property
    def others(self) -> list[str]:
        """Every source language but the target."""
        return [language for language in self.study.sources if language != self.target]

    def treebank(self, language: str, variant: Variant | None = None) -> Corpus:
        """Another language's training section, with its trees."""
        self._check_source(language)
        return load_treebank(self.study, language, "train", variant)

    def parallel_text(self, language: str) -> Corpus:
        """A language's side of the parallel corpus. It comes without trees."""
        return load_treebank(self.study, language, "parallel")

    def sources(
        self, kind: SourceKind, variant: Variant, languages: Sequence[str] | None = None
    ) -> list[Source]:
        """The parsers of some languages, by default all the others, with their stored parses."""
        chosen = self.others if languages is None else languages
        return [self.source(kind, variant, language) for language in chosen]

    def source(self, kind: SourceKind, variant: Variant, language: str) -> Source:
        """One language's parser."""
        self._check_source(language)
        path = self.study.source_parses_path(kind.name, self.target)
        stored: dict[str, Array] = self.once(path, lambda: load_archive(path).arrays)
        return self.once(
            (kind.name, variant, language),
            lambda: Source(
                language,
                style_of(variant),
                stored[f"trigrams.{language}"],
                partial(load_parser, self.study, kind, language, variant),
                {self.text(section_in(variant)): stored[f"{variant}.{language}"].astype("int32")},
            ),
        )

    def shared_parser(self, shared: SharedParser) -> StorableParser:
        """The parser as its job stored it. Outside the workflow, it is trained here."""
        for language in shared.languages:
            self._check_source(language)
        if (path := self.study.shared_path(shared.name)).exists():
            return Model.load(path).parser
        return shared.train(shared.treebank(self.study), self.study)

    def transfer(self, kind: SourceKind, languages: Sequence[str] | None = None) -> Transfer:
        """What the papers' methods work with."""
        sources = [
            one for variant in kind.variants for one in self.sources(kind, variant, languages)
        ]
        text = kind.view(self.training_text)
        return Transfer(sources, text, self.study.single_root, self.config.exponent)

    def ngrams(self, language: str, n: int) -> Array:
        """The tag n-gram counts of any language, the target too."""
        section = self.study.text_section(language)
        return self.once(
            (language, n), lambda: ngram_counts(load_treebank(self.study, language, section), n)
        )

    def _check_source(self, language: str) -> None:
        if language == self.target:
            raise ValueError(f"{language} is the target: only an UpperBound may use its trees")


class OpenLab(Lab):
    """A lab with the target's trees, for supervised and oracle setups and for scoring."""

    @classmethod
    def of(cls, lab: Lab) -> "OpenLab":
        """A lab that shares what `lab` has made."""
        opened = cls(lab.study, lab.target)
        opened._shared = lab._shared
        return opened

    def gold(self, section: str = "test", variant: Variant | None = None) -> Corpus:
        """A section of the target with its trees."""
        return load_treebank(self.study, self.target, section, variant)

    def _check_source(self, language: str) -> None:
        pass
