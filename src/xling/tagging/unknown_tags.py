"""A user's own tags that xling does not know, and what the glosses of their words suggest."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.tagging.glosses.log_linear import sum_by
from xling.tagging.glosses.tagger import built_in_tagger
from xling.tagging.tagger import Tagging
from xling.treebank.corpus import Corpus
from xling.treebank.features.glosses import is_glossed, with_retagged_gloss_features
from xling.treebank.io.document import Readable
from xling.treebank.strings import Strings
from xling.treebank.tagsets.tag_reader import first_few
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS, X

_LOG = logging.getLogger("xling")
_CERTAIN = np.eye(TAG_COUNT, dtype=np.float32)


class UnknownTags(NamedTuple):
    """`names` has each word's own tag if that is unknown, or else the empty string.

    In a glossed text, `suggestions` has for each name the universal tags' shares among its words.
    """

    names: Strings
    suggestions: dict[str, Array]

    @classmethod
    def of(cls, file: Readable, text: Corpus, gloss_language: str | None) -> "UnknownTags":
        """Those of the text that was just read from the file."""
        return cls.named(file.tags.unknown_by_word, text, gloss_language)

    @classmethod
    def named(cls, names: Strings, text: Corpus, gloss_language: str | None) -> "UnknownTags":
        """Those of a text whose words have these `names`."""
        if not (names.differs_from("").any() and is_glossed(text.glosses)):
            return cls(names, {})
        probabilities = built_in_tagger().probabilities(text, gloss_language)
        sums = zip(names.values, sum_by(names.ids, probabilities, len(names.values)), strict=True)
        # `?` and `***` are no class of words.
        classes = [(name, row) for name, row in sums if any(map(str.isalnum, name)) and row.any()]
        return cls(names, {name: row / row.sum() for name, row in classes})

    @property
    def universal(self) -> dict[str, str]:
        """The likeliest universal tag of each name that has a suggestion."""
        return {name: TAGS[shares.argmax()] for name, shares in self.suggestions.items()}

    def warn(self, file_name: str) -> None:
        """Say what was suggested."""
        if self.suggestions:
            pairs = first_few([f"{name}={tag}" for name, tag in self.universal.items()])
            _LOG.warning(
                "%s: guessed what unknown tags mean from their words' glosses: %s; "
                "see `xling tags`, and --tag-map",
                file_name,
                pairs,
            )

    def applied_to(self, text: Corpus) -> Corpus:
        """The text with the suggested tags."""
        ids = {name: int(shares.argmax()) for name, shares in self.suggestions.items()}
        tags = self.names.mapped(lambda name: ids.get(name, -1))
        untagged = ~text.tagged & (tags < 0)
        tagged = replace(text, tags=np.where(tags < 0, text.tags, tags), untagged=untagged)
        return with_retagged_gloss_features(tagged, text.tags)

    def tag_around(self, text: Corpus, tag: Callable[[Corpus], Tagging]) -> Tagging:
        """Tag the other words. One with an unknown tag keeps its X, or its doubtful suggestion."""
        is_unknown = text.tagged & self.names.differs_from("")
        if not is_unknown.any():
            return tag(text)
        if text.tagged.all() and self.suggestions:
            tagging = Tagging(text.tags, _CERTAIN[text.tags], text.feats)
        else:
            # That a tag is unknown says nothing of its word, so X must not be learnt from it.
            tagging = tag(replace(text, untagged=~text.tagged | is_unknown & (text.tags == X)))
        own = np.array([self.suggestions.get(name, _CERTAIN[X]) for name in self.names.values])
        return Tagging(
            np.where(is_unknown, text.tags, tagging.tags),
            np.where(is_unknown[:, None], own[self.names.ids], tagging.probabilities),
            tagging.feats.replaced(is_unknown, text.feats),
        )
