"""A text's entries, which are its distinct pairs of a form and a gloss, and their features."""

import re
from collections.abc import Iterator

import numpy as np

from xling.archive import Array
from xling.tagging.glosses.dictionary import Dictionary, spelling
from xling.tagging.glosses.log_linear import Inputs
from xling.tagging.glosses.meanings import Senses, meanings, senses_of
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.features.gloss_model import Gloss, parse_gloss
from xling.treebank.strings import Strings, fold
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS

# What an entry's gloss has: nothing, labels alone, or a word.
KINDS = UNGLOSSED, GRAMMATICAL, LEXICAL = range(3)
# The usual tags of a word that is glossed by labels alone. The first category that it has counts.
_USUAL_TAGS = {
    "Copula Auxiliary Tense Aspect Mood": "AUX",
    "Person Pronoun Reflex": "PRON",
    "Definite Determiner": "DET",
    "PronType Deixis": "DET PRON",
    "Name": "PROPN",
    "Case Adposition Poss": "ADP",
    "Coordinator": "CCONJ",
    "Subordinator VerbForm": "SCONJ",
    "Interjection": "INTJ",
    "Ideophone Adverb Direction": "ADV",
    "Polarity Particle Linker": "PART",
    "Classifier": "NOUN",
    "NumType": "NUM",
    "Adjective": "ADJ",
}
_USUAL = {
    category: np.isin(TAGS, tags.split()).astype(np.float32)
    for categories, tags in _USUAL_TAGS.items()
    for category in categories.split()
}
_NO_TAGS = np.zeros(TAG_COUNT, np.float32)
_MARK, _SIGN, _NUMBER, _ENCLITIC, _PROCLITIC, _WORD = range(6)
# Transcribers write pauses and noises in angle brackets.
_EVENT = re.compile(r"<\S*>")
# Without a gloss these are marks; with one, a zero morph, a glottal stop or a symbol for a word.
_SIGNS = "_∅'’%$€£§°"
_SENSES_NAMED = 2


def _shape(form: str) -> int:
    if _EVENT.fullmatch(form) or not any(map(str.isalnum, form)):
        return _MARK if form.strip(_SIGNS) else _SIGN
    if not any(map(str.isalpha, form)):
        return _NUMBER
    return _ENCLITIC if form[0] in "=-" else _PROCLITIC if form[-1] in "=-" else _WORD


def _names_a_mark(gloss: Gloss) -> bool:
    return gloss.is_grammatical and gloss.labels[0].category == "Punctuation"


def _usual_tags(gloss: Gloss) -> Array:
    categories = {label.category for label in gloss.labels} if gloss.is_grammatical else set()
    return next((tags for category, tags in _USUAL.items() if category in categories), _NO_TAGS)


def _label_features(gloss: Gloss) -> Iterator[str]:
    """Its labels, and where they stand."""
    labels = gloss.labels
    if gloss.is_grammatical:
        yield "categories " + " ".join(sorted({label.category for label in labels}))
        yield "labels " + " ".join(sorted({label.name for label in labels}))
        yield from (f"first category {labels[0].category}", f"first {labels[0].name}")
        for label in labels:
            yield from (f"alone category {label.category}", f"alone {label.name}")
    elif labels:
        place = "before"
        for morph in gloss.morphs:
            place = "within" if morph.words else "after" if place == "within" else place
            for name, category, _ in morph.labels:
                yield from (f"{place} {category}", f"with category {category}", f"with {name}")


def _word_features(gloss: Gloss, senses: Senses, is_listed: bool | None) -> Iterator[str]:
    """Its words. `is_listed` is None if their language has no dictionary."""
    if senses:
        yield f"capital {senses[0][0][0].isupper()} listed {is_listed}"
        yield f"morphs {min(len(gloss.morphs), 4)} labels {bool(gloss.labels)}"
    for words in senses[:_SENSES_NAMED]:
        yield f"words {min(len(words), 3)}"
        if words[0].isdigit():
            yield "digits"
        elif is_listed is not None and len(words) == 1:
            yield f"word {spelling(words[0])}"
        elif is_listed is not None:
            yield from (f"opens {spelling(words[0])}", f"closes {spelling(words[-1])}")


