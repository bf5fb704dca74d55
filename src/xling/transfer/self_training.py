"""Self-training: Rosa (2015), overview, section 7.3."""

from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.protocol import Parser
from xling.transfer.from_sources import Transfer
from xling.treebank.corpus import Corpus
from xling.treebank.styles import Style


def self_train(
    teacher: Parser, text: Corpus, *, lexicalized: bool, epochs: int = 3, single_root: bool = True
) -> FirstOrderParser:
    """A parser trained on the teacher's trees for the target's text."""
    parsed = text.with_heads(teacher.parse(text.text()))
    return train_first_order(
        parsed, epochs=epochs, single_root=single_root, lexicalized=lexicalized
    )


def self_trained(
    transfer: Transfer, style: Style, *, lexicalized: bool, epochs: int = 3
) -> FirstOrderParser:
    """The student of weighted interpolation."""
    teacher, one_root = transfer.interpolation(style, weighted=True), transfer.single_root
    return self_train(
        teacher, transfer.text, lexicalized=lexicalized, epochs=epochs, single_root=one_root
    )
