"""What the UD guidelines allow each relation, as far as the validator checks it."""

# The tags that a relation's dependent may have, the usual one first, and those that it may not.
ONLY_TAGS = {
    "det": ("DET", "PRON"),
    "nummod": ("NUM", "NOUN", "SYM"),
    "advmod": ("ADV", "ADJ", "CCONJ", "DET", "PART", "SYM"),
    "expl": ("PRON", "DET", "PART"),
    "aux": ("AUX",),
    "cop": ("AUX", "PRON", "DET", "SYM"),
    "punct": ("PUNCT",),
}
NEVER_TAGS = {
    "case": ("PROPN", "ADJ", "PRON", "DET", "NUM", "AUX"),
    "mark": ("NOUN", "PROPN", "ADJ", "PRON", "DET", "NUM", "AUX", "INTJ"),
    "cc": ("NOUN", "PROPN", "ADJ", "PRON", "DET", "NUM", "VERB", "AUX", "INTJ"),
    "fixed": ("PROPN",),
}
HEAD_FIRST = ("conj", "fixed", "flat", "appos", "goeswith")

_UNDER_ANY = ("fixed", "goeswith", "reparandum", "conj", "punct")
_UNDER_MARKERS = (*_UNDER_ANY, "cc", "advmod", "obl")
# Function words are leaves, but for these dependents.
DEPENDENTS_OF_LEAVES = {
    "case": _UNDER_MARKERS,
    "mark": _UNDER_MARKERS,
    "clf": _UNDER_MARKERS,
    "aux": (*_UNDER_ANY, "cc"),
    "cop": (*_UNDER_ANY, "cc"),
    "det": (*_UNDER_MARKERS, "det", "case", "clf", "flat", "compound", "discourse", "parataxis"),
    "cc": _UNDER_ANY,
    "fixed": ("goeswith", "reparandum", "conj", "punct"),
    "goeswith": (),
    "punct": ("punct",),
}

NOMINAL_TAGS = ("NOUN", "PROPN", "PRON")
# A nominal in one of these relations is no predicate, so its modifiers are not `obl`.
ARGUMENTS = ("nsubj", "obj", "iobj", "obl", "vocative", "dislocated", "expl", "nmod")
