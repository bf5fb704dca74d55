"""A block for Udapi, which looks for `.xling.Parse` in this module."""

from typing import Any

import conllu
from conllu.serializer import serialize_field
from udapi.core.block import Block

from xling.api.parse import parse_conllu
from xling.treebank.partial_trees import NO_LABEL

_OPTIONS = ("model", "lexicon", "gloss_language", "method", "sources", "rules", "tag_map")


def _as_text(cells: list[str], column: int) -> str:
    """The `conllu` library would cut a value such as `Gloss=house=LOC` short."""
    return cells[column]


def _copy_tree(tokens: conllu.TokenList, tree: Any) -> None:
    nodes = [tree, *tree.descendants]
    words = [token for token in tokens if isinstance(token["id"], int)]
    # Udapi refuses a cycle, which the old arcs could form with the new ones.
    for node in nodes[1:]:
        node.parent = tree
    for node, word in zip(nodes[1:], words, strict=False):
        node.parent, node.deprel, node.upos = nodes[word["head"]], word["deprel"], word["upos"]
        node.feats, node.misc = serialize_field(word["feats"]), serialize_field(word["misc"])
        node.raw_deps = serialize_field(word["deps"])


class Parse(Block):
    """Parse each document: `udapy -s .xling.Parse model=mine.npz keep=1 < in.conllu`."""

    def __init__(
        self, keep: bool = False, confidence: bool = False, retag: bool = False, **settings: Any
    ) -> None:
        self._options = {name: str(settings.pop(name)) for name in _OPTIONS if name in settings}
        self._flags = {"keep": bool(keep), "confidence": bool(confidence), "retag": bool(retag)}
        super().__init__(**settings)

    def process_document(self, document: Any) -> None:
        """Parse all its trees at once, since the parser learns the word order from them."""
        trees = list(document.trees)
        as_text: dict[str, Any] = dict.fromkeys(("feats", "misc"), _as_text)
        sentences = conllu.parse(document.to_conllu_string(), field_parsers=as_text)
        pairs = zip(trees, sentences, strict=True)
        chosen = [pair for pair in pairs if pair[0].children and self._should_process_tree(pair[0])]
        for token in (token for _, sentence in chosen for token in sentence):
            # Udapi hangs a word that has no head on the root, without a label.
            if token["head"] == 0 and token["deprel"] in (None, *NO_LABEL):
                token["head"] = None
        options: dict[str, Any] = self._options | self._flags
        parsed = parse_conllu([sentence for _, sentence in chosen], **options)
        for (tree, _), sentence in zip(chosen, parsed, strict=True):
            _copy_tree(sentence, tree)
