"""The rule baseline as its authors' released program applies it, which is not as the paper says.

It gives the paper's Table 5 its BL column. Its rules are narrower than Table 1, and a last word
that no rule covers, usually the full stop, hangs on the root word.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import TAGS

_OPEN_CLASSES = {"ADJ", "ADV", "INTJ", "NOUN", "PROPN", "VERB"}
# Each dependent, and the tags that may head it. The first wins a tie in distance.
_HEADS = {
    **dict.fromkeys(("ADJ", "ADP", "DET", "NUM"), ("NOUN",)),
    **dict.fromkeys(("AUX", "NOUN", "PRON", "SCONJ", "VERB"), ("VERB",)),
    "ADV": ("VERB", "ADJ"),
}


def _root(tags: Sequence[str]) -> int | None:
    for wanted in (("VERB",), ("ADJ", "NOUN")):
        for word, tag in enumerate(tags):
            if tag in wanted:
                return word
    return None


def _by_rule(tags: Sequence[str], word: int) -> int | None:
    if tags[word] == "PROPN":
        first_of_name = word
        while first_of_name and tags[first_of_name - 1] == "PROPN":
            first_of_name -= 1
        return first_of_name if first_of_name < word else None
    allowed = _HEADS.get(tags[word], ())
    heads = [at for tag in allowed for at in range(len(tags)) if tags[at] == tag and at != word]
    closest = min(heads, key=lambda head: abs(head - word), default=None)
    # A verb whose closest verb follows it is left to its neighbour.
    return None if tags[word] == "VERB" and closest is not None and closest > word else closest


def _heads(tags: Sequence[str], side: int) -> list[int]:
    open_words = [word for word, tag in enumerate(tags) if tag in _OPEN_CLASSES]
    if len(open_words) == 1:
        return [0 if word in open_words else open_words[0] + 1 for word in range(len(tags))]
    root, heads = _root(tags), []
    for word in range(len(tags)):
        head = _by_rule(tags, word)
        if head is None:
            head = word + side if 0 <= word + side < len(tags) else root
        heads.append(0 if word == root or head is None else head + 1)
    return heads


@dataclass(frozen=True)
class ReleasedRuleBaseline:
    """The closest head by rule, or the neighbour on `side`. The result may have cycles."""

    side: int

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        tags = [TAGS[tag] for tag in corpus.tags]
        heads = [head for span in corpus.spans() for head in _heads(tags[span], self.side)]
        return np.array(heads, np.int32)
