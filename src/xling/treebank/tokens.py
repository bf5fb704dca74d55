"""A sentence's tokens: the units of its text, each of one word or several."""

from collections.abc import Iterator

from xling.treebank.conll import ID, Row, Sentence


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
