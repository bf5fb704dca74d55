"""Scoring a target's parses against its gold trees."""

import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from xling.archive import Archive, Array, load_archive, save_archive
from xling.evaluation.attachment import METRICS, by_sentence, percent, scored_words
from xling.evaluation.significance import resample
from xling.experiments.study import Study, Variant, section_in, variant_of
from xling.experiments.tsv import tsv_text
from xling.files import StrPath, write_text
from xling.treebank.corpus import Corpus

_HEADER = tsv_text([["target", "group", "setup", "words", "correct", *METRICS]])


def _gold(study: Study, target: str, variant: Variant) -> Corpus:
    return Corpus.load(study.treebank_path(target, section_in(variant), variant))


def _score_variant(
    study: Study, target: str, gold: Corpus, parses: dict[str, Array]
) -> tuple[dict[str, list[float]], dict[str, Array]]:
    """Each setup's words, correct words and metrics; and its marks and bootstrap scores."""
    counted, scores, arrays = scored_words(gold), {}, {}
    by_metric: dict[str, list[Array]] = {metric: [] for metric in METRICS}
    for name, heads in parses.items():
        correct = (heads == gold.heads).mean(0)
        scores[name] = [gold.words, correct.sum(), *(percent(correct, counted[m]) for m in METRICS)]
        arrays[f"right.{name}"] = np.packbits(correct > 0.5)
        for metric in METRICS:
            by_metric[metric].append(by_sentence(gold, correct * counted[metric]))
    resampled = []
    for metric in METRICS:
        rng = np.random.default_rng([study.config.seed, zlib.crc32(target.encode())])
        counts, totals = np.stack(by_metric[metric]), by_sentence(gold, counted[metric])
        resampled.append(resample(counts, totals, study.config.significance.resamples, rng))
    for name, samples in zip(parses, np.stack(resampled, 1), strict=True):
        arrays[f"resampled.{name}"] = samples.astype(np.float32)
    return scores, arrays


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.2f}"


def _score(study: Study, target: str, families: Sequence[str]) -> tuple[str, Archive]:
    """The target's rows of the score table, and its marks."""
    files = {name: load_archive(study.parses_path(name, target), "parses") for name in families}
    parses = {name: heads for file in files.values() for name, heads in file.arrays.items()}
    scores: dict[str, list[float]] = {}
    arrays: dict[str, Array] = {}
    for variant in sorted({variant_of(name) for name in parses}):
        own = {name: heads for name, heads in parses.items() if variant_of(name) == variant}
        new_scores, new_arrays = _score_variant(study, target, _gold(study, target, variant), own)
        scores |= new_scores
        arrays |= new_arrays

    unlisted = {name for file in files.values() for name in file.meta["unlisted"]}
    group = "artificial" if study.artificial else study.languages[target].group
    rows = []
    for name in parses:
        if name not in unlisted:
            words, correct, *metrics = scores[name]
            counts = [str(words), _number(correct).removesuffix(".00")]
            rows.append([target, group, name, *counts, *map(_number, metrics)])
    meta = {
        "scores": {name: values[2:] for name, values in scores.items()},
        "measured": {name: file.meta["measured"] for name, file in files.items()},
    }
    return tsv_text(rows), Archive("marks", meta, arrays)


def score_target(study: Study, target: str, families: Sequence[str], path: StrPath) -> None:
    """Write the target's table, and the marks that significance tests start from."""
    rows, marks = _score(study, target, families)
    save_archive(study.marks_path(target), *marks)
    write_text(path, _HEADER + rows)


def score_family(study: Study, family: str, targets: Iterable[str], path: StrPath) -> None:
    """Write the table of one family's setups."""
    write_text(path, _HEADER + "".join(_score(study, target, [family])[0] for target in targets))


def join_tables(tables: Iterable[StrPath], path: StrPath) -> None:
    """Write the targets' tables as one."""
    bodies = (Path(table).read_text("utf-8").removeprefix(_HEADER) for table in tables)
    write_text(path, _HEADER + "".join(bodies))
