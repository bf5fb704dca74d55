"""Parsing a target with each source parser, once."""

import numpy as np

from xling.archive import Array, save_archive
from xling.experiments.lab import SourceKind, load_treebank
from xling.experiments.study import Study, section_in
from xling.transfer.sources import Source, parse_with_all


def parse_with_sources(study: Study, kind: SourceKind, target: str) -> None:
    """Write every source's parse of the target's test text, and the sources' tag statistics."""
    arrays: dict[str, Array] = {}
    for variant in kind.variants:
        text = kind.view(load_treebank(study, target, section_in(variant), variant).text())
        paths = [study.model_path(kind.name, language, variant) for language in study.sources]
        sources = [Source.stored(path) for path in paths]
        for source, heads in zip(sources, parse_with_all(sources, text), strict=True):
            arrays[f"{variant}.{source.name}"] = heads.astype(np.int16)
            arrays[f"trigrams.{source.name}"] = source.trigrams
    save_archive(study.source_parses_path(kind.name, target), "source parses", {}, arrays)
