"""Tags from glosses: first for each entry on its own, and then for each word in its text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.files import StrPath
from xling.tagging.glosses.context import Context
from xling.tagging.glosses.dictionary import OTHER, Dictionary, recognise_language
from xling.tagging.glosses.entries import KINDS, Entries
from xling.tagging.glosses.log_linear import LogLinear, softmax
from xling.tagging.lexicon import Lexicon
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import NOUN, PROPN, PUNCT, TAG_COUNT

BUILT_IN = Path(__file__).with_name("tagger.npz")
_KIND, _FORMAT = "gloss tagger", 1
# What a tag's score gains: for punctuation, and from a lexicon. The second step, which softens the
# first one's scores, adds a share of the lexicon's again.
_MARK, _LISTED, _LISTED_STEM, _LISTED_AGAIN = 8.0, 8.0, 1.5, 0.25
_MOST_NAMES, _NOT_A_NAME = 0.25, 2.0
_WORDS_AT_ONCE = 20_000
_NO_LEXICON = Lexicon()


def _lexicon_scores(entries: Entries, lexicon: Lexicon) -> Array:
    """What the lexicon adds `[entry, tag]` for the tags of a form, or else of a stem in it."""
    scores = np.zeros((len(entries.folded.values), TAG_COUNT), np.float32)
    for weight, lookup in ((_LISTED, lexicon.tags_of), (_LISTED_STEM, lexicon.stem_tags_of)):
        if lexicon:
            sets = np.fromiter(map(lookup, entries.folded.values), np.int64)
            scores += weight * (sets[:, None] >> np.arange(TAG_COUNT) & 1)
    return scores[entries.folded.ids]


def _capitalises_nouns(entries: Entries) -> bool:
    """Whether too many glosses have a capital for them to be names, as in German."""
    capitals = [gloss.words[0].istitle() for gloss in entries.glosses if gloss.words]
    return sum(capitals) > _MOST_NAMES * len(capitals)


@dataclass(frozen=True, eq=False)
class GlossTagger:
    """`with_words` and `without_words` tag an entry, if its gloss language has a dictionary or not.

    `in_context` has a model for each of the `KINDS` of gloss.
    """

    dictionaries: Mapping[str, Dictionary]
    with_words: LogLinear
    without_words: LogLinear
    in_context: Sequence[LogLinear] = ()

    def language_of(self, text: Corpus) -> str:
        """The code of the language that the glosses are in, or `OTHER`."""
        return recognise_language(text.glosses, self.dictionaries)

    def entry_scores(self, entries: Entries, language: str) -> Array:
        """The scores `[entry, tag]` that each entry's own gloss and form give."""
        if language == OTHER:
            scores = self.without_words.scores(entries.inputs(None))
            if _capitalises_nouns(entries):
                scores[:, NOUN] = np.logaddexp(scores[:, NOUN], scores[:, PROPN])
                scores[:, PROPN] -= _NOT_A_NAME
        else:
            scores = self.with_words.scores(entries.inputs(self.dictionaries[language]))
        scores[entries.is_mark] = _MARK * (np.arange(TAG_COUNT) == PUNCT)
        return scores

    def probabilities(
        self, text: Corpus, language: str | None = None, lexicon: Lexicon = _NO_LEXICON
    ) -> Array:
        """The probabilities `[word, tag]`. A given tag has 1, and helps with the other words."""
        entries = Entries(text)
        listed = _lexicon_scores(entries, lexicon)
        scores = self.entry_scores(entries, language or self.language_of(text))
        context = Context(entries, softmax(scores + listed))
        probabilities = context.beliefs.copy()
        is_open = ~text.tagged & ~entries.is_mark[entries.of_word]
        for kind, model in zip(KINDS, self.in_context, strict=True):
            words = np.flatnonzero(is_open & (entries.kinds[entries.of_word] == kind))
            for start in range(0, len(words), _WORDS_AT_ONCE):
                some = words[start : start + _WORDS_AT_ONCE]
                scores = (
                    model.scores(context.inputs(some))
                    + listed[entries.of_word[some]] * _LISTED_AGAIN
                )
                probabilities[some] = softmax(scores)
        return probabilities

    def _models(self) -> dict[str, LogLinear]:
        models = {"with_words": self.with_words, "without_words": self.without_words}
        return models | {f"in_context.{kind}": self.in_context[kind] for kind in KINDS}

    def save(self, path: StrPath, provenance: Mapping[str, Any]) -> None:
        """Write the dictionaries and the weights."""
        arrays: dict[str, Array] = {}
        for name, model in self._models().items():
            arrays |= model.arrays(name)
        for code, one in self.dictionaries.items():
            entries = np.frombuffer("\n".join(one.entries).encode(), np.uint8)
            arrays |= {
                f"{code}.entries": entries,
                f"{code}.roots": one.roots,
                f"{code}.counts": one.counts,
            }
        meta = {"languages": list(self.dictionaries), **provenance}
        save_archive(path, _KIND, meta, arrays, compress=True, version=_FORMAT)

    @classmethod
    def load(cls, path: StrPath) -> "GlossTagger":
        """Read what `save` wrote."""
        _, meta, arrays = load_archive(path, _KIND)
        dictionaries = {
            code: Dictionary(
                arrays[f"{code}.entries"].tobytes().decode().split("\n"),
                arrays[f"{code}.roots"],
                arrays[f"{code}.counts"],
            )
            for code in meta["languages"]
        }
        names = ["with_words", "without_words", *(f"in_context.{kind}" for kind in KINDS)]
        with_words, without_words, *in_context = (LogLinear.from_arrays(n, arrays) for n in names)
        return cls(dictionaries, with_words, without_words, in_context)


@cache
def built_in_tagger() -> GlossTagger:
    """The tagger that ships with xling."""
    return GlossTagger.load(BUILT_IN)
