"""Plain CoNLL-U."""

from collections.abc import Iterable
from unicodedata import normalize

from xling.treebank.conll import Sentence


def conllu_of(sentences: Iterable[Sentence]) -> str:
    """The sentences' text, with composed accents as UD wants them."""
    return normalize("NFC", "".join(sentence.serialize() for sentence in sentences))
