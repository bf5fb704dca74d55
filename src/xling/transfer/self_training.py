"""Self-training: Rosa (2015), overview, section 7.3."""

from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus


def self_train(
    teacher: Parser, text: Corpus, *, lexicalized: bool, epochs: int = 3, single_root: bool = True
) -> FirstOrderParser:
    """A parser trained on the teacher's trees for the target's text."""
    parsed = text.with_heads(teacher.parse(text.text()))
    return train_first_order(
        parsed, epochs=epochs, single_root=single_root, lexicalized=lexicalized
    )
