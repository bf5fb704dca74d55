"""Training the tagger of glosses. Its settings were chosen on `tune` and on left-out sources."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.experiments.builtin.glosses.dictionaries import (
    build_dictionary,
    treebank_counts,
    wordnet_counts,
    wordnet_folder,
)
from xling.experiments.builtin.glosses.fitting import Examples, Penalties, fit
from xling.files import StrPath
from xling.tagging.glosses.context import Context
from xling.tagging.glosses.dictionary import GLOSS_LANGUAGES, Dictionary, recognise_language
from xling.tagging.glosses.entries import KINDS, Entries
from xling.tagging.glosses.log_linear import LogLinear, softmax, sum_by
from xling.tagging.glosses.tagger import GlossTagger
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import PUNCT, TAG_COUNT, X

FOLDS = 4
_MOST_WORDS = 12_000
# An entry counts for this power of its frequency, and a treebank for at most so many words.
_FREQUENCY_POWER, _TREEBANK_WEIGHT = 0.5, 2000
_UNGLOSSED_SHARE = 0.3
_ENTRY_PENALTIES = Penalties(numbers=30.0, indicators=2.0, own=1.0)
_CONTEXT_PENALTIES = Penalties(numbers=500.0, indicators=1e6, own=10.0)
_ITERATIONS = 50
_WORDS_A_TEXT = 1500
_UNTAGGED_LENGTHS, _PARTLY_ANNOTATED_LENGTH = (6000, 2000, 300), 3000


def _excerpt(treebank: Corpus, words: int, rng: np.random.Generator) -> Corpus:
    """A run of sentences with about so many words."""
    start = rng.integers(max(treebank.words - words, 0) + 1)
    first, last = np.searchsorted(treebank.offsets, [start, start + words], "right") - 1
    return treebank.select(np.arange(first, max(last, first + 1)))


def _partly_glossed(text: Corpus, rng: np.random.Generator) -> Corpus:
    """The text without the glosses of some word types and of some sentences."""
    types = rng.random(len(text.folded.values)) < _UNGLOSSED_SHARE / 2
    sentences = rng.random(len(text)) < _UNGLOSSED_SHARE
    hidden = types[text.folded.ids] | np.repeat(sentences, text.lengths)
    nothing = Strings(np.zeros(text.words, np.int32), [""])
    return replace(text, glosses=text.glosses.replaced(hidden, nothing))


def _right_tags(text: Corpus) -> Array:
    """One `[word, tag]` for each word's tag. X is never learnt, and PUNCT comes by rule."""
    is_learnt = ~np.isin(text.tags, (X, PUNCT))
    return np.eye(TAG_COUNT, dtype=np.float32)[text.tags] * is_learnt[:, None]


def _weight(treebank: Corpus) -> float:
    return min(1.0, (treebank.words / _TREEBANK_WEIGHT) ** 0.5)


class _Source(NamedTuple):
    """A glossed treebank, its gloss language, and its entries with and without a dictionary."""

    treebank: Corpus
    language: str
    with_words: Examples
    without_words: Examples

    @classmethod
    def of(
        cls,
        number: int,
        treebank: Corpus,
        dictionaries: Mapping[str, Dictionary],
        rng: np.random.Generator,
    ) -> "_Source":
        text = _excerpt(treebank, _MOST_WORDS, rng)
        language = recognise_language(text.glosses, dictionaries)
        entries = Entries(
            Corpus.concatenate([text, _partly_glossed(_excerpt(text, _TREEBANK_WEIGHT, rng), rng)])
        )
        targets = sum_by(entries.of_word, _right_tags(entries.text), len(entries))
        targets *= (entries.counts ** (_FREQUENCY_POWER - 1) * ~entries.is_mark)[:, None]
        targets *= _TREEBANK_WEIGHT * _weight(treebank) / targets.sum()
        inputs = (entries.inputs(dictionaries.get(language)), entries.inputs(None))
        return cls(treebank, language, *(Examples(one, targets, number) for one in inputs))


def commonest_entries(text: Corpus, count: int) -> Array:
    """Whether each word is of one of the commonest pairs of a form and a gloss, marks aside."""
    entries = Entries(text)
    chosen = np.argsort(-entries.counts * ~entries.is_mark, kind="stable")[:count]
    return np.isin(entries.of_word, chosen)


