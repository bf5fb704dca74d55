"""The parser's statistics of the whole text, which follow the tagger as it learns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xling.archive import Array
from xling.learning.live.rows import WordType, with_type_tags
from xling.learning.live.tagger import LiveTagger
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.treebank.corpus import Corpus

# Few enough that the tagger gives way to a draft every few milliseconds.
_WORDS_TAGGED_AT_ONCE = 2000
# Tagging the text again waits until the checked words have doubled, and have grown by this share
# of the text. So its cost for each checked word does not depend on the text's length.
_FEWEST_WORDS, _SHARE_OF_TEXT = 100, 0.01


@dataclass(frozen=True, eq=False)
class Statistics:
    """`tagged` is the text under the tags that it got when `checked_words` words were checked.

    Where those tags `were_missing`, the `type_tags` that the user has fixed come before them.
    """

    base: NeuralModel
    tagged: Corpus
    were_missing: Array
    checked_words: int = 0
    type_tags: Mapping[WordType, str] = field(default_factory=dict)

    @cached_property
    def parser(self) -> NeuralParser:
        """The base model, set to the text."""
        text = with_type_tags(self.tagged, self.type_tags, self.were_missing)
        return NeuralParser(text, self.base)

    def is_stale(self, checked_words: int) -> bool:
        """Whether the tagger has learnt enough since for new tags to be worth their time."""
        wait = max(self.checked_words, _FEWEST_WORDS, _SHARE_OF_TEXT * self.tagged.words)
        return checked_words - self.checked_words >= wait

    def retagged(self, text: Corpus, tagger: LiveTagger, checked_words: int) -> "Statistics":
        """The statistics of the text under this tagger's tags."""
        tagged = text
        if count := math.ceil(text.words / _WORDS_TAGGED_AT_ONCE):
            parts = map(text.select, np.array_split(np.arange(len(text)), count))
            tagged = Corpus.concatenate([tagger.tag(part).applied_to(part) for part in parts])
        return replace(self, tagged=tagged, were_missing=~text.tagged, checked_words=checked_words)
