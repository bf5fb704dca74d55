"""The baseline of McDonald, Petrov and Hall (2011): one parser for all the sources' trees."""

from collections.abc import Iterable

from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.treebank.corpus import Corpus


def train_on_all(
    treebanks: Iterable[Corpus], *, epochs: int = 3, single_root: bool = True
) -> FirstOrderParser:
    """A delexicalized parser trained on the treebanks, one after another."""
    joined = Corpus.concatenate([treebank.delexicalized() for treebank in treebanks])
    return train_first_order(joined, epochs=epochs, single_root=single_root)
