"""Splitting and tagging one language's side of a bitext."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from xling.archive import save_archive
from xling.experiments.data.checksum import file_checksum
from xling.experiments.papers.mcdonald.parallel_text import CHECKSUMS, LINES, RETAGGED, TEXT
from xling.experiments.study import Study
from xling.files import atomic_folder, write_text
from xling.transfer.plain_text import LineTagger
from xling.treebank.corpus import Corpus
from xling.treebank.io.document import TextFile
from xling.treebank.reader import TagScheme, read_treebank


def tag_bitext(
    study: Study, language: str, section: str, files: Sequence[Mapping[str, Any]]
) -> None:
    """Write the tagged lines of one section. No tree of the language is read.

    The `parallel` section, if there is one, is tagged too, which shows what the tagger loses.
    """
    scheme: TagScheme = "prague" if study.prague_tags else "universal"
    read_text = partial(read_treebank, tags=scheme, reading="text")

    def paths_of(name: str) -> list[str]:
        return [file["path"] for file in files if file["section"] == name]

    def in_tagset(text: Corpus) -> Corpus:
        return text.with_twelve_tags() if study.config.tagset == 12 else text

    own = (file for file in files if file["section"] == section)
    checksums = [file_checksum(file["path"], file["checksum"]) for file in own]
    examples = paths_of(study.text_section(language))
    sentences = (one for path in examples for one in TextFile(path, path).as_written())
    tagger = LineTagger.train(sentences, read_text(examples), study.config.seed)
    side = tagger.read(TextFile(path, path) for path in paths_of(section))
    with atomic_folder(study.bitext_path(language, section)) as folder:
        in_tagset(side.corpus).save(folder / TEXT)
        save_archive(folder / LINES, "lines", {"name": side.name}, {"lengths": side.lengths})
        write_text(folder / CHECKSUMS, json.dumps({section: checksums}))
        if parallel := paths_of("parallel"):
            in_tagset(tagger.tag(read_text(parallel).without_tags())).save(folder / RETAGGED)
