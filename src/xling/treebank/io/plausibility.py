"""One check for every format: whether what was read looks like a text, and if not, why."""

import logging
from collections.abc import Iterator, Sequence

from xling.errors import InputError
from xling.treebank.conll import FEATS, FORM, MISC, Row, Sentence
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.features.glosses import word_glosses
from xling.treebank.formats.igt.field_values import (
    TAGGED_SHARE,
    are_glosses,
    are_surely_tags,
    has_label,
    is_constant,
    is_punctuation,
)
from xling.treebank.formats.source import TagLookup
from xling.treebank.io.predictions import predicted_cells
from xling.treebank.tagsets.tag_reader import NO_TAG, own_tag
from xling.treebank.tagsets.ud import X

_LOG = logging.getLogger("xling")
_FULL_STOPS = frozenset(".!?。।؟")
_SENTENCES_LOOKED_AT = 100
_UNLIKELY_MEAN_LENGTH = 100
_ENOUGH_SENTENCES, _ENOUGH_WORDS = 8, 5
_NEARLY_ALL, _LABELLED_SHARE = 0.9, 0.2
_CHOOSE_WORDS = "name the field with the words, as in --fields word=NAME"
# What MISC holds besides the user's unused fields.
_USED = ("Gloss", "MGloss", "MTag", "MSeg", "OrigTag", "Reading", "Predicted")


def _look_like_glosses(forms: Sequence[str]) -> bool:
    """A word of any language may spell a label, but few join one to a stem, as `dog-PL` does."""
    glosses = [parse_gloss(form) for form in forms if has_label(form)]
    return sum(len(gloss.parts) > 1 for gloss in glosses) > _LABELLED_SHARE * len(forms)


class Plausibility:
    """Looks at a text's first sentences, and at the lengths of all."""

    def __init__(self, lookup: TagLookup) -> None:
        self._lookup = lookup
        self._sentences: list[Sentence] = []

    def add(self, sentence: Sentence) -> None:
        """Take in a sentence that has words."""
        if len(self._sentences) < _SENTENCES_LOOKED_AT:
            self._sentences.append(sentence)

    def check(self, name: str, lengths: Sequence[int]) -> None:
        """Warn of all that is implausible. `lengths` are those of all the sentences."""
        if not self._sentences:
            _LOG.warning("%s has no sentences", name)
            return
        rows = [
            row for one in self._sentences for row in one.words if not is_punctuation(row[FORM])
        ]
        causes = [*self._of_breaks(lengths), *self._of_words(rows), *self._of_fields(rows)]
        for cause in causes:
            _LOG.warning(InputError(name, self._sentences[0].line_numbers[0], cause))

    def _of_breaks(self, lengths: Sequence[int]) -> Iterator[str]:
        stops = sum(row[FORM] in _FULL_STOPS for one in self._sentences for row in one.words[:-2])
        single = lengths.count(1)
        if stops > len(self._sentences) or sum(lengths) > _UNLIKELY_MEAN_LENGTH * len(lengths):
            yield (
                f"sentence breaks seem to be missing: the longest sentence has {max(lengths)} "
                "words; put an empty line after each sentence, or give a table a `sentence` column"
            )
        elif single >= _NEARLY_ALL * len(lengths) and len(lengths) >= _ENOUGH_SENTENCES:
            yield (
                f"{'nearly ' * (single < len(lengths))}every sentence has one word; a sentence "
                "may be ending at each line or empty row, or the wrong field was read as the words"
            )

    def _of_words(self, rows: Sequence[Row]) -> Iterator[str]:
        forms = [row[FORM] for row in rows]
        examples = ", ".join(map(repr, list(dict.fromkeys(forms))[:3]))
        if 2 * sum(form.count(" ") > 1 for form in forms) > len(forms):
            yield f"most words look like whole sentences ({examples}); {_CHOOSE_WORDS}"
        elif are_surely_tags(forms, self._lookup):
            yield f"the words look like tags ({examples}); {_CHOOSE_WORDS}"
        elif _look_like_glosses(forms):
            yield f"the words look like glosses ({examples}); {_CHOOSE_WORDS}"
        elif len(forms) >= _ENOUGH_WORDS and (is_constant(forms) or "".join(forms).isdigit()):
            yield f"the words are all alike ({examples}); {_CHOOSE_WORDS}"

    def _unused(self, rows: Sequence[Row]) -> dict[str, list[str]]:
        """The items of each attribute that most words have, and of comments with one a word."""
        fields: dict[str, list[str]] = {}
        for row in rows:
            for name, _, value in (part.partition("=") for part in row[MISC].split("|")):
                fields.setdefault(name, []).append(value)
        for sentence in self._sentences:
            for comment in sentence.comments_and_rows()[0]:
                name, _, text = comment[1:].partition("=")
                if len(text.split()) == len(sentence.words) > 1 and "text" not in name:
                    fields.setdefault(name.strip(), []).extend(text.split())
        return {n: v for n, v in fields.items() if 2 * len(v) > len(rows) and n not in _USED}

    def _of_fields(self, rows: Sequence[Row]) -> Iterator[str]:
        tags = [own_tag(row) for row in rows]
        given = (tag for tag, row in zip(tags, rows, strict=True) if not predicted_cells(row))
        other = sum(self._lookup(tag) == X for tag in given)
        if other > TAGGED_SHARE * len(tags) and len(tags) >= _ENOUGH_WORDS:
            yield (
                f"most words have the tag X ({other} of the first {len(tags)}), which tells the "
                "parser nothing; leave such tags empty to have them predicted, or see --tag-map"
            )
        known = sum(tag != NO_TAG and self._lookup(tag) not in (None, X) for tag in tags)
        has_morphology = any(row[FEATS] != "_" for row in rows) or any(
            any(word_glosses(sentence)) for sentence in self._sentences
        )
        for name, values in self._unused(rows).items():
            if 2 * known < len(tags) and are_surely_tags(values, self._lookup):
                role, what = "tag", "tags"
            elif not has_morphology and are_glosses(values):
                role, what = "gloss", "glosses"
            else:
                continue
            yield (
                f"{name} lines up with the words and looks like their {what}, but was not read "
                f"as such; if it is a column, tier or marker, give --fields {role}={name}"
            )