def _texts(treebank: Corpus, rng: np.random.Generator) -> Iterator[tuple[Corpus, Array]]:
    """Texts as users have them, long and short, with the words that have a tag."""
    for words in _UNTAGGED_LENGTHS:
        text = _excerpt(treebank, words, rng)
        yield text, np.zeros(text.words, bool)
    text = _partly_glossed(_excerpt(treebank, _PARTLY_ANNOTATED_LENGTH, rng), rng)
    yield text, np.zeros(text.words, bool)
    yield text, np.arange(text.words) < rng.uniform(0.05, 0.6) * text.words
    text = _excerpt(treebank, _PARTLY_ANNOTATED_LENGTH, rng)
    yield text, commonest_entries(text, int(rng.integers(10, 100)))


def _context_examples(
    source: _Source, tagger: GlossTagger, rng: np.random.Generator
) -> Iterator[tuple[int, Examples]]:
    """By kind of gloss, the inputs of words under a tagger that has not seen their treebank."""
    for text, is_given in _texts(source.treebank, rng):
        entries, right = Entries(text.without_tags(~is_given | (text.tags == X))), _right_tags(text)
        context = Context(entries, softmax(tagger.entry_scores(entries, source.language)))
        is_open = ~is_given & right.any(1) & ~entries.is_mark[entries.of_word]
        words = rng.permutation(np.flatnonzero(is_open))[:_WORDS_A_TEXT]
        for kind in KINDS:
            some = words[entries.kinds[entries.of_word[words]] == kind]
            # One indicator for all, whose copies take up each treebank's liking for some tags.
            owners = np.arange(len(some))
            inputs = context.inputs(some)._replace(owners=owners, keys=np.zeros_like(owners))
            yield kind, Examples(inputs, right[some], source.with_words.treebank)


def _fit_entries(examples: Sequence[Examples]) -> LogLinear:
    return fit(examples, _ENTRY_PENALTIES, _ITERATIONS)


def train_gloss_tagger(
    treebanks: Sequence[Corpus], dictionaries: Mapping[str, Dictionary], seed: int
) -> GlossTagger:
    """Learn from glossed treebanks, one a language."""
    rng = np.random.default_rng(seed)
    sources = [_Source.of(number, one, dictionaries, rng) for number, one in enumerate(treebanks)]
    tagger = GlossTagger(
        dictionaries,
        _fit_entries([source.with_words for source in sources]),
        _fit_entries([source.without_words for source in sources]),
    )
    # The second step must learn how far to trust the first on a language that is new to it.
    examples: list[list[Examples]] = [[] for _ in KINDS]
    for fold in range(FOLDS):
        others = [one.with_words for index, one in enumerate(sources) if index % FOLDS != fold]
        held_out = replace(tagger, with_words=_fit_entries(others))
        for source in sources[fold::FOLDS]:
            for kind, some in _context_examples(source, held_out, rng):
                examples[kind].append(some)
    return replace(
        tagger, in_context=[fit(own, _CONTEXT_PENALTIES, _ITERATIONS) for own in examples]
    )


def read_glossed(sources: Mapping[str, Sequence[StrPath]]) -> dict[str, Corpus]:
    """The glossed sentences of each source that is not itself a gloss language."""
    treebanks = {}
    for code in sorted(sources.keys() - GLOSS_LANGUAGES.keys()):
        treebank = read_treebank(sources[code], reading="text")
        glossed = np.add.reduceat(treebank.glosses.differs_from(""), treebank.offsets[:-1])
        treebanks[code] = treebank.select(np.flatnonzero(glossed))
    return treebanks


def build_gloss_tagger(sources: Mapping[str, Sequence[StrPath]], seed: int, path: StrPath) -> None:
    """Write the dictionaries of the gloss languages, and a tagger learnt from the other sources."""
    wordnet = wordnet_counts(wordnet_folder())
    dictionaries = {
        code: build_dictionary(
            treebank_counts(sources[code], code), wordnet if code == "en" else {}
        )
        for code in GLOSS_LANGUAGES
    }
    tagger = train_gloss_tagger(list(read_glossed(sources).values()), dictionaries, seed)
    files = sorted(Path(file).name.removesuffix(".gz") for own in sources.values() for file in own)
    tagger.save(path, {"treebanks": files, "seed": seed, "licence": "CC BY-SA 4.0"})
