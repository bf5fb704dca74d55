"""A sentence's tokens: the units of its text, each of one word or several."""

from collections.abc import Iterable, Iterator

from xling.treebank.conll import FORM, ID, MISC, Row, Sentence, misc_value


def tokens_of(sentence: Sentence) -> Iterator[tuple[Row, list[Row]]]:
    """Each token's row and its words. Outside a multiword token, the word is the token."""
    last = 0
    for row in sentence.lines:
        if isinstance(row, str) or "." in row[ID]:
            continue
        first, _, end = row[ID].partition("-")
        if end:
            last = int(end)
            yield row, sentence.words[int(first) - 1 : last]
        elif int(first) > last:
            yield row, [row]


def lacks_space_after(token: Row) -> bool:
    """Whether no space follows it in the text."""
    return "SpaceAfter=No" in token[MISC] and misc_value(token[MISC], "SpaceAfter") == "No"


def spelt_out(tokens: Iterable[Row]) -> str:
    """The text that these tokens make."""
    return "".join(
        [row[FORM] if lacks_space_after(row) else row[FORM] + " " for row in tokens]
    ).rstrip()
