"""Setups in the papers' notation."""

import re

TREE_SETUPS = [
    f"tree-{name}"
    for name in (
        *("P-P-P", "P-S-P", "S-S-P", "S-P-P", "PS-P-P", "PS-S-P"),
        *("S-S-S", "S-P-S", "P-P-S", "P-S-S", "PS-S-S", "PS-P-S"),
    )
]
HEADLINE = {
    "udp-S": "UDP, no training",
    "average-source-S": "Average source",
    "concatenation-S": "Concatenation",
    "tree-S-S-S": "Tree combination, S/S/S",
    "tree-PS-S-S": "Tree combination, P,S/S/S",
    "interpolation-S": "Interpolation",
    "selected-source-S": "Source selected by KLcpos3",
    "weighted-tree-S": "Weighted tree combination",
    "weighted-interpolation-S": "Weighted interpolation",
    "neural-S": "Our network, on tags alone",
    "oracle-source-S": "Best single source (oracle)",
    "supervised-delex-S-S": "Supervised delexicalized, first-order",
    "arc-eager-supervised-delex-S": "Supervised delexicalized, arc-eager",
}


def notation(setup: str) -> str:
    """`tree-PS-S-S` as P,S/S/S and `supervised-lex-P-S` as lex P/S. Other names stay."""
    if match := re.fullmatch(r"(?:subset-(\w+)-)?tree-(\w+-\w-\w)|supervised-(\w+)-(\w-\w)", setup):
        styles = (match[2] or match[4]).replace("PS", "P,S").replace("-", "/")
        return f"{match[1] or match[3] or ''} {styles}".strip()
    return setup
