"""The first jobs: text into arrays in both styles, the KLcpos3 matrix, and the kernel cache."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from xling.experiments.download import file_checksum
from xling.experiments.study import Study
from xling.files import StrPath, atomic_folder, write_text
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import kl_divergence, ngram_counts
from xling.treebank.reader import Reading, TagScheme, read_treebank
from xling.treebank.sample import write_sample
from xling.treebank.styles import STYLES, convert


def tiny_treebank() -> Corpus:
    """A few artificial sentences, on which kernels are run to compile them."""
    with tempfile.TemporaryDirectory() as folder:
        write_sample("svo1", "train", 5, 1, path := Path(folder) / "tiny.conllu")
        treebank = read_treebank(path)
    convert(treebank, convert(treebank, treebank.heads, "S", "P"), "P", "S")
    return treebank


def _reading(study: Study, section: str) -> Reading:
    if section == "parallel" or section.endswith("predicted"):
        return "text"
    if study.properties["cycles"] == "tolerate":
        return "skip-cycles" if section.endswith("train") else "heads"
    return "trees"


def prepare_language(study: Study, language: str, files: Sequence[Mapping[str, Any]]) -> None:
    """Read each section of one language, and write its arrays in each style."""
    scheme: TagScheme = "prague" if study.properties["tags"] == "prague" else "universal"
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


def write_klcpos3(study: Study, path: StrPath) -> None:
    """Write the matrix with one row a target and one column a source."""
    counts = {
        language: ngram_counts(Corpus.load(study.treebank_path(language, section, "S")))
        for language in dict.fromkeys(study.sources + study.scorable)
        for section in [study.text_section(language)]
    }
    sources = np.stack([counts[source] for source in study.sources])
    rows = [["target", *study.sources]]
    for target in study.scorable:
        rows.append([target, *(f"{value:.4f}" for value in kl_divergence(counts[target], sources))])
    write_text(path, "".join("\t".join(row) + "\n" for row in rows))
