"""UDP's head rules, read from a TOML file, and the direction of adpositions, read from text."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import SYMBOLS, ngram_counts
from xling.treebank.io.encodings import read_lines
from xling.treebank.tagsets.ud import ADP, TAG_COUNT, TAGS, tag_id

PAPER_RULES = Path(__file__).parent / "rules.toml"
LEFT, EITHER, RIGHT = -1, 0, 1
_KEYS = ("content", "nominal", "head_on_right", "head_on_left", "heads")


class Rules(NamedTuple):
    """Arrays by tag."""

    licensed: Array  # [head, dependent]
    content: Array
    nominal: Array
    head_side: Array  # LEFT, EITHER or RIGHT

    def with_adpositions_of(self, text: Corpus) -> "Rules":
        """The rules with the side of an adposition's head estimated, unless they fix it."""
        sides = self.head_side.copy()
        if sides[ADP] == EITHER:
            sides[ADP] = RIGHT if has_prepositions(text, self) else LEFT
        return self._replace(head_side=sides)


def has_prepositions(text: Corpus, rules: Rules) -> bool:
    """Whether adpositions stand before nominals at least as often as after them."""
    bigrams = ngram_counts(text, 2).reshape(SYMBOLS, SYMBOLS)[:TAG_COUNT, :TAG_COUNT]
    return bool(bigrams[ADP, rules.nominal].sum() >= bigrams[rules.nominal, ADP].sum())


def read_rules(path: StrPath | None = None) -> Rules:
    """Read a rules file. Keys that it leaves out keep the paper's values."""
    path = path or PAPER_RULES
    lines = list(read_lines(path))

    def fault(word: object, cause: str) -> InputError:
        pattern = re.compile(rf"^[^#]*(?<!\w){re.escape(str(word))}(?!\w)")
        found = (number for number, line in enumerate(lines, 1) if pattern.match(line))
        return InputError(path, next(found, None), cause)

    def mask(key: str, names: object) -> Array:
        if not isinstance(names, list):
            raise fault(key, f'{key} must be a list of tags, such as ["NOUN", "VERB"]')
        chosen = np.zeros(TAG_COUNT, np.bool_)
        for name in names:
            if (tag := tag_id(str(name))) is None:
                raise fault(name, f"unknown tag {name!r}; the tags are {', '.join(TAGS)}")
            chosen[tag] = True
        return chosen

    try:
        table = tomllib.loads(PAPER_RULES.read_text("utf-8")) | tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as error:
        raise InputError(path, None, f"not valid TOML: {error}") from None
    for key in table.keys() - set(_KEYS):
        raise fault(key, f"unknown key {key!r}; the keys are {', '.join(_KEYS)}")
    if not isinstance(table["heads"], dict):
        raise fault("heads", "heads must be a table, [heads], with one list for each head")
    licensed = np.zeros((TAG_COUNT, TAG_COUNT), np.bool_)
    for head, dependents in table["heads"].items():
        licensed[mask(head, [head])] |= mask(head, dependents)
    content, nominal, right, left = (mask(key, table[key]) for key in _KEYS[:4])
    return Rules(licensed, content, nominal, right.astype(np.int64) - left)
