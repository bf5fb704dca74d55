"""Parses and style variants as CoNLL-U, written over the treebank's own text."""

from collections.abc import Iterator, Sequence
from itertools import chain

from xling.archive import Array, load_archive
from xling.errors import XlingError
from xling.experiments.study import Study
from xling.files import StrPath, atomic_write
from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.formats.registry import read_sentences
from xling.treebank.io.encodings import read_lines
from xling.treebank.styles import Style
from xling.treebank.writer import unlabelled, with_trees, write_sentences


def _export(files: Sequence[str], heads: Array, labels: Array | None, path: StrPath) -> None:
    def sentences() -> Iterator[Sentence]:
        return chain.from_iterable(read_sentences(read_lines(file), file) for file in files)

    if sum(len(sentence.words) for sentence in sentences()) != len(heads):
        raise XlingError(f"{files[0]} cannot be exported: some of its sentences were skipped")
    with atomic_write(path) as stream:
        write_sentences(with_trees(sentences, heads, labels), stream)


def export_parse(
    study: Study, family: str, target: str, setup: str, files: Sequence[str], path: StrPath
) -> None:
    """Write a setup's parse of the target's test files, labelled `root` and `dep`."""
    parses = load_archive(study.parses_path(family, target), "parses").arrays.get(setup)
    if parses is None:
        raise XlingError(f"{setup} does not apply to {target}; the report says why")
    if len(parses) > 1:
        raise XlingError(
            f"{setup} is a mean over {len(parses)} parses; ask for one of them, "
            f"such as source-<language>-{setup[-1]}"
        )
    _export(files, parses[0], unlabelled(parses[0]), path)


def export_style(
    study: Study, language: str, section: str, style: Style, files: Sequence[str], path: StrPath
) -> None:
    """Write a section of a treebank in one style. Labels stay on their words."""
    corpus = Corpus.load(study.treebank_path(language, section, style))
    corpus.require("heads")
    _export(files, corpus.heads, None, path)
