"""Reading one language's files into arrays, in both styles."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from xling.errors import InputError
from xling.experiments.data.checksum import file_checksum
from xling.experiments.study import PARALLEL_TREES, Study
from xling.files import atomic_folder, write_text
from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.io.document import TextFile
from xling.treebank.reader import Reading, TagScheme, read_treebank
from xling.treebank.styles import STYLES, convert


def _reading(study: Study, section: str) -> Reading:
    if section == "parallel" or section.endswith("predicted"):
        return "text"
    if study.tolerates_cycles:
        return "skip-cycles" if section.endswith("train") else "heads"
    return "trees"


def _refuse_plain_text(paths: list[str]) -> None:
    def refuse(lines: Iterable[str], name: str) -> Iterator[Sentence]:
        raise InputError(name, 1, "this is plain text: its section is `bitext`, not `parallel`")

    for path in paths:
        next(TextFile(path, path, split=refuse).as_written(), None)


def _read(study: Study, section: str, paths: list[str]) -> dict[str, Corpus]:
    scheme: TagScheme = "prague" if study.prague_tags else "universal"
    read = partial(read_treebank, paths, tags=scheme, single_root=study.single_root)
    if section == "parallel":
        # Parallel text needs no trees, so a fault in them is none in the file.
        with suppress(InputError):
            trees = read(reading="trees")
            return {section: trees.text(), PARALLEL_TREES: trees}
        _refuse_plain_text(paths)
    return {section: read(reading=_reading(study, section))}


def _save(study: Study, corpus: Corpus, folder: Path, section: str) -> None:
    if study.config.tagset == 12:
        corpus = corpus.with_twelve_tags()
    if section.startswith("stanford"):
        corpus.save(folder / f"{section}.F.npz")
        return
    for style in STYLES:
        styled = corpus
        if len(corpus.heads) and style != study.native_style:
            styled = replace(corpus, heads=convert(corpus, corpus.heads, study.native_style, style))
        styled.save(folder / f"{section}.{style}.npz")


def prepare_language(study: Study, language: str, files: Sequence[Mapping[str, Any]]) -> None:
    """Read each section of one language, and write its arrays in each style."""
    checksums = {}
    with atomic_folder(study.checksums_path(language).parent) as folder:
        for section in dict.fromkeys(file["section"] for file in files):
            own = [file for file in files if file["section"] == section]
            for name, corpus in _read(study, section, [file["path"] for file in own]).items():
                _save(study, corpus, folder, name)
            checksums[section] = [file_checksum(file["path"], file["checksum"]) for file in own]
        write_text(folder / study.checksums_path(language).name, json.dumps(checksums))
