"""Leipzig glosses, such as `dog-PL.ERG`, as the features of Universal Dependencies."""

from functools import lru_cache
from itertools import pairwise

from xling.treebank.conll import COLUMNS, FEATS, MISC, Sentence, misc_value, other_columns
from xling.treebank.features.gloss import AGREEING, Morph, parse_gloss
from xling.treebank.features.gloss_labels import Label


def _morph_features(morph: Morph, labels: list[Label], is_affixed: bool) -> dict[str, str]:
    features = {label.category: label.value for label in labels if label.value}
    if is_affixed and "Poss" in features and "Person" in features:
        del features["Poss"]
        layer = "[psor]"
    elif morph.boundary == ">" or (is_affixed and any(label.name == "OBJ" for label in labels)):
        layer = "[obj]"
    else:
        return features
    return {name + layer if name in AGREEING else name: value for name, value in features.items()}


@lru_cache(1 << 16)
def gloss_features(text: str) -> str:
    """The FEATS cell that a word's gloss implies. Of two values of a feature, the later counts."""
    gloss, denied = parse_gloss(text), set()
    # UD has no value for `NON.PST`. Before a number, `N` is the neuter.
    for before, part in pairwise(gloss.parts):
        is_tense = any(label.category == "Tense" for label in part.labels)
        if before.text.upper() == "NON" or (before.text == "N" and is_tense):
            denied |= {before, part}
    features: dict[str, str] = {}
    for morph in gloss.morphs:
        labels = [label for part in morph.parts if part not in denied for label in part.labels]
        features |= _morph_features(morph, labels, len(gloss.morphs) > 1)
    pairs = [f"{name}={value}" for name, value in features.items()]
    return "|".join(sorted(pairs, key=str.lower)) or "_"


def word_glosses(sentence: Sentence) -> list[str]:
    """Each word's fullest gloss: its morphs', its own, or that in a column of CoNLL-U Plus."""
    for index, name in enumerate(other_columns(sentence.columns), len(COLUMNS)):
        if name.upper().endswith("GLOSS"):
            return ["" if row[index] in ("_", "*") else row[index] for row in sentence.words]
    return [
        misc_value(row[MISC], "MGloss") or misc_value(row[MISC], "Gloss") or ""
        for row in sentence.words
    ]


def add_gloss_features(sentence: Sentence) -> None:
    """Fill each empty FEATS from the word's gloss."""
    if sentence.columns or "Gloss=" in "".join([row[MISC] for row in sentence.words]):
        for row, gloss in zip(sentence.words, word_glosses(sentence), strict=True):
            if row[FEATS] == "_":
                row[FEATS] = gloss_features(gloss)
