"""Reading one language's files into arrays, in both styles."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xling.experiments.data.download import file_checksum
from xling.experiments.study import Study
from xling.files import atomic_folder, write_text
from xling.treebank.reader import Reading, TagScheme, read_treebank
from xling.treebank.styles import STYLES, convert


def _reading(study: Study, section: str) -> Reading:
    if section == "parallel" or section.endswith("predicted"):
        return "text"
    if study.tolerates_cycles:
        return "skip-cycles" if section.endswith("train") else "heads"
    return "trees"


def prepare_language(study: Study, language: str, files: Sequence[Mapping[str, Any]]) -> None:
    """Read each section of one language, and write its arrays in each style."""
    scheme: TagScheme = "prague" if study.prague_tags else "universal"
    checksums = {}
    with atomic_folder(study.checksums_path(language).parent) as partial:
        for section in dict.fromkeys(file["section"] for file in files):
            own = [file for file in files if file["section"] == section]
            corpus = read_treebank(
                [file["path"] for file in own],
                tags=scheme,
                reading=_reading(study, section),
                single_root=study.single_root,
            )
            checksums[section] = [file_checksum(file["path"], file["checksum"]) for file in own]
            if study.config.tagset == 12:
                corpus = corpus.with_twelve_tags()
            if section.startswith("stanford"):
                corpus.save(partial / f"{section}.F.npz")
                continue
            for style in STYLES:
                styled = corpus
                if len(corpus.heads) and style != study.native_style:
                    heads = convert(corpus, corpus.heads, study.native_style, style)
                    styled = replace(corpus, heads=heads)
                styled.save(partial / f"{section}.{style}.npz")
        write_text(partial / study.checksums_path(language).name, json.dumps(checksums))
