"""The universal tags and relations, and the mappings onto them."""

import numpy as np

TAGS = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM",
    "PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X",
)  # fmt: skip
(
    ADJ, ADP, ADV, AUX, CCONJ, DET, INTJ, NOUN, NUM,
    PART, PRON, PROPN, PUNCT, SCONJ, SYM, VERB, X,
) = range(17)  # fmt: skip
TAG_COUNT = len(TAGS)

RELATIONS = (
    "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound",
    "conj", "cop", "csubj", "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat",
    "goeswith", "iobj", "list", "mark", "nmod", "nsubj", "nummod", "obj", "obl", "orphan",
    "parataxis", "punct", "reparandum", "root", "vocative", "xcomp",
)  # fmt: skip
RELATION_IDS = {name: index for index, name in enumerate(RELATIONS)}

# UD 1 and the 12 tags of Petrov et al. (2012) spell a few tags differently.
_TAG_IDS = {name: index for index, name in enumerate(TAGS)} | {
    "CONJ": CCONJ,
    "PRT": PART,
    "PUNC": PUNCT,
    ".": PUNCT,
}

# The 12-tag set reuses the ids of the 17, so that every model reads both.
TWELVE_TAGS = np.arange(TAG_COUNT, dtype=np.uint8)
TWELVE_TAGS[[PROPN, AUX, SCONJ, SYM, INTJ]] = [NOUN, VERB, CCONJ, X, X]


def tag_id(name: str) -> int | None:
    """The id of a universal tag in any of its spellings, or None."""
    return _TAG_IDS.get(name.strip().upper())


def relation_id(name: str) -> int:
    """The id of a relation without its subtype. Any other label counts as `dep`."""
    return RELATION_IDS.get(name.partition(":")[0], RELATION_IDS["dep"])
