"""Learning from simulated corrections: gold trees of a language's pool, scored on its test file."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from xling.archive import Array
from xling.evaluation.calibration import calibration_error
from xling.experiments.builtin.robustness import scores_of
from xling.experiments.lab import OpenLab
from xling.experiments.study import Study
from xling.files import StrPath, write_text
from xling.learning.corrections import Corrections
from xling.learning.schedule import schedule_for
from xling.learning.selection import choose_sentences
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.treebank.conll import DEPREL, DEPS, HEAD
from xling.treebank.corpus import Corpus
from xling.treebank.formats.registry import read_sentences
from xling.treebank.io.encodings import read_lines
from xling.treebank.tagsets.ud import relation_id

SIZES, PEER_SIZES, DRAWS = (1, 3, 10, 50, 100, 500), (10, 50, 100, 500), 3
WORDS_CORRECTED = 1000


def pool_targets(study: Study) -> list[str]:
    """The `report` targets that have a pool."""
    pooled = study.having("pool")
    return [c for c in study.targets if c in pooled and study.languages[c].group == "report"]


def curve_path(study: Study, target: str) -> Path:
    """A target's scores after learning."""
    return study.work / "learning" / f"{target}.json"


def peer_path(study: Study, target: str) -> Path:
    """UDPipe's scores on the same corrections."""
    return study.work / "learning" / f"{target}.udpipe.json"


def _scored(model: NeuralModel, gold: Corpus) -> dict[str, float]:
    text = gold.text()
    heads, labels, confidence = NeuralParser(text, model).annotate(text, confidence=True)
    assert confidence is not None
    error = calibration_error(confidence, heads == gold.heads)
    return scores_of(gold, heads, labels)._asdict() | {"calibration_error": error}


def _within_budget(pool: Corpus, order: Array) -> Array:
    return order[: max(np.count_nonzero(np.cumsum(pool.lengths[order]) <= WORDS_CORRECTED), 1)]


def measure_learning(study: Study, target: str, model: StrPath, path: StrPath) -> None:
    """Write the scores after each draw of each size, and after choosing with `suggest`."""

    from xling.learning.fine_tuning import fine_tune

    lab, base = OpenLab(study, target), NeuralModel.load(model)
    pool, gold = lab.gold("pool", "S"), lab.gold("test", "S")
    text = pool.text()

    def after(sentences: Array, draw: int) -> dict[str, float]:
        corrections = Corrections.of(pool.select(sentences))
        schedule = schedule_for(corrections.attached)
        learnt = fine_tune(base, corrections, text, schedule, seed=study.config.seed + draw)
        return _scored(learnt, gold) | {"words": corrections.attached}

    drafts = NeuralParser(text, base).annotate(text, confidence=True)
    suggested = np.array(choose_sentences(text, drafts, WORDS_CORRECTED, np.zeros(len(pool), bool)))
    rows: list[dict[str, Any]] = [{"corrected": "0", **_scored(base, gold), "words": 0}]
    for draw in range(DRAWS):
        order = np.random.default_rng([study.config.seed, draw]).permutation(len(pool))
        chosen = {str(size): order[:size] for size in SIZES}
        chosen["random"] = _within_budget(pool, order)
        chosen["suggested"] = _within_budget(pool, suggested)
        rows += [{"corrected": name, **after(own, draw)} for name, own in chosen.items()]
    write_text(path, json.dumps(rows))


def measure_peer(
    study: Study, target: str, test: StrPath, models: Mapping[int, StrPath], path: StrPath
) -> None:
    """Write the scores of UDPipe's parsers, given the test file's words, tags and features."""
    from xling.experiments.builtin.udpipe import parse_with_udpipe

    gold, sentences = OpenLab(study, target).gold("test", "S"), []
    for sentence in read_sentences(read_lines(test), str(test)):
        for row in sentence.words:
            row[HEAD] = row[DEPREL] = row[DEPS] = "_"
        sentences.append(sentence.serialize())
    rows = []
    for size, model in models.items():
        lines = parse_with_udpipe(model, "".join(sentences), tag=False).split("\n")
        words = [row for sentence in read_sentences(lines, "UDPipe") for row in sentence.words]
        heads = np.array([int(row[HEAD]) for row in words])
        labels = np.array([relation_id(row[DEPREL]) for row in words])
        rows.append({"corrected": str(size), **scores_of(gold, heads, labels)._asdict()})
    write_text(path, json.dumps(rows))
