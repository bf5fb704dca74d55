"""The experiment's parses, scored without punctuation as in the paper."""

import zlib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from xling.archive import Array, load_archive
from xling.evaluation.attachment import by_sentence, scored_words
from xling.evaluation.significance import interval, resample
from xling.experiments.lab import load_treebank
from xling.experiments.papers.mcdonald.ratio.layout import ORIGINS, parses_path, ratio_targets
from xling.experiments.papers.mcdonald.ratio.project_by_ratio import scored_sections
from xling.experiments.study import PARALLEL_TREES, Study

PAPERS_RATIO = 100
SECTION_LABELS = {"test": "Test section", PARALLEL_TREES: "Parallel treebank"}


class Scores(NamedTuple):
    """One setup's UAS in each draw, and the mean of the draws on each resample of the sentences."""

    draws: Array
    resampled: Array


# By section, target and setup.
BySection = Mapping[str, Mapping[str, Mapping[str, Scores]]]


class Difference(NamedTuple):
    """A difference in UAS `[target, draw]`, and the interval of its mean over sentences."""

    values: Array
    low: float
    high: float


def setup_name(origin: str, stage: object) -> str:
    """As the paper names it: `en-dir`, `en-seed`, and for a ratio `en-proj-100`."""
    return f"{origin}-{stage}" if stage in ("dir", "seed") else f"{origin}-proj-{stage}"


def _score(study: Study, target: str, section: str) -> Iterator[tuple[str, Scores]]:
    gold, config = load_treebank(study, target, section, "S"), study.config
    counted = scored_words(gold)["uas_nopunct"]
    totals = by_sentence(gold, counted)
    for origin in ORIGINS:
        for name, heads in load_archive(parses_path(study, target, origin)).arrays.items():
            own_section, stage = name.split(".")
            if own_section != section:
                continue
            correct = by_sentence(gold, (heads == gold.heads) & counted)
            draws = np.resize(100 * correct.sum(1) / totals.sum(), config.projection_ratio.draws)
            # Every setup gets the same resamples, which makes their differences paired.
            rng = np.random.default_rng([config.seed, zlib.crc32(target.encode())])
            samples = resample(correct.mean(0)[None], totals, config.significance.resamples, rng)
            yield setup_name(origin, stage), Scores(draws, samples[0])


def score_all(study: Study) -> BySection:
    """The scores of every target with a bitext."""
    scores: dict[str, dict[str, dict[str, Scores]]] = {}
    for target in ratio_targets(study):
        for section in scored_sections(study, target):
            scores.setdefault(section, {})[target] = dict(_score(study, target, section))
    return scores


def difference(
    by_target: Mapping[str, Mapping[str, Scores]], better: str, worse: str, level: float
) -> Difference:
    """How far one setup is above another on one section."""
    values = [own[better].draws - own[worse].draws for own in by_target.values()]
    samples = [own[better].resampled - own[worse].resampled for own in by_target.values()]
    return Difference(np.array(values), *interval(np.mean(samples, 0), level))