class Entries:
    """Word `i` of the text is entry `of_word[i]`, whose gloss is `glosses[gloss_ids[entry]]`."""

    def __init__(self, text: Corpus) -> None:
        self.text, width = text, np.int64(len(text.glosses.values))
        pairs, self.of_word, self.counts = np.unique(
            text.written.ids * width + text.glosses.ids, return_inverse=True, return_counts=True
        )
        self.forms = Strings(pairs // width, text.written.values)
        self.folded = self.forms.renamed(map(fold, self.forms.values))
        self.glosses, self.gloss_ids = list(map(parse_gloss, text.glosses.values)), pairs % width
        kinds = [bool(gloss.morphs) + bool(gloss.words) for gloss in self.glosses]
        self.kinds, self.shapes = np.array(kinds)[self.gloss_ids], self.forms.mapped(_shape)
        self.is_mark = (self.shapes == _MARK) | (self.shapes == _SIGN) & (self.kinds == UNGLOSSED)
        self.is_mark |= np.array(list(map(_names_a_mark, self.glosses)))[self.gloss_ids]

    def __len__(self) -> int:
        return len(self.counts)

    def inputs(self, dictionary: Dictionary | None) -> Inputs:
        """What each entry's own gloss and form say. Without a dictionary, words say little."""
        senses = list(map(senses_of, self.glosses))
        votes, numbers, listed = meanings(senses, dictionary)
        votes.append(np.array(list(map(_usual_tags, self.glosses))))
        by_gloss = [
            list(map(word_id, {*_label_features(gloss), *_word_features(gloss, own, is_listed)}))
            for gloss, own, is_listed in zip(self.glosses, senses, listed, strict=True)
        ]
        by_entry = [sorted(by_gloss[gloss]) for gloss in self.gloss_ids.tolist()]
        owners = [np.repeat(np.arange(len(self)), list(map(len, by_entry)))]
        keys = [np.fromiter((key for own in by_entry for key in own), np.int64)]
        for name, values in self._form_features().items():
            distinct, ids = np.unique(values * len(KINDS) + self.kinds, return_inverse=True)
            keys.append(np.array([word_id(f"{name} {value}") for value in distinct], np.int64)[ids])
            owners.append(np.arange(len(self)))
        return Inputs(
            [vote[self.gloss_ids] for vote in votes],
            numbers[self.gloss_ids],
            np.concatenate(owners),
            np.concatenate(keys),
        )

    def _form_features(self) -> dict[str, Array]:
        """Small numbers, one an entry."""
        text, types = self.text, self.folded.ids
        is_capital = self.forms.mapped(lambda form: form[:1].isupper())
        is_ever_inner = np.bincount(self.of_word, text.positions > 1) > 0
        is_ever_small = np.bincount(types, 1 - is_capital)[types] > 0
        lengths = self.folded.mapped(lambda form: len(form.strip("=-")))
        mean_length = np.average(lengths, weights=self.counts * ~self.is_mark + 1e-6)
        repeats = np.bincount(types, self.counts)[types] - 1
        glosses = Strings(self.gloss_ids, [fold(gloss.text) for gloss in self.glosses])
        return {
            "bias": np.zeros(len(self), int),
            "shape": self.shapes,
            "capital": is_capital * (1 + is_ever_inner + 2 * is_ever_small),
            "length": np.digitize(lengths / max(mean_length, 1), (0.5, 0.8, 1.2, 1.7)),
            "frequency": np.digitize(repeats / text.words, (5e-4, 2e-3, 8e-3)),
            "glossed as itself": self.folded.equals(glosses) * (1 + is_capital),
        }
