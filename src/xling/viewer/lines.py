"""What is printed under a tree."""

import re

from xling.treebank.conll import Sentence

_TRANSLATION = re.compile(
    r"#\s*(?:text[_\[][a-z]{2,3}\]?|translation|english_text|ft[a-z])\s*=\s*(.+)"
)


def translations(sentence: Sentence) -> list[str]:
    """The sentence's free translations."""
    comments = sentence.comments_and_rows()[0]
    return [match[1] for comment in comments if (match := _TRANSLATION.match(comment))]
