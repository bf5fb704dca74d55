"""All that the live learner has learnt, and its file. The file is a cache: it can be rebuilt."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from xling.archive import Archive, Array, load_archive, save_archive
from xling.errors import InputError
from xling.files import StrPath
from xling.learning.live.checked import CheckedSentences
from xling.learning.live.first_tags import FirstTags
from xling.learning.live.rows import corpus_of
from xling.learning.live.statistics import Statistics
from xling.learning.live.tagger import LiveTagger, Parameters
from xling.learning.tuner import Tuner
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.training.optimizer import Adam
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAG_COUNT

_KIND, _FORMAT = "live learner", 1


@dataclass(eq=False)
class State:
    """`noisy_share` of the parser's training examples are under predicted tags."""

    tuner: Tuner
    tagger: LiveTagger
    checked: CheckedSentences
    statistics: Statistics
    noisy_share: float


def _checksum(*arrays: Array) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()


def _checksum_of_model(model: NeuralModel) -> str:
    return _checksum(*(model.weights[name] for name in sorted(model.weights)))


def _in_folder(folder: str, arrays: dict[str, Array]) -> dict[str, Array]:
    return {f"{folder}/{name}": array for name, array in arrays.items()}


def _from_folder(folder: str, arrays: dict[str, Array]) -> dict[str, Array]:
    start = f"{folder}/"
    return {name.removeprefix(start): one for name, one in arrays.items() if name.startswith(start)}


def save_state(state: State, path: StrPath) -> None:
    """Write the state atomically."""
    statistics, text = state.statistics, state.statistics.tagged
    tuner, tagger, examples = state.tuner, state.tagger, state.checked.values()
    first_feats, first_arrays = tagger.first.state()
    meta = {
        "base": _checksum_of_model(statistics.base),
        "text": _checksum(text.offsets, text.forms),
        "checked": [[key, example.rows] for key, example in state.checked.items()],
        "type_tags": [[*pair, tag] for pair, tag in statistics.type_tags.items()],
        "relations": tuner.relations,
        "steps": tuner.adam.steps,
        "first_feats": first_feats,
        "fills_feats": tagger.fills_feats,
        "noisy_share": state.noisy_share,
        "checked_words": statistics.checked_words,
    }
    arrays = {
        "vocabulary": tuner.vocabulary,
        "text_tags": text.tags,
        "text_features": text.features,
        "were_missing": statistics.were_missing,
        "guessed_tags": np.concatenate(
            [np.empty((0, TAG_COUNT), np.float32), *(one.tag_probabilities for one in examples)]
        ),
        "guessed_features": np.concatenate(
            [np.empty(0, np.int64), *(one.features for one in examples)]
        ),
    }
    arrays |= _in_folder("network", tuner.adam.states) | _in_folder("first", first_arrays)
    arrays |= _in_folder("tagger", tagger.parameters._asdict())
    save_archive(path, _KIND, meta, arrays, version=_FORMAT)


def _state_in(archive: Archive, base: NeuralModel, text: Corpus, first: FirstTags) -> State:
    _, meta, arrays = archive
    tuner = Tuner(base)
    tuner.adam = Adam(_from_folder("network", arrays), meta["steps"])
    tuner.relations, tuner.vocabulary = tuple(meta["relations"]), arrays["vocabulary"]

    checked, sentences = CheckedSentences(), dict(meta["checked"])
    guesses = arrays["guessed_tags"], arrays["guessed_features"]
    checked.add(sentences, corpus_of(sentences.values()), *guesses)

    # The text has the checked tags by now, so its first tags are not those that were learnt on.
    first = FirstTags.from_state(meta["first_feats"], _from_folder("first", arrays)).over(first)
    parameters = Parameters(**_from_folder("tagger", arrays))
    tagger = LiveTagger(first, meta["fills_feats"], parameters, tuple(sorted(checked.cells)))

    type_tags = {(form, gloss): tag for form, gloss, tag in meta["type_tags"]}
    statistics = Statistics(base, text, arrays["were_missing"], meta["checked_words"], type_tags)
    if meta["text"] == _checksum(text.offsets, text.forms):
        tagged = replace(text.with_tags(arrays["text_tags"]), features=arrays["text_features"])
        statistics = replace(statistics, tagged=tagged)
    else:
        statistics = statistics.retagged(text, tagger, checked.words)
    return State(tuner, tagger, checked, statistics, meta["noisy_share"])


def load_state(path: StrPath, base: NeuralModel, text: Corpus, first: FirstTags) -> State | None:
    """The saved state, for the text as it now is; or None if there is no usable one for `base`."""
    with suppress(OSError, InputError, KeyError, TypeError, ValueError, IndexError):
        archive = load_archive(path, _KIND)
        if archive.meta["base"] == _checksum_of_model(base):
            return _state_in(archive, base, text, first)
    return None
