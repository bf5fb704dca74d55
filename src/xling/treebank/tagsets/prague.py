"""HamleDT's Interset features and PDT positional tags, mapped to universal tags."""

from xling.treebank.tagsets.ud import tag_id

_INTERSET = {
    "noun": "NOUN", "adj": "ADJ", "num": "NUM", "verb": "VERB", "adv": "ADV", "prep": "ADP",
    "adp": "ADP", "conj": "CCONJ", "part": "PART", "int": "INTJ", "punc": "PUNCT", "sym": "SYM",
}  # fmt: skip

# By a positional tag's first two characters, else by its first. The Tamil treebank adds D
# (determiner), Q and U, and uses the letters C, J, A, P and R differently: see `_TAMIL`.
_PDT = {
    "N": "NOUN", "A": "ADJ", "P": "PRON", "C": "NUM", "V": "VERB", "D": "ADV", "R": "ADP",
    "J": "CCONJ", "J,": "SCONJ", "T": "PART", "I": "INTJ", "Z": "PUNCT", "X": "X",
}  # fmt: skip
_TAMIL = {
    "N": "NOUN", "NE": "PROPN", "J": "ADJ", "R": "PRON", "U": "NUM", "V": "VERB", "VR": "AUX",
    "VT": "AUX", "VU": "AUX", "VW": "AUX", "VZ": "AUX", "A": "ADV", "P": "ADP", "C": "CCONJ",
    "D": "DET", "Q": "ADV", "T": "PART", "I": "INTJ", "Z": "PUNCT", "X": "X",
}  # fmt: skip
_TAMIL_TAG_LENGTH = 9


def _from_interset(features: dict[str, str]) -> str | None:
    pos, subtype = features.get("pos"), features.get("subpos")
    if pos in ("noun", "adj") and ("prontype" in features or subtype in ("det", "art")):
        return "PRON" if pos == "noun" else "DET"
    if pos == "adj" and features.get("adjtype") in ("det", "art", "pdt"):
        return "DET"
    if pos == "noun" and "prop" in (subtype, features.get("nountype")):
        return "PROPN"
    if pos == "verb" and {subtype, features.get("verbtype")} & {"aux", "cop", "mod"}:
        return "AUX"
    if pos == "conj" and "sub" in (subtype, features.get("conjtype")):
        return "SCONJ"
    return _INTERSET.get(pos or "")


def prague_tag(coarse: str, positional: str, feats: str) -> int | None:
    """The universal tag of a CoNLL-X word, from its CPOSTAG, POSTAG and FEATS columns."""
    features = dict(pair.split("=", 1) for pair in feats.split("|") if "=" in pair)
    if name := _from_interset(features):
        return tag_id(name)
    if len(coarse) > 1 and (universal := tag_id(coarse)) is not None:
        return universal
    tag = coarse if positional == "_" else positional
    table = _TAMIL if len(tag) == _TAMIL_TAG_LENGTH else _PDT
    return tag_id(table.get(tag[:2]) or table.get(tag[:1], ""))
