"""UDP's two-step decoding (Figure 1): content words in order of rank, then function words."""

from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.jit import helper, kernel
from xling.parsers.udp.pagerank import PREDICATE_WEIGHT, new_scratch, rank_words
from xling.parsers.udp.rules import Rules, read_rules
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import PUNCT, VERB

# Ranks that differ by less are equal, and reading order decides.
_TIE = 1e-12


@helper
def main_predicate(tags: Array, rules: Rules) -> int:
    """The first verb; failing that the first content word, or word other than punctuation."""
    best, best_standing = 0, 0
    for word in range(len(tags)):
        tag = tags[word]
        standing = 2 + (tag == VERB) if rules.content[tag] else 1 * (tag != PUNCT)
        if standing > best_standing:
            best, best_standing = word, standing
    return best


@helper
def _closest_head(tags: Array, word: int, candidates: Array, rules: Rules) -> int:
    """The closest by rule and direction; else by direction alone; else the closest of all."""
    best, lowest = 0, 4 * len(tags)
    for head in candidates:
        cost = abs(head - word)
        if rules.head_side[tags[word]] * (head - word) < 0:
            cost += 2 * len(tags)
        elif not rules.licensed[tags[head], tags[word]]:
            cost += len(tags)
        if cost < lowest:
            best, lowest = head, cost
    return best + 1


@kernel
def _parse(
    offsets: Array, all_tags: Array, longest: int, rules: Rules, pagerank: bool, weight: float
) -> Array:
    all_heads = np.empty(len(all_tags), np.int32)
    ranks, ranked, scratch = np.zeros(longest), np.empty(longest, np.int64), new_scratch()
    for sentence in range(len(offsets) - 1):
        tags = all_tags[offsets[sentence] : offsets[sentence + 1]]
        heads = all_heads[offsets[sentence] : offsets[sentence + 1]]
        predicate = main_predicate(tags, rules)
        if pagerank:
            rank_words(tags, rules.licensed, predicate, weight, scratch, ranks)
        count = 0
        for word in range(len(tags)):
            if rules.content[tags[word]] or word == predicate:
                place = count
                while place and ranks[ranked[place - 1]] < ranks[word] - _TIE:
                    ranked[place] = ranked[place - 1]
                    place -= 1
                ranked[place] = word
                count += 1
        heads[ranked[0]] = 0
        for place in range(1, count):
            heads[ranked[place]] = _closest_head(tags, ranked[place], ranked[:place], rules)
        for word in range(len(tags)):
            if not rules.content[tags[word]] and word != predicate:
                heads[word] = _closest_head(tags, word, ranked[:count], rules)
        if tags[-1] == PUNCT and heads[-1]:
            heads[-1] = ranked[0] + 1
    return all_heads


@dataclass(frozen=True, eq=False)
class Udp:
    """Without `pagerank`, content words are ranked in reading order."""

    rules: Rules
    pagerank: bool = True
    personalized: bool = True

    @classmethod
    def for_text(cls, text: Corpus, rules: Rules | None = None) -> "Udp":
        """UDP with the adposition direction of this text, by default under the paper's rules."""
        return cls((rules or read_rules()).with_adpositions_of(text))

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word. Each tree has one root."""
        weight = PREDICATE_WEIGHT if self.personalized else 1.0
        return _parse(
            corpus.offsets, corpus.tags, corpus.longest, self.rules, self.pagerank, weight
        )
