"""Among fields that each hold a whole line: which has the words, and which line up with them."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.field_values import (
    TAGGED_SHARE,
    are_glosses,
    evenly,
    filled,
    is_constant,
    is_punctuation,
    label_share,
    resemble,
    tag_share,
)
from xling.treebank.formats.igt.fields import unsettled
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.morphs import JOINTS, by_hyphens
from xling.treebank.formats.source import Source

ANALYSES = ("morph", "gloss", "tag", "xpos", "lemma", "feats", "type")
_AGREEING, _NEVER_AGREEING = 0.6, 0.3
_NUMBER = re.compile(r"[\d.]+")
_NUMBERED = re.compile(r"\S*[\d_.:-]\d+[a-z)]?|\(?\d+[a-z]?[.)]?")
_SAMPLED, _MOST_FIELDS = 200, 60


class LineRoles(NamedTuple):
    """The names of the line of words, that of morphs, and all that stand under the words."""

    word: str
    morph: str | None
    aligned: list[str]


@lru_cache(1 << 12)
def _counts(line: str) -> frozenset[int]:
    """How many words the line may stand for."""
    items = tokens(line)
    words = [item for item in items if not is_punctuation(item) or item[0] in JOINTS]
    return frozenset(len(some) for one in (items, words) for some in (one, by_hyphens(one)))


def line_up(upper: str, lower: str) -> bool:
    """Whether the lines have an item for each of the same words."""
    return not _counts(upper).isdisjoint(_counts(lower))


class Lines:
    """Some records, each with the text of its lines by their names."""

    def __init__(
        self, records: Sequence[Mapping[str, str]], given: Mapping[str, str], source: Source
    ) -> None:
        names = dict.fromkeys(name for one in records for name, text in one.items() if text.strip())
        sample = evenly(records, _SAMPLED)
        self.texts = {name: [one.get(name, "").strip() for one in sample] for name in names}
        self.given, self.source = given, source
        # A file with hundreds of fields must not cost their square.
        by_fill = sorted(names, key=lambda name: self.texts[name].count(""))[:_MOST_FIELDS]
        self.roles = {name: role_of(name) for name in names if name in by_fill or role_of(name)}
        self.roles |= {name: role for role, name in given.items() if name in names}
        self.analyses = [name for name in self.roles if self._is_analysis(name)]

    def items(self, name: str) -> list[str]:
        """The items of the field's lines."""
        return [item for text in self.texts[name] for item in tokens(text)]

    def _is_analysis(self, name: str) -> bool:
        if self.roles[name] is not None:
            return self.roles[name] in ANALYSES
        return are_glosses(self.items(name)) or self.are_tags(name)

    def are_tags(self, name: str) -> bool:
        """Whether most of the field's items are known tags."""
        return tag_share(self.items(name), self.source.lookup) > TAGGED_SHARE

    def agreement(self, first: str, second: str) -> float:
        """The share of records in which the two line up, among those with several words."""
        pairs = [
            pair for pair in zip(self.texts[first], self.texts[second], strict=True) if all(pair)
        ]
        telling = [pair for pair in pairs if any(min(_counts(line)) > 1 for line in pair)]
        return sum(line_up(*pair) for pair in telling) / max(len(telling), 1)

    def _having(self, role: str) -> list[str]:
        """The field that is given the role, or else those that are named for it."""
        names = [self.given[role]] if role in self.given else named(role, self.roles)
        return [name for name in names if self.roles.get(name) == role]

    def _resemble(self, first: str, second: str) -> bool:
        return resemble(self.texts[first], self.texts[second])

    def is_analysed(self, name: str) -> bool:
        """Whether an analysis lines up with the field, or divides it into morphs."""
        return any(
            self.agreement(name, other) > _AGREEING
            or (self.roles[other] == "morph" and self._resemble(name, other))
            for other in self.analyses
            if other != name
        )

    def may_be_words(self, name: str) -> bool:
        """Whether the field has neither numbers, nor one value throughout, nor mostly labels."""
        items = self.items(name)
        number = _NUMBER if self.roles[name] in ("word", "text") else _NUMBERED
        has_words = 2 * sum(not number.fullmatch(item) for item in items) > len(items)
        return has_words and not is_constant(items) and label_share(items) < TAGGED_SHARE

    def word_candidates(self) -> list[str]:
        """The fields that may have the words, the likeliest first."""
        if "word" in self.given:
            return [self.given["word"]]
        free = [name for name in self.roles if name not in self.given.values()]
        hinted = [*named("word", free), *self._having("text")]
        usable = [name for name in hinted if self.may_be_words(name)]
        unnamed = [
            n for n in free if self.roles[n] in (None, "sentence") and n not in self.analyses
        ]
        if analysed := [name for name in usable if self.is_analysed(name)]:
            return analysed[:1]
        order = list(self.roles)
        last = max(map(order.index, self.analyses), default=0)
        analysed = [name for name in unnamed if self.may_be_words(name) and self.is_analysed(name)]
        # A translation may have as many words by chance, but it stands after the analysis.
        analysed = [name for name in analysed if order.index(name) < last] or analysed
        if not analysed:
            return (usable or self._having("morph") or hinted)[:1]
        first, *others = analysed
        return [first, *(name for name in others if not self._resemble(first, name))]

    def _morph(self, word: str) -> str | None:
        def joints(name: str) -> int:
            return sum(map(" ".join(self.texts[name]).count, JOINTS))

        names = self._having("morph")
        names += [
            name
            for name, role in self.roles.items()
            if role is None and joints(name) > joints(word) and self._resemble(word, name)
        ]
        return next((name for name in names if name != word), None)

    def _is_aligned(self, name: str, above: Sequence[str]) -> bool:
        agreement = max(self.agreement(one, name) for one in above)
        if (role := self.roles[name]) in (None, "id"):
            return agreement > _AGREEING
        if role not in ANALYSES:
            return False
        if name in self.given.values() or agreement > _NEVER_AGREEING:
            return True
        # Some call a free translation a gloss.
        if role == "gloss" and filled(self.texts[name]) > 2 and not label_share(self.items(name)):
            return not any(len(tokens(text)) > 1 for text in self.texts[name])
        # A marker `\tag` may describe the sentence, where `\ps` has the words' tags.
        rivals = [other for other in named(role, self.roles) if other != name]
        return not any(self.agreement(one, r) > _AGREEING for one in above for r in rivals)

    def choose(self, line: int | None, kind: str) -> LineRoles:
        """The lines' roles. `kind` is what the format calls a field."""
        candidates = self.word_candidates()
        if len(candidates) != 1:
            problem = f"cannot tell which {kind} has the words"
            raise unsettled(self.source, line, problem, self.texts, "word", candidates)
        word = candidates[0]
        if word not in self.texts:
            return LineRoles(word, None, [])
        morph = self._morph(word)
        above = [word, morph] if morph in self.texts else [word]
        aligned = [
            name
            for name in self.roles
            if name != word and (name == morph or self._is_aligned(name, above))
        ]
        return LineRoles(word, morph, aligned)
