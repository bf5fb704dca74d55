"""A study's parallel text: its tagged `parallel` sections, and its plain `bitext` once tagged."""

from pathlib import Path

from xling.archive import load_archive
from xling.errors import XlingError
from xling.experiments.lab import Lab
from xling.experiments.papers.mcdonald.parsers import pivot_of
from xling.experiments.study import Study
from xling.transfer.bitext import Pairs, Side, pair_lines
from xling.treebank.corpus import Corpus

# The files in the folder of one side of a bitext.
TEXT, LINES, CHECKSUMS = "text.npz", "lines.npz", "checksums.json"
# The language's `parallel` section under the tags that the bitext's tagger gives it.
RETAGGED = "retagged.npz"


def parallel_sections(lab: Lab) -> tuple[Corpus, Corpus]:
    """The pivot's and the target's `parallel` section, without trees."""
    pivot = pivot_of(lab.study)
    source, target = lab.parallel_text(pivot), lab.parallel_text(lab.target)
    if len(source) != len(target):
        raise XlingError(
            f"the parallel text has {len(source)} sentences in {pivot} "
            f"but {len(target)} in {lab.target}"
        )
    return source, target


def bitext_folders(study: Study, target: str) -> list[Path]:
    """The pivot's and the target's side, or nothing if the target has no bitext."""
    if target not in study.having("bitext") or not study.resolve([study.config.projection.pivot]):
        return []
    pivot = pivot_of(study)
    for section in (f"bitext-{target}", "bitext"):
        if target != pivot and pivot in study.having(section):
            return [study.bitext_path(pivot, section), study.bitext_path(target, "bitext")]
    return []


def _load_side(folder: Path) -> Side:
    _, meta, arrays = load_archive(folder / LINES, "lines")
    return Side(meta["name"], arrays["lengths"], Corpus.load(folder / TEXT))


def load_pairs(study: Study, target: str) -> Pairs:
    """The pairs of a target's bitext that are fit to learn from."""
    return pair_lines(*map(_load_side, bitext_folders(study, target)))
