"""Which items of a line stand under which of the line above: by columns, counts or spelling."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

from xling.treebank.features.scripts import lacks_spaces
from xling.treebank.formats.igt.field_values import is_punctuation, letters
from xling.treebank.formats.igt.lines.columns import (
    Width,
    by_columns,
    by_tabs,
    tokens,
)
from xling.treebank.formats.igt.morphs import JOINTS, by_hyphens

MOST_OF_THE_TEXT, _SIMILAR = 0.7, 0.6
_MOST_MORPHS, _MOST_LETTERS = 4, 1000
_CHANCE_LETTERS = 2


def surely_by_columns(upper: str, lower: str, width: Width) -> list[list[str]] | None:
    """As `by_columns`, if the lower line is padded, and meets the upper after its start."""
    if "\t" in upper + lower:
        return by_tabs(upper, lower)
    is_padded = "  " in lower.rstrip()
    groups = by_columns(upper, lower, width) if is_padded else None
    if not groups or not any(groups[1:]):
        return None
    # Where letters may take more bytes than columns, an item can slip into the column before.
    sizes = "".join(str(min(len(group), 2)) for group in groups)
    has_slipped = "20" in sizes or "210" in sizes
    is_doubtful = has_slipped and not (upper + lower).isascii()
    return None if is_doubtful and len(tokens(lower)) == len(groups) else groups


def _by_counts(above: Sequence[str], below: Sequence[str]) -> list[list[str]] | None:
    """Punctuation may have nothing under it."""
    words = [index for index, token in enumerate(above) if not is_punctuation(token)]
    unmarked = [token for token in below if not is_punctuation(token) or token[0] in JOINTS + "*?"]
    for groups in (by_hyphens(below), [[token] for token in below], by_hyphens(unmarked)):
        if len(groups) == len(above):
            return groups
        if len(groups) == len(words):
            placed = dict(zip(words, groups, strict=True))
            return [placed.get(index, []) for index in range(len(above))]
    return None


def items_under(upper: str, lower: str, width: Width) -> list[list[str]] | None:
    """The lower line's items for each of the upper's."""
    # Counts can agree by chance, where one word has no gloss and another a gloss of two words.
    return (
        surely_by_columns(upper, lower, width)
        or _by_counts(tokens(upper), tokens(lower))
        or by_columns(upper, lower, width)
    )


def _by_spelling(
    above: Sequence[str], below: Sequence[str], share: float = MOST_OF_THE_TEXT
) -> list[list[str]] | None:
    """Each morph under the word with which it shares most letters, if that `share` get one."""
    words, morphs = ([letters(item) for item in line] for line in (above, below))
    if len(below) > _MOST_MORPHS * len(above) or sum(map(len, words + morphs)) > _MOST_LETTERS:
        return None
    word_at, morph_at = ([i for i, one in enumerate(line) for _ in one] for line in (words, morphs))
    shared = [Counter[int]() for _ in below]
    matcher = SequenceMatcher(None, "".join(words), "".join(morphs), autojunk=False)
    for upper, lower, size in matcher.get_matching_blocks():
        for offset in range(size):
            shared[morph_at[lower + offset]][word_at[upper + offset]] += 1
    groups: list[list[str]] = [[] for _ in above]
    place = 0
    for index, morph in enumerate(below):
        is_suffix = index and morph[0] in JOINTS and groups[place]
        if shared[index] and not is_suffix:
            place = shared[index].most_common(1)[0][0]
        groups[place].append(morph)
    is_close = matcher.ratio() > _SIMILAR
    return groups if is_close and sum(map(bool, groups)) >= share * sum(map(bool, words)) else None


def _shared_letters(words: Sequence[str], groups: Sequence[Sequence[str]]) -> int:
    pairs = zip(map(letters, words), (letters("".join(group)) for group in groups), strict=True)
    return sum((Counter(word) & Counter(morphs)).total() for word, morphs in pairs)


def respelt(words: Sequence[str], groups: Sequence[Sequence[str]]) -> list[list[str]] | None:
    """The morphs by their spelling, if that shows that the counts agreed by chance."""
    morphs, shared = [morph for group in groups for morph in group], _shared_letters(words, groups)
    if _shared_letters(["".join(words)], [morphs]) <= shared + _CHANCE_LETTERS:
        return None
    spelt = _by_spelling(words, morphs, share=0)
    return spelt if spelt and _shared_letters(words, spelt) > shared + _CHANCE_LETTERS else None


def morphs_under(text: str, morph_line: str, width: Width) -> list[list[str]] | None:
    """Each word's morphs. Columns and spelling say nothing of a script without spaces."""
    words, morphs = tokens(text), tokens(morph_line)
    if morphs and lacks_spaces(words):
        return _by_counts(words, morphs)
    groups = items_under(text, morph_line, width)
    if groups and not surely_by_columns(text, morph_line, width):
        return respelt(words, groups) or groups
    return groups or _by_spelling(words, morphs)
