"""What the tagger knows about each word of a text. The rates were chosen on `tune` languages."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

import numpy as np

from xling.archive import Array
from xling.tagging.feature_table import FeatureTemplate, joined
from xling.tagging.glosses.tagger import built_in_tagger
from xling.tagging.lexicon import Lexicon
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.affixes import word_id
from xling.treebank.features.gloss_model import Gloss, parse_gloss
from xling.treebank.features.glosses import is_glossed
from xling.treebank.strings import Strings, without_accents
from xling.treebank.tagsets.ud import TAG_COUNT

MARK, NUMBER, TITLE, LOWER = range(4)
# Added to the shape of a sentence's first word.
FIRST = 4
FREQUENCY_BANDS = 5
OTHER_GLOSS, PERSON_GLOSS, GRAMMATICAL_GLOSS = range(3)
_FREQUENT = 5
_LONGEST_PIECE = 6
_BOUNDARY = -1
# The gloss tagger's log-probabilities, in so many steps of this size below 0.
GLOSS_STEPS, GLOSS_STEP = 8, 0.6


def _shape(word: str) -> int:
    if not any(map(str.isalpha, word)):
        return NUMBER if any(map(str.isalnum, word)) else MARK
    return TITLE if word[0].isupper() else LOWER


def _gloss_kind(gloss: Gloss) -> int:
    if gloss.is_person:
        return PERSON_GLOSS
    return GRAMMATICAL_GLOSS if gloss.is_grammatical else OTHER_GLOSS


def _gloss_strings(gloss: Gloss) -> list[str]:
    # `3SG` counts as `3` and `SG`.
    runs = ["".join(run) for part in gloss.parts for _, run in groupby(part.text, str.isdigit)]
    pattern = "".join(str(_shape(run) + FIRST * run.isupper()) for run in runs)
    endings = [f"-{run[-3:]}" for run in runs if run.islower()]
    return [f"={gloss.text}", f"#{pattern}", *runs, *endings] if runs else []


def _keys(words: Iterable[str]) -> Array:
    return np.fromiter(map(word_id, words), np.int64)


def list_template(
    name: str, units: Array, lists: Sequence[Sequence[str]], rate: float
) -> FeatureTemplate:
    """A template with a list of strings for each unit."""
    owners = np.repeat(np.arange(len(lists)), [len(strings) for strings in lists])
    values = _keys(string for strings in lists for string in strings)
    return FeatureTemplate(name, units, owners, values, rate, dropout=0.4, shared=True)


class _Pieces:
    """Every run of a few letters in a list of words, as `keys[start, length - 1]`."""

    def __init__(self, words: Sequence[str]) -> None:
        self.lengths = np.fromiter(map(len, words), np.int64)
        self.offsets = offsets_of(self.lengths)
        self.owners = np.repeat(np.arange(len(words)), self.lengths)
        encoded = ("".join(words) + " " * _LONGEST_PIECE).encode("utf-32-le", "replace")
        letters = np.frombuffer(encoded, "<u4").astype(np.int64)
        self.keys = np.empty((len(letters), _LONGEST_PIECE), np.int64)
        self.keys[:, 0] = letters
        for length in range(1, _LONGEST_PIECE):
            self.keys[:, length] = joined(self.keys[:, length - 1], np.roll(letters, -length))

    def edge(self, length: int, last: bool) -> Array:
        """Each word's first or last letters; all of them if it is shorter."""
        lengths = np.clip(self.lengths, 1, length)
        return self.keys[self.offsets[1:] - lengths if last else self.offsets[:-1], lengths - 1]

    def edges(self, lengths: range, last: bool) -> tuple[Array, Array]:
        """The owners and keys of the beginnings or endings of these lengths."""
        fits = self.lengths[:, None] >= np.array(lengths)
        keys = np.stack([self.edge(length, last) for length in lengths], 1)
        return np.nonzero(fits)[0], keys[fits]

    def inner(self, lengths: range) -> tuple[Array, Array]:
        """The owners and keys of all the runs of these lengths."""
        left = self.offsets[1:][self.owners] - np.arange(len(self.owners))
        starts, columns = np.nonzero(left[:, None] >= np.array(lengths))
        return self.owners[starts], self.keys[starts, columns + lengths.start - 1]


