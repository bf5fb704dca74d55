"""All that the live learner has learnt, and its file. The file is a cache: it can be rebuilt."""

import hashlib
from dataclasses import dataclass, field, replace

import numpy as np

from xling.archive import Archive, Array, load_archive, save_archive
from xling.errors import InputError
from xling.files import StrPath
from xling.learning.live.checked import CheckedSentences, Example
from xling.learning.live.first_tags import FirstTags
from xling.learning.live.rows import WordType, corpus_of
from xling.learning.live.tagger import LiveTagger
from xling.learning.tuner import Tuner
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.training.optimizer import Adam
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAG_COUNT

_KIND, _FORMAT = "live learner", 1


@dataclass(eq=False)
class State:
    """`tagged` is the text as the tagger saw it when `words_at_retagging` words were checked.

    `is_noisy` says whether the parser will meet predicted tags.
    """

    tuner: Tuner
    tagger: LiveTagger
    checked: CheckedSentences
    tagged: Corpus
    is_noisy: bool
    words_at_retagging: int = 0
    type_tags: dict[WordType, str] = field(default_factory=dict)


def _checksum(*arrays: Array) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()


def _checksum_of_model(model: NeuralModel) -> str:
    return _checksum(*(model.weights[name] for name in sorted(model.weights)))


def _in_folder(folder: str, arrays: dict[str, Array]) -> dict[str, Array]:
    return {f"{folder}/{name}": array for name, array in arrays.items()}


def _from_folder(folder: str, arrays: dict[str, Array]) -> dict[str, Array]:
    start = f"{folder}/"
    return {name.removeprefix(start): one for name, one in arrays.items() if name.startswith(start)}


def save_state(state: State, base: NeuralModel, path: StrPath) -> None:
    """Write the state of a learner that started from `base`."""
    tuner, tagger, examples = state.tuner, state.tagger, state.checked.values()
    first_feats, first_arrays = tagger.first.state()
    meta = {
        "base": _checksum_of_model(base),
        "text": _checksum(state.tagged.offsets, state.tagged.forms),
        "checked": [[key, example.rows] for key, example in state.checked.items()],
        "type_tags": [[*pair, tag] for pair, tag in state.type_tags.items()],
        "relations": tuner.relations,
        "steps": tuner.adam.steps,
        "first_feats": first_feats,
        "fills_feats": tagger.fills_feats,
        "is_noisy": state.is_noisy,
        "words_at_retagging": state.words_at_retagging,
    }
    rows = np.flatnonzero(tagger.weights.any(1))
    arrays = {
        "vocabulary": tuner.vocabulary,
        "tagger_rows": rows,
        "tagger_weights": tagger.weights[rows],
        "tagger_squares": tagger.squares,
        "text_tags": state.tagged.tags,
        "text_features": state.tagged.features,
        "guessed_tags": np.concatenate(
            [np.empty((0, TAG_COUNT), np.float32), *(one.tag_probabilities for one in examples)]
        ),
        "guessed_features": np.concatenate(
            [np.empty(0, np.int64), *(one.features for one in examples)]
        ),
    }
    arrays |= _in_folder("network", tuner.adam.states) | _in_folder("first", first_arrays)
    save_archive(path, _KIND, meta, arrays, version=_FORMAT)


def _state_in(archive: Archive, base: NeuralModel, fresh: State) -> State:
    _, meta, arrays = archive
    tuner = Tuner(base)
    tuner.adam = Adam(_from_folder("network", arrays), meta["steps"])
    tuner.relations, tuner.vocabulary = tuple(meta["relations"]), arrays["vocabulary"]

    checked, corpus = CheckedSentences(), corpus_of(rows for _, rows in meta["checked"])
    for index, ((key, rows), span) in enumerate(zip(meta["checked"], corpus.spans(), strict=True)):
        guesses = arrays["guessed_tags"][span], arrays["guessed_features"][span]
        checked.add(key, Example(rows, corpus.select([index]), *guesses))

    # The text now has the tags that were checked, so its first tags are no longer the same.
    first = FirstTags.from_state(meta["first_feats"], _from_folder("first", arrays))
    tagger = LiveTagger.untrained(first.over(fresh.tagger.first), meta["fills_feats"])
    tagger.weights[arrays["tagger_rows"]] = arrays["tagger_weights"]
    tagger = replace(tagger, squares=arrays["tagger_squares"], cells=tuple(sorted(checked.cells)))

    tagged = fresh.tagged
    if meta["text"] == _checksum(tagged.offsets, tagged.forms):
        tagged = replace(tagged, tags=arrays["text_tags"], features=arrays["text_features"])
    type_tags = {(form, gloss): tag for form, gloss, tag in meta["type_tags"]}
    return State(
        tuner, tagger, checked, tagged, meta["is_noisy"], meta["words_at_retagging"], type_tags
    )


def load_state(path: StrPath, base: NeuralModel, fresh: State) -> State | None:
    """The saved state, or None if there is no usable one for this `base`.

    `fresh` is the state of a new learner. Its `tagged` stays if the text's words have changed.
    """
    try:
        archive = load_archive(path, _KIND)
        if archive.meta["base"] == _checksum_of_model(base):
            return _state_in(archive, base, fresh)
    except (OSError, InputError, KeyError, TypeError, ValueError, IndexError):
        pass
    return None
