"""The live learner, which drafts each sentence and then learns its gold tree."""

from collections.abc import Iterator, Sequence

from xling.experiments.builtin.live.simulation import (
    Given,
    as_given,
    blocks_of,
    read_text,
    ways_given,
    write_errors,
)
from xling.files import StrPath
from xling.learning.live.drafter import Drafter
from xling.learning.live.learner import LiveLearner
from xling.parsers.neural.model import NeuralModel
from xling.tagging.missing_tags import TaggingAids
from xling.treebank.conll import DEPREL, HEAD, UPOS, Row, Sentence


def _drafted(drafter: Drafter, rows: list[Row]) -> list[Row]:
    draft = drafter.draft(rows)
    for row, *cells in zip(rows, draft.tags, map(str, draft.heads), draft.deprels, strict=True):
        row[UPOS], row[HEAD], row[DEPREL] = cells
    return rows


def first_sights(
    text: Sequence[Sentence], given: Given, model: NeuralModel, seed: int
) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each sentence's draft with no learning, and its draft after all those before it."""
    learner = LiveLearner((as_given(one, given) for one in text), TaggingAids(model), seed)
    unlearnt = learner.drafter
    for index, sentence in enumerate(text[: len(blocks_of(text))]):
        yield (
            _drafted(unlearnt, as_given(sentence, given)),
            _drafted(learner.drafter, as_given(sentence, given)),
        )
        learner.learn(str(index), sentence.words)


def measure_live_learning(treebank: StrPath, model: StrPath, seed: int, path: StrPath) -> None:
    """Write the errors of each sentence at first sight, with learning and without."""
    text, base, drafts = read_text(treebank), NeuralModel.load(model), {}
    for given in ways_given(text):
        unlearnt, learnt = zip(*first_sights(text, given, base, seed), strict=True)
        drafts[given, "No learning"] = dict(enumerate(unlearnt))
        drafts[given, "xling"] = dict(enumerate(learnt))
    write_errors(drafts, text, path)
