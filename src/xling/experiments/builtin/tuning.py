"""What is chosen or compared on the `tune` languages: the temperature and the ablations."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from xling.archive import Array
from xling.decoding.constraints import FREE
from xling.decoding.mst import maximum_spanning_tree
from xling.errors import XlingError
from xling.evaluation.attachment import uas
from xling.evaluation.temperature import best_temperature
from xling.experiments.builtin.robustness import score_text, with_wrong_tags
from xling.experiments.builtin.training import ABLATIONS, OTHER_SEED, REFERENCE
from xling.experiments.lab import OpenLab
from xling.experiments.study import Study
from xling.experiments.tsv import tsv_text
from xling.files import StrPath, write_text
from xling.learning.corrections import Corrections
from xling.learning.schedule import schedule_for
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.network import LOG_LENGTHS
from xling.parsers.neural.parser import NeuralParser
from xling.treebank.corpus import Corpus

LICENCE = "CC-BY-SA-4.0"
_SENTENCES = 600
# Both were chosen on `tune`.
_TRUST_IN_LANGUAGE, _LENGTH_PENALTY = 0.7, 0.35
_SURE, _SELF_TRAINED_SENTENCES, _SELF_TRAINED_EPOCHS = 0.7, 300, 2


def _tune_treebanks(study: Study) -> list[Corpus]:
    codes = [code for code in study.scorable if study.languages[code].group == "tune"]
    if not codes:
        raise XlingError("tuning the parser needs a target in the `tune` group")
    return [OpenLab(study, code).gold("test", "S") for code in codes]


def for_unseen_languages(model: NeuralModel) -> NeuralModel:
    """The network, less sure what kind of language it has met, and fonder of short arcs."""
    changed = {
        "language_in.weight": _TRUST_IN_LANGUAGE * model.weights["language_in.weight"],
        "distance.bias": model.weights["distance.bias"] - _LENGTH_PENALTY * LOG_LENGTHS,
    }
    halved = {name: value.astype(np.float16) for name, value in changed.items()}
    return replace(model, weights=model.weights | halved)


def calibrate_parser(study: Study, network: StrPath, path: StrPath) -> None:
    """Write the network as set for unseen languages, with its temperature and provenance."""
    model = for_unseen_languages(NeuralModel.load(network))
    cases = (
        (NeuralParser(gold.text(), model), gold.first(_SENTENCES))
        for gold in _tune_treebanks(study)
    )
    provenance = {"collection": study.name}
    if study.name == "ud-wide":
        provenance["licence"] = LICENCE
    replace(model, temperature=best_temperature(cases), provenance=provenance).save(path)


def _self_trained(model: NeuralModel, text: Corpus) -> NeuralModel:
    """The network after learning its own surer arcs."""
    from xling.learning.fine_tuning import fine_tune

    part = text.first(_SELF_TRAINED_SENTENCES)
    heads, labels, confidence = NeuralParser(text, model).annotate(part, confidence=True)
    assert confidence is not None
    drafts = Corrections(part, np.where(confidence > _SURE, heads, FREE), labels.astype(np.int64))
    schedule = replace(
        schedule_for(drafts.attached), epochs=_SELF_TRAINED_EPOCHS, learning_rate=5e-4
    )
    return fine_tune(model, drafts, text, schedule)


def _summed_heads(text: Corpus, *models: NeuralModel) -> Array:
    """The best trees under the sum of the scores. Punctuation stays where it falls."""
    heads = np.empty(text.words, np.int32)
    for batch in zip(
        *(NeuralParser(text, model).arc_scores(text) for model in models), strict=True
    ):
        heads[batch[0][0]] = maximum_spanning_tree(np.sum([scores for _, scores in batch], axis=0))
    return heads


def _ablate(
    gold: Corpus, models: Mapping[str, NeuralModel], seed: int
) -> Iterator[tuple[str, list[float]]]:
    text, reference, nothing = gold.text(), models[REFERENCE], float("nan")
    for name, (label, _) in ABLATIONS.items():
        noisy = with_wrong_tags(models[name], gold, seed)["10%"]
        yield label, [*score_text(models[name], text, gold), noisy.las]
    yield (
        "Set for unseen languages",
        [*score_text(for_unseen_languages(reference), text, gold), nothing],
    )
    unruled = replace(reference, recipe=reference.recipe | {"whole_word": False})
    yield "Decoding without the guidelines", [*score_text(unruled, text, gold), nothing]
    self_trained = _self_trained(reference, text)
    yield "Self-training on the input", [*score_text(self_trained, text, gold), nothing]
    both = _summed_heads(text, reference, models[OTHER_SEED])
    yield "Ensemble of both seeds", [uas(gold, both), nothing, nothing]


def write_ablations(study: Study, paths: Mapping[str, StrPath], table: StrPath) -> None:
    """Write each variant's mean scores over the `tune` languages."""
    models = {name: NeuralModel.load(path) for name, path in paths.items()}
    found = [dict(_ablate(gold, models, study.config.seed)) for gold in _tune_treebanks(study)]
    rows = [["Variant", "UAS", "LAS", "LAS, 10% of tags wrong"]]
    for label in found[0]:
        means = np.mean([scores[label] for scores in found], axis=0)
        rows.append([label, *("" if np.isnan(mean) else f"{mean:.2f}" for mean in means)])
    write_text(table, tsv_text(rows))
