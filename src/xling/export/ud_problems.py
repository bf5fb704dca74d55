"""What UD's validator would refuse in a release, at level 3."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xling.export.selection import name_of
from xling.treebank.conll import DEPS, FEATS, FORM, ID, MISC, Sentence, misc_value
from xling.treebank.tokens import tokens_of
from xling.treebank.validation import violations

_SINGLE_ATTRIBUTES = (
    "SpaceAfter",
    "Lang",
    "Translit",
    "LTranslit",
    "Gloss",
    "LId",
    "LDeriv",
    "Ref",
)
_LIKE_A_NAME = re.compile(r"# ?sent_id(?!\s*=)")


class Problem(NamedTuple):
    """An error, with the sentence's `sent_id` and the word's number and form."""

    sentence: str
    word: int
    form: str
    message: str


def has_column(column: int, sentences: Sequence[Sentence]) -> bool:
    """Whether any word has something in the column."""
    return any(row[column] != "_" for sentence in sentences for row in sentence.words)


def _faults_of_format(sentence: Sentence) -> Iterator[tuple[int, str]]:
    """Those that reading leaves, since only the user can mend them."""
    if "/" in name_of(sentence):
        yield 1, "The sentence's sent_id may not have a slash."
    if any(map(_LIKE_A_NAME.match, sentence.comments_and_rows()[0])):
        yield 1, "No comment but the sentence's name may start with sent_id."
    for token, words in tokens_of(sentence):
        if token is not words[0] and " " in token[FORM]:
            yield int(words[0][ID]), "A multiword token may not have a space."
        for row in words:
            word, names = int(row[ID]), Counter(a.split("=")[0] for a in row[MISC].split("|"))
            yield from ((word, f"MISC has {n} twice.") for n in _SINGLE_ATTRIBUTES if names[n] > 1)
            space = misc_value(row[MISC], "SpaceAfter")
            if space not in (None, "No"):
                yield word, "SpaceAfter is No, or is left out."
            elif space and row is not token:
                yield word, "SpaceAfter belongs to the multiword token, not to its words."


def problems(sentences: Sequence[Sentence]) -> Iterator[Problem]:
    """The errors, by sentence and word. An enhanced graph is not looked into."""
    with_features, is_enhanced = has_column(FEATS, sentences), has_column(DEPS, sentences)
    for sentence in sentences:
        found = [(v.word, v.message) for v in violations(sentence, with_features=with_features)]
        found += _faults_of_format(sentence)
        if is_enhanced and not has_column(DEPS, [sentence]):
            found.append((1, "Other sentences have enhanced relations (DEPS), so this needs them."))
        for word, message in sorted(found):
            yield Problem(name_of(sentence), word, sentence.words[word - 1][FORM], message)
