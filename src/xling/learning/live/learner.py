"""The live learner: a few small steps after each checked sentence, on it and on earlier ones."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice

import numpy as np

from xling.errors import XlingError
from xling.files import StrPath
from xling.learning.live.checked import CheckedSentences, Example
from xling.learning.live.drafter import Drafter
from xling.learning.live.first_tags import FirstTags
from xling.learning.live.rows import Rows, WordType, corpus_of, heads_of, with_type_tags
from xling.learning.live.state import State, load_state, save_state
from xling.learning.live.tagger import LiveTagger, lacks_features
from xling.learning.schedule import live_schedule
from xling.learning.tuner import SEEN_ENOUGH, Targets, Tuner
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.neural.training.forward import Inputs
from xling.parsers.neural.words import entry_keys
from xling.tagging.missing_tags import TaggingAids
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAG_COUNT

_STEPS, _REPLAYED_WORDS, _AVERAGE_SHARE = 4, 100, 0.1
# A long sentence gets fewer steps, so that its own words in all of them stay under this.
_MOST_OWN_WORDS = 240
# Many sentences at once are learnt in batches of this size, and in no more steps than this.
_BULK_WORDS, _MOST_BULK_STEPS = 250, 600
# The tagger takes them in this many rounds at most, and is tried on each before it learns it.
_MOST_ROUNDS = 100
_MOST_ONE_BY_ONE = 10
# With no more words left than this, forgetting a sentence starts again without it.
_MOST_RELEARNT = 100
# Where more of the text than this is untagged, half of the examples are under predicted tags.
_UNTAGGED_SHARE, _NOISY_SHARE = 0.1, 0.5
# The text is tagged again when the checked words have grown by this share of it, and by half.
_RETAGGING_SHARE = 0.01
_WORDS_TAGGED_AT_ONCE = 20_000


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
        self._base, self._seed, self._text = aids.model or NeuralModel.load(), seed, corpus_of(text)
        if not self._base.whole_word:
            raise XlingError("this model reads tags alone, so it cannot learn from corrections")
        keys = entry_keys(self._text, np.arange(self._text.words))
        keys, counts = np.unique(keys, return_counts=True)
        self._recurring = keys[counts >= SEEN_ENOUGH]
        tagger = LiveTagger.untrained(FirstTags.of(self._text, aids), lacks_features(self._text))
        is_noisy = np.count_nonzero(~self._text.tagged) > _UNTAGGED_SHARE * self._text.words
        self._state = State(
            Tuner(self._base), tagger, CheckedSentences(), self._text, bool(is_noisy)
        )
        self._retag()
        self._publish()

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
        if tags != self._state.type_tags:
            self._state.type_tags = dict(tags)
            self._take_statistics()
            self._publish()

    def save(self, path: StrPath) -> None:
        """Write all that has been learnt, atomically."""
        save_state(self._state, self._base, path)

    def restore(self, path: StrPath) -> bool:
        """Go on from what `save` wrote. If it is missing, damaged or another model's, say no."""
        if (state := load_state(path, self._base, self._state)) is None:
            return False
        is_same_text, self._state = state.tagged is not self._state.tagged, state
        if is_same_text:
            self._take_statistics()
        else:
            self._retag()
        self._publish()
        return True

    def _update(self, old_keys: list[str], sentences: Mapping[str, Rows]) -> None:
        """Replace the sentences under the `old_keys` by these."""
        checked = self._state.checked
        new = {
            key: own
            for key, rows in sentences.items()
            if (own := list(map(list, rows))) and (key not in checked or checked[key].rows != own)
        }
        gone = [key for key in old_keys if key in checked and (key in new or key not in sentences)]
        if not (new or gone):
            return
        for key in gone:
            checked.remove(key)
        if gone and checked.words <= _MOST_RELEARNT:
            new = {key: example.rows for key, example in checked.items()} | new
            self._start_again()
        elif not new:
            self._learn_together({}, _STEPS)
        if len(new) > _MOST_ONE_BY_ONE:
            self._learn_in_bulk(new)
        else:
            for key, rows in new.items():
                self._learn_together(
                    {key: rows}, min(math.ceil(_MOST_OWN_WORDS / len(rows)), _STEPS)
                )
        self._publish()

    def _start_again(self) -> None:
        state = self._state
        state.tuner, state.checked = Tuner(self._base), CheckedSentences()
        state.tagger = LiveTagger.untrained(state.tagger.first, state.tagger.fills_feats)
        if state.words_at_retagging:
            self._retag()

    def _rng(self) -> np.random.Generator:
        """It follows from the state, so that reopening changes nothing."""
        state = self._state
        return np.random.default_rng([self._seed, state.tuner.adam.steps, len(state.checked)])

    def _add(self, sentences: Mapping[str, Rows]) -> list[Example]:
        """Try the tagger on new sentences, and take them in."""
        state = self._state
        if not sentences:
            return []
        corpus = corpus_of(sentences.values())
        bare = with_type_tags(corpus.without_tags(), state.type_tags, np.ones(corpus.words, bool))
        tagging = state.tagger.tag(bare)
        features = tagging.applied_to(bare).features
        for index, (key, span) in enumerate(zip(sentences, corpus.spans(), strict=True)):
            guesses = tagging.probabilities[span], features[span]
            state.checked.add(key, Example(sentences[key], corpus.select([index]), *guesses))
        return [state.checked[key] for key in sentences]

    def _learn_together(self, sentences: Mapping[str, Rows], steps: int) -> None:
        """Take steps on these sentences, each time with other earlier ones."""
        new, rng = self._add(sentences), self._rng()
        batches = list(islice(self._state.checked.batches(new, _REPLAYED_WORDS, rng), steps))
        self._teach_tagger(batches, rng)
        self._prepare_parser()
        for batch in batches:
            self._teach_parser(batch, rng)

    def _learn_in_bulk(self, sentences: Mapping[str, Rows]) -> None:
        checked, keys = self._state.checked, list(sentences)
        size = math.ceil(len(keys) / _MOST_ROUNDS)
        for start in range(0, len(keys), size):
            new = self._add({key: sentences[key] for key in keys[start : start + size]})
            rng = self._rng()
            self._teach_tagger(islice(checked.batches(new, _REPLAYED_WORDS, rng), _STEPS), rng)
        self._prepare_parser()
        rng, steps = self._rng(), min(2 * len(keys), _MOST_BULK_STEPS)
        for batch in islice(checked.batches([], _BULK_WORDS, rng), steps):
            self._teach_parser(batch, rng)

    def _teach_tagger(self, batches: Iterable[list[Example]], rng: np.random.Generator) -> None:
        state = self._state
        corpora = (Corpus.concatenate([one.corpus for one in batch]) for batch in batches)
        state.tagger = state.tagger.after(corpora, state.checked.cells, rng)

    def _prepare_parser(self) -> None:
        """Give new words and subtypes their weights, and renew the statistics when that is due."""
        state, checked = self._state, self._state.checked
        growth = checked.words - state.words_at_retagging
        if growth >= max(state.words_at_retagging / 2, _RETAGGING_SHARE * self._text.words):
            self._retag()
        relations = (*self._base.relations, *sorted(checked.deprels.keys() - self._base.relations))
        state.tuner.set_relations(relations, np.array([checked.deprels[one] for one in relations]))
        keys, counts = (
            np.fromiter(one, np.int64) for one in (checked.entries, checked.entries.values())
        )
        state.tuner.set_vocabulary(keys[(counts >= SEEN_ENOUGH) | np.isin(keys, self._recurring)])
        self._reader = self._statistics.with_model(
            replace(self._base, vocabulary=state.tuner.vocabulary)
        )

    def _teach_parser(self, batch: list[Example], rng: np.random.Generator) -> None:
        state, reader = self._state, self._reader
        corpus = Corpus.concatenate([example.corpus for example in batch])
        noisy_sentences = rng.random(len(batch)) < _NOISY_SHARE * state.is_noisy
        is_noisy = np.repeat(noisy_sentences, corpus.lengths) | ~corpus.tagged
        guessed = np.concatenate([example.tag_probabilities for example in batch])
        tags = np.where(is_noisy[:, None], guessed, np.eye(TAG_COUNT)[corpus.tags])
        features = np.concatenate([example.features for example in batch])
        features = np.where(is_noisy, features, corpus.features)
        read = replace(corpus, tags=tags.argmax(1), features=features)
        words = reader.words(read, np.arange(read.words))
        inputs = Inputs(
            read.lengths, tags, reader.profile[None], reader.source_weights[None], words
        )
        heads = heads_of([row for example in batch for row in example.rows])
        labels = np.concatenate([example.labels(state.tuner.relations) for example in batch])
        targets = Targets(heads, labels, np.maximum(heads, 0))
        state.tuner.step(inputs, targets, live_schedule(state.checked.words), _AVERAGE_SHARE, rng)

    def _retag(self) -> None:
        """Tag the whole text by the newest tagger, for the parser's statistics."""
        state, text = self._state, self._text
        if text.words:
            count = min(math.ceil(text.words / _WORDS_TAGGED_AT_ONCE), len(text))
            parts = map(text.select, np.array_split(np.arange(len(text)), count))
            state.tagged = Corpus.concatenate(
                [state.tagger.tag(one).applied_to(one) for one in parts]
            )
        state.words_at_retagging = state.checked.words
        self._take_statistics()

    def _take_statistics(self) -> None:
        text = with_type_tags(self._state.tagged, self._state.type_tags, ~self._text.tagged)
        self._statistics = NeuralParser(text, self._base)

    def _publish(self) -> None:
        state = self._state
        model = state.tuner.model(live_schedule(state.checked.words), state.checked.label_uses)
        # Its rules are built here, so that no draft waits for them.
        assert model.guidelines is not None
        self.drafter = Drafter(self._statistics.with_model(model), state.tagger)
