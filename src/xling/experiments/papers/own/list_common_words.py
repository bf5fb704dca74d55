"""Rewrites the list by which languages are recognised, from the treebanks of some sheets.

python -m xling.experiments.papers.own.list_common_words workflow/collections/{ud,ud-wide}.tsv
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from xling.experiments.config import Config
from xling.experiments.data.locate import locate
from xling.experiments.data.sheet import read_collection
from xling.experiments.papers.own.setups.recognition import KNOWN_WORDS, common_words, language_of
from xling.experiments.tsv import tsv_text
from xling.files import write_text
from xling.treebank.reader import read_treebank


def _rows(sheet: str) -> Iterator[tuple[str, str]]:
    study, files = locate(read_collection(Path(sheet)), Config())
    for name, own in files.items():
        paths = [file.path for file in own if file.section == study.text_section(name)]
        words = common_words(read_treebank(paths, reading="text"))
        yield language_of(name), " ".join(sorted(words))


if __name__ == "__main__":
    rows = sorted(row for sheet in sys.argv[1:] for row in _rows(sheet))
    write_text(KNOWN_WORDS, tsv_text([("language", "hashes of its commonest words"), *rows]))
