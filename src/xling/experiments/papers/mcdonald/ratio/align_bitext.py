"""Drawing a target's pairs, parsing the pivot's side, and aligning them at each ratio."""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import XlingError
from xling.experiments.lab import Lab
from xling.experiments.papers.mcdonald.parallel_text import load_pairs
from xling.experiments.papers.mcdonald.parsers import pivot_parser
from xling.experiments.papers.mcdonald.ratio.layout import aligned_path, ratios_of
from xling.experiments.study import Study
from xling.files import atomic_folder
from xling.transfer.alignment import align
from xling.transfer.projection import ParallelText
from xling.treebank.corpus import Corpus


@dataclass(frozen=True)
class Aligned:
    """Pairs in random order. A ratio takes the first `ratio * seed_sentences`, with its own links.

    `kept` and `skipped` count the pairs of the whole bitext.
    """

    source: Corpus
    target: Corpus
    links: dict[str, Array]
    seed_sentences: int
    kept: int
    skipped: dict[str, int]

    @classmethod
    def load(cls, study: Study, target: str) -> "Aligned":
        """Read what `align_bitext` wrote."""
        folder = aligned_path(study, target)
        _, counts, links = load_archive(folder / "links.npz", "links")
        sides = Corpus.load(folder / "source.npz"), Corpus.load(folder / "target.npz")
        return cls(*sides, links, **counts)

    def draw(self, lab: Lab, number: int, ratio: int) -> tuple[Corpus, ParallelText]:
        """One draw's seed text, which is the same at every ratio, and its order of the pairs."""
        rng, text = np.random.default_rng([lab.config.seed, number]), lab.training_text
        seed_text = text.select(rng.permutation(len(text))[: self.seed_sentences])
        order = rng.permutation(ratio * self.seed_sentences)
        links = self.links[str(ratio)][self.target.word_indices(order)]
        return seed_text, ParallelText(self.source.select(order), self.target.select(order), links)


def align_bitext(study: Study, target: str) -> None:
    """Write the pairs. The seed text is as large as the highest ratio allows."""
    lab, ratios, pairs = Lab(study, target), ratios_of(study), load_pairs(study, target)
    kept = len(pairs.target)
    if not (seed_sentences := min(len(lab.training_text), kept // ratios[-1])):
        raise XlingError(f"{target} has {kept} pairs of lines, too few for a ratio of {ratios[-1]}")
    order = np.random.default_rng(study.config.seed).permutation(kept)
    source, text = (side.select(order[: ratios[-1] * seed_sentences]) for side in pairs[:2])
    links = {}
    for ratio in ratios:
        count, iterations = ratio * seed_sentences, study.config.projection.alignment_iterations
        links[str(ratio)] = align(source.first(count), text.first(count), iterations)
    heads = lab.shared_parser(pivot_parser(study)).parse(source)
    counts = {"seed_sentences": seed_sentences, "kept": kept, "skipped": pairs.skipped}
    with atomic_folder(aligned_path(study, target)) as folder:
        source.with_heads(heads).save(folder / "source.npz")
        text.save(folder / "target.npz")
        save_archive(folder / "links.npz", "links", counts, links)
