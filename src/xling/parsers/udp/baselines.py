"""What UDP is compared with (sections 5.1 and 5.2)."""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.jit import kernel
from xling.parsers.adjacency import Adjacency as Adjacency
from xling.parsers.udp.parser import Udp, main_predicate
from xling.parsers.udp.rules import Rules, read_rules
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import NOUN, NUM

FUNCTION_WORDS = 100


@kernel
def _attach_by_rule(offsets: Array, all_tags: Array, rules: Rules, side: int) -> Array:
    heads = np.zeros(len(all_tags), np.int32)
    for sentence in range(len(offsets) - 1):
        tags = all_tags[offsets[sentence] : offsets[sentence + 1]]
        predicate = main_predicate(tags, rules)
        for word in range(len(tags)):
            if word == predicate:
                continue
            best = word + side if 0 <= word + side < len(tags) else word - side
            closest = len(tags)
            for head in range(len(tags)):
                if rules.licensed[tags[head], tags[word]] and 0 < abs(head - word) < closest:
                    best, closest = head, abs(head - word)
            heads[offsets[sentence] + word] = best + 1
    return heads


@dataclass(frozen=True, eq=False)
class RuleBaseline:
    """BL: the closest licensed head, or the neighbour on `side`. The result may have cycles."""

    rules: Rules
    side: int

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return _attach_by_rule(corpus.offsets, corpus.tags, self.rules, self.side)


class TwoTagUdp:
    """UDP without tags: the text's most frequent words are function words, the rest content."""

    def __init__(self, text: Corpus) -> None:
        text.require("forms")
        forms, counts = np.unique(text.forms, return_counts=True)
        self._function_words = forms[np.argsort(-counts, kind="stable")[:FUNCTION_WORDS]]
        self._udp = Udp(read_rules())

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        corpus.require("forms")
        # In the paper's rules NOUN heads both NOUN and NUM, on either side, as content words must.
        tags = np.where(np.isin(corpus.forms, self._function_words), NUM, NOUN)
        return self._udp.parse(corpus.with_tags(tags))
