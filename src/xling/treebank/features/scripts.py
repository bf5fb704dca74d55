"""Telling text in a script that puts no spaces between its words."""

import re
from collections.abc import Sequence

# Each with the most letters that its words have on average.
_UNSPACED = (
    (re.compile("[\u3040-\u30ff\u3400-\u9fff]"), 4),  # kana and Han
    (re.compile("[\u0e00-\u109f\u1780-\u17ff]"), 10),  # Thai, Lao, Tibetan, Burmese and Khmer
)


def lacks_spaces(chunks: Sequence[str]) -> bool:
    """Whether what stands between the spaces is mostly in such a script, and longer than words."""
    for letters, longest in _UNSPACED:
        lengths = [len(letters.findall(chunk)) for chunk in chunks if letters.search(chunk)]
        if 2 * len(lengths) > len(chunks) and sum(lengths) > longest * len(lengths):
            return True
    return False
