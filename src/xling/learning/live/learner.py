"""The live learner: a few small steps after each checked sentence, on it and on earlier ones."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from xling.errors import XlingError
from xling.files import StrPath
from xling.learning.live.batches import corpus_in, draw, inputs_of, targets_of
from xling.learning.live.checked import CheckedSentences, Example
from xling.learning.live.drafter import Drafter
from xling.learning.live.first_tags import FirstTags, unknown_tags_of
from xling.learning.live.rows import Rows, WordType, corpus_of, with_type_tags
from xling.learning.live.state import State, load_state, save_state
from xling.learning.live.statistics import Statistics
from xling.learning.live.tagger import LiveTagger, lacks_features
from xling.learning.schedule import live_schedule, live_steps
from xling.learning.tuner import SEEN_ENOUGH, Tuner
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.words import entry_keys
from xling.pausing import give_way
from xling.tagging.missing_tags import TaggingAids

_REPLAYED_WORDS, _AVERAGE_SHARE = 100, 0.1
_TAGGER_STEPS = 2
# More new sentences than this are learnt in bulk. That takes a bounded number of steps, and the
# tagger takes them in a bounded number of rounds, in which it is tried on each before it learns it.
_MOST_ONE_BY_ONE, _MOST_BULK_STEPS, _MOST_ROUNDS = 10, 600, 100
# With no more words left than this, forgetting a sentence starts again without it.
_MOST_RELEARNT = 100
# Where more of the text than this is untagged, half of the examples are under predicted tags.
_UNTAGGED_SHARE, _NOISY_SHARE = 0.1, 0.5


class LiveLearner:
    """A parser and a tagger for one text, which learn from its sentences as they are checked.

    Sentences are lists of CoNLL-U word rows, where `_` is a missing cell. Only one thread at a
    time may call the methods. Any thread may use `drafter`, which each of them replaces.
    """

    def __init__(
        self, text: Iterable[Rows], aids: TaggingAids | None = None, seed: int = 1
    ) -> None:
        """Learning starts from the model of the `aids`, or else from the built-in one."""
        aids = aids or TaggingAids()
        self._base = aids.model or NeuralModel.load()
        if not self._base.whole_word:
            raise XlingError("this model reads tags alone, so it cannot learn from corrections")
        text = list(text)
        corpus = corpus_of(text)
        keys, counts = np.unique(entry_keys(corpus, np.arange(corpus.words)), return_counts=True)
        self._text, self._recurring, self._seed = corpus, keys[counts >= SEEN_ENOUGH], seed
        first = FirstTags.of(corpus, aids, unknown_tags_of(text))
        tagger = LiveTagger.untrained(first, lacks_features(corpus))
        statistics = Statistics(self._base, corpus, ~corpus.tagged).retagged(corpus, tagger, 0)
        is_untagged = np.count_nonzero(~corpus.tagged) > _UNTAGGED_SHARE * corpus.words
        noisy_share = _NOISY_SHARE if is_untagged else 0.0
        self._state = State(Tuner(self._base), tagger, CheckedSentences(), statistics, noisy_share)
        self.drafter = self._newest_drafter()

    def learn(self, key: str, rows: Rows) -> None:
        """Learn a checked sentence, in place of any earlier one under this key."""
        self._update([key], {key: rows})

    def forget(self, key: str) -> None:
        """Stop learning from a sentence. Its subtypes go at once, and the rest of it fades."""
        self._update([key], {})

    def catch_up(self, checked: Mapping[str, Rows]) -> None:
        """Come to know just these sentences, in bounded time however many are new."""
        self._update([*self._state.checked], checked)

    def fix_tags(self, tags: Mapping[WordType, str]) -> None:
        """Take these as the tags of all untagged words of their types, in place of earlier ones."""
        if tags != self._state.statistics.type_tags:
            self._state.statistics = replace(self._state.statistics, type_tags=dict(tags))
            self.drafter = self._newest_drafter()

    def save(self, path: StrPath) -> None:
        """Write all that has been learnt, atomically."""
        save_state(self._state, path)

    def restore(self, path: StrPath) -> bool:
        """Go on from what `save` wrote. If it is missing, damaged or another model's, say no."""
        if (state := load_state(path, self._base, self._text, self._state.tagger.first)) is None:
            return False
        self._state = state
        self.drafter = self._newest_drafter()
        return True

    def _newest_drafter(self) -> Drafter:
        state = self._state
        give_way()
        model = state.tuner.model(live_schedule(state.checked.words), state.checked.label_uses)
        give_way()
        parser = state.statistics.parser.with_model(model)
        return Drafter(parser, state.tagger, state.checked.label_memory)

    def _update(self, old_keys: list[str], sentences: Mapping[str, Rows]) -> None:
        """Replace the sentences under the `old_keys` by these."""
        checked = self._state.checked
        copies = {key: [list(row) for row in rows] for key, rows in sentences.items() if rows}
        gone = [key for key in old_keys if key in checked and checked[key].rows != copies.get(key)]
        for key in gone:
            checked.remove(key)
        new: dict[str, Rows] = {key: rows for key, rows in copies.items() if key not in checked}
        if not (new or gone):
            return
        if gone and checked.words <= _MOST_RELEARNT:
            new = {key: example.rows for key, example in checked.items()} | new
            self._start_again()
        elif not new:
            self._learn_few({})
        if len(new) > _MOST_ONE_BY_ONE:
            self._learn_in_bulk(new)
        else:
            for key, rows in new.items():
                self._learn_few({key: rows})
        self.drafter = self._newest_drafter()

    def _start_again(self) -> None:
        state = self._state
        state.tuner, state.checked = Tuner(self._base), CheckedSentences()
        state.tagger = LiveTagger.untrained(state.tagger.first, state.tagger.fills_feats)
        if state.statistics.checked_words:
            state.statistics = state.statistics.retagged(self._text, state.tagger, 0)

    def _rng(self) -> np.random.Generator:
        """It follows from the state, so that reopening changes nothing."""
        state = self._state
        return np.random.default_rng([self._seed, state.tuner.adam.steps, len(state.checked)])

    def _learn_few(self, sentences: Mapping[str, Rows]) -> None:
        """Take a few steps on these sentences, each time beside other earlier ones."""
        earlier, rng = list(self._state.checked.values()), self._rng()
        new = self._teach_tagger(sentences, rng)
        steps = live_steps(sum(map(len, sentences.values())))
        self._teach_parser([new + draw(earlier, _REPLAYED_WORDS, rng) for _ in range(steps)], rng)

    def _learn_in_bulk(self, sentences: Mapping[str, Rows]) -> None:
        keys, new, rng = list(sentences), [], self._rng()
        size = math.ceil(len(keys) / _MOST_ROUNDS)
        for start in range(0, len(keys), size):
            some = {key: sentences[key] for key in keys[start : start + size]}
            new += self._teach_tagger(some, rng)
        everything = list(self._state.checked.values())
        steps = min(sum(live_steps(len(rows)) for rows in sentences.values()), _MOST_BULK_STEPS)
        batches = [
            draw(new, _REPLAYED_WORDS, rng) + draw(everything, _REPLAYED_WORDS, rng)
            for _ in range(steps)
        ]
        self._teach_parser(batches, rng)

    def _teach_tagger(
        self, sentences: Mapping[str, Rows], rng: np.random.Generator
    ) -> list[Example]:
        """Try the tagger on new sentences, take them in as checked, and let it learn them."""
        state, corpus = self._state, corpus_of(sentences.values())
        earlier = list(state.checked.values())
        bare = corpus.without_tags()
        bare = with_type_tags(bare, state.statistics.type_tags, ~bare.tagged)
        tagging = state.tagger.tag(bare)
        features = tagging.applied_to(bare).features
        new = state.checked.add(sentences, corpus, tagging.probabilities, features)
        batches = [new + draw(earlier, _REPLAYED_WORDS, rng) for _ in range(_TAGGER_STEPS)]
        state.tagger = state.tagger.after(
            map(corpus_in, filter(None, batches)), state.checked.cells, rng
        )
        return new

    def _teach_parser(self, batches: Sequence[list[Example]], rng: np.random.Generator) -> None:
        """Renew the statistics if that is due, give new words and subtypes weights, and step."""
        state, checked, tuner = self._state, self._state.checked, self._state.tuner
        if state.statistics.is_stale(checked.words):
            state.statistics = state.statistics.retagged(self._text, state.tagger, checked.words)
        give_way()
        tuner.set_relations(*checked.relations(self._base.relations))
        tuner.set_vocabulary(checked.vocabulary(self._recurring))
        give_way()
        parser = state.statistics.parser.with_model(
            replace(self._base, vocabulary=tuner.vocabulary)
        )
        schedule = live_schedule(checked.words)
        for batch in filter(None, batches):
            give_way()
            inputs = inputs_of(batch, parser, state.noisy_share, rng)
            tuner.step(inputs, targets_of(batch, tuner.relations), schedule, _AVERAGE_SHARE, rng)