class TextFeatures:
    """The templates of one text, in groups."""

    def __init__(self, text: Corpus) -> None:
        self.text, (self.types, self.words) = text, text.folded
        self.keys = _keys(self.words)
        self.counts = np.bincount(self.types, minlength=len(self.words))
        bare = list(map(without_accents, self.words))
        self.bare_keys = self.keys if bare == self.words else _keys(bare)
        self.letters, self.bare = _Pieces(self.words), _Pieces(bare)
        self.shapes = np.array(list(map(_shape, text.written.values)), np.int64)[text.written.ids]

    def identity(self, labelled: Array) -> list[FeatureTemplate]:
        """The word itself. Learning often hides a rare one, so as to be ready for new words."""
        seen = np.bincount(self.types[labelled], minlength=len(self.words))
        templates = [
            FeatureTemplate.single("form", self.types, self.keys, 0.6),
            FeatureTemplate.single("bare form", self.types, self.bare_keys, 0.3),
        ]
        return [template._replace(dropout=0.5 / (seen + 0.5)) for template in templates]

    @cached_property
    def spelling(self) -> list[FeatureTemplate]:
        """Its endings, beginnings, inner letters and shape."""
        types, bare, letters = self.types, self.bare, self.letters
        first = self.text.beside(np.zeros(len(types), np.int64), -1, FIRST)
        return [
            FeatureTemplate("ending", types, *bare.edges(range(1, 6), last=True), 0.3),
            FeatureTemplate("accented ending", types, *letters.edges(range(1, 4), last=True), 0.3),
            FeatureTemplate("beginning", types, *bare.edges(range(1, 7), last=False), 0.33),
            FeatureTemplate("long piece", types, *bare.inner(range(3, 6)), 0.55, shared=True),
            FeatureTemplate("short piece", types, *letters.inner(range(1, 3)), 0.6, shared=True),
            FeatureTemplate.single("length", types, np.minimum(bare.lengths, 9), 0.15),
            FeatureTemplate.single(
                "shape", self.shapes + first, np.arange(2 * FIRST), 0.3
            )._replace(dropout=0),
            FeatureTemplate.single("bias", np.zeros_like(types), np.zeros(1), 0.3)._replace(
                dropout=0
            ),
        ]

    @cached_property
    def glosses(self) -> list[FeatureTemplate]:
        """Its gloss: whole, in parts, and as a pattern of lexical and grammatical parts."""
        units, glosses = self.text.glosses
        if not any(glosses):
            return []
        parsed = list(map(parse_gloss, glosses))
        lists, kinds = list(map(_gloss_strings, parsed)), np.array(list(map(_gloss_kind, parsed)))
        return [
            list_template("gloss", units, lists, 1.5),
            FeatureTemplate.single("gloss kind", units, kinds, 0.1),
        ]

    def gloss_tags(self, gloss_language: str | None) -> list[FeatureTemplate]:
        """How likely the built-in tagger of glosses finds each tag, without the text's own."""
        if not is_glossed(self.text.glosses):
            return []
        hidden = replace(self.text, untagged=np.ones(self.text.words, np.bool_))
        probabilities = built_in_tagger().probabilities(hidden, gloss_language)
        steps = np.rint(np.log(probabilities + 1e-9) / GLOSS_STEP).astype(int) + GLOSS_STEPS - 1
        words, tags = np.nonzero(steps > 0)
        values = steps[words, tags] * TAG_COUNT + tags
        units = np.arange(self.text.words)
        # Learning often hides it, so as to be ready for text without glosses.
        return [FeatureTemplate("gloss tag", units, words, values, 0.1, dropout=0.3)]

    def _neighbours(self, shift: int) -> Array:
        return self.text.beside(self.types, shift, len(self.words))

    @cached_property
    def context(self) -> list[FeatureTemplate]:
        """The words around it, alone and paired with it."""
        keys = np.append(self.bare_keys, _BOUNDARY)
        ends, starts = (np.append(self.bare.edge(2, last), _BOUNDARY) for last in (True, False))
        templates = []
        for side, shift in (("left", -1), ("right", 1)):
            near = self._neighbours(shift)
            templates += [
                FeatureTemplate.single(side, near, keys, 0.22),
                FeatureTemplate.single(f"{side} ending", near, ends, 0.09),
                FeatureTemplate.single(f"{side} beginning", near, starts, 0.09),
                FeatureTemplate.single(f"far {side}", self._neighbours(2 * shift), keys, 0.1),
                FeatureTemplate.by_word(
                    f"{side} pair", joined(self.keys[self.types], keys[near]), 0.3
                ),
            ]
        return templates

    @cached_property
    def distribution(self) -> list[FeatureTemplate]:
        """How its type behaves in the whole text: how often it occurs, and beside what."""
        ending = self.bare.edge(1, last=True)
        classes = np.append(np.where(self.counts >= _FREQUENT, self.keys, ending), _BOUNDARY)
        keys, class_of = np.unique(classes, return_inverse=True)
        bands = np.minimum(np.log2(np.maximum(self.counts, 1)).astype(int), FREQUENCY_BANDS - 1)
        lower = np.bincount(self.types, self.shapes != TITLE, len(self.words)) > 0
        templates = [
            FeatureTemplate.single("frequency", self.types, bands, 0.12),
            FeatureTemplate.single("ever lower", self.types, lower, 0.12),
        ]
        for name, shift in (("lefts", -1), ("rights", 1)):
            pairs = self.types * np.int64(len(keys)) + class_of[self._neighbours(shift)]
            owners, beside = np.divmod(np.unique(pairs), len(keys))
            templates.append(
                FeatureTemplate(name, self.types, owners, keys[beside], 0.55, shared=True)
            )
        return templates

    def listed(self, lexicon: Lexicon) -> list[FeatureTemplate]:
        """The tags that a lexicon gives to the word, or else to a stem in it."""
        if not lexicon:
            return []
        templates = []
        for name, lookup in (("listed", lexicon.tags_of), ("listed stem", lexicon.stem_tags_of)):
            sets = np.fromiter(map(lookup, self.words), np.int64)
            owners, tags = np.nonzero(sets[:, None] >> np.arange(TAG_COUNT) & 1)
            templates.append(FeatureTemplate(name, self.types, owners, tags, 0.3, dropout=0.4))
        return templates

    def of_tags(self, tags: Array, feats: Strings) -> list[FeatureTemplate]:
        """What helps to choose features once every word has a tag."""
        tags = tags.astype(np.int64)
        templates = [
            FeatureTemplate.by_word("tagged form", joined(self.keys[self.types], tags), 0.5)
        ]
        for length in (1, 2, 3):
            for side, last in (("ending", True), ("beginning", False)):
                pairs = joined(self.letters.edge(length, last)[self.types], tags)
                templates.append(
                    FeatureTemplate.by_word(f"tagged {side} {length}", pairs, 0.3 if last else 0.15)
                )
        lists = [[] if cell == "_" else cell.split("|") for cell in [*feats.values, "_"]]
        for side, shift in (("left", -1), ("right", 1)):
            beside = self.text.beside(tags, shift, _BOUNDARY)
            units = self.text.beside(feats.ids, shift, len(feats.values))
            templates += [
                FeatureTemplate.by_word(f"{side} tag", joined(tags, beside), 0.2),
                list_template(f"{side} features", units, lists, 0.5),
            ]
        return templates
