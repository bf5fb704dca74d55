"""Training the source parsers, and parsing a target with each of them, once."""

import json

import numpy as np

from xling.archive import Array, save_archive
from xling.experiments.lab import SourceKind, load_treebank
from xling.experiments.registry import load_family
from xling.experiments.study import Study
from xling.parsers.storage import Model
from xling.transfer.sources import Source, parse_with_all
from xling.treebank.ngrams import ngram_counts


def find_kind(family: str, name: str) -> SourceKind:
    """One of a family's kinds of source parser."""
    return next(kind for kind in load_family(family).kinds if kind.name == name)


def train_source(study: Study, kind: SourceKind, language: str) -> None:
    """Write one language's parser in each of the kind's variants."""
    for variant in kind.variants:
        treebank = kind.view(load_treebank(study, language, kind.section, variant))
        checksums = study.checksums_path(language).read_text()
        provenance = {
            "collection": study.name,
            "checksums": json.loads(checksums)[kind.section],
            "words": treebank.words,
            "settings": study.config.model_dump(include={"seed", "parser", *kind.settings}),
        }
        parser, trigrams = kind.train(treebank, study), ngram_counts(treebank)
        model = Model(language, "P" if variant == "P" else "S", parser, trigrams, provenance)
        model.save(study.model_path(kind.name, language, variant))


def parse_with_sources(study: Study, kind: SourceKind, target: str) -> None:
    """Write every source's parse of the target's test text, and the sources' tag statistics."""
    arrays: dict[str, Array] = {}
    for variant in kind.variants:
        section = kind.section.replace("train", "test")
        text = kind.view(load_treebank(study, target, section, variant).text())
        paths = [study.model_path(kind.name, language, variant) for language in study.sources]
        sources = [Source.stored(path) for path in paths]
        for source, heads in zip(sources, parse_with_all(sources, text), strict=True):
            arrays[f"{variant}.{source.name}"] = heads.astype(np.int16)
            arrays[f"trigrams.{source.name}"] = source.trigrams
    save_archive(study.source_parses_path(kind.name, target), "source parses", {}, arrays)
