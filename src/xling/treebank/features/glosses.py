"""Leipzig glosses, such as `dog-PL.ERG`, as the features of Universal Dependencies."""

import re
from functools import lru_cache

from xling.treebank.conll import COLUMNS, FEATS, MISC, Sentence, misc_value, other_columns

# For each feature, its values and the abbreviations that stand for them.
_ABBREVIATIONS = {
    "Case": "Nom:NOM Acc:ACC Erg:ERG Abs:ABS Dat:DAT Gen:GEN Loc:LOC Abl:ABL All:ALL Voc:VOC "
    "Ins:INS,INST,INSTR Com:COM,COMIT Ben:BEN Ess:ESS Ill:ILL Ine:INE,INESS Ela:ELA,ELAT "
    "Ade:ADE,ADESS Abe:ABE,ABESS Par:PRTV,PTV Per:PERL Lat:LAT Tra:TRANSL Ter:TERM",
    "Number": "Sing:SG,SING Plur:PL,PLUR Dual:DU,DL,DUAL Tri:TRI Pauc:PAUC Coll:COLL",
    "Gender": "Masc:M,MASC Fem:F,FEM Neut:N,NEUT",
    "Person": "1:1 2:2 3:3",
    "Clusivity": "In:INCL,INC Ex:EXCL,EXC",
    "Animacy": "Anim:ANIM Inan:INAN Hum:HUM",
    "Definite": "Def:DEF Ind:INDF,INDEF",
    "Tense": "Past:PST,PAST Pres:PRS,PRES Fut:FUT",
    "Aspect": "Perf:PFV,PRF,PERF Imp:IPFV,IMPF,IMPFV Prog:PROG Hab:HAB Iter:ITER Prosp:PROSP",
    "Mood": "Ind:IND Imp:IMP Sub:SBJV,SUBJV Cnd:COND Opt:OPT Irr:IRR Jus:JUSS Pot:POT Des:DESID",
    "Voice": "Pass:PASS Act:ACT Mid:MID Cau:CAUS Antip:ANTIP Rcp:RECP",
    "VerbForm": "Inf:INF Part:PTCP Conv:CVB Ger:GER Fin:FIN Sup:SUP",
    "Polarity": "Neg:NEG",
    "PronType": "Dem:DEM Rel:REL Art:ART",
    "Deixis": "Prox:PROX Remt:DIST",
    "NumType": "Card:CARD Ord:ORD",
    "Degree": "Cmp:CMPR Sup:SUPL",
    "Poss": "Yes:POSS",
    "Reflex": "Yes:REFL",
}
_FEATURES = {
    abbreviation: (feature, entry.partition(":")[0])
    for feature, entries in _ABBREVIATIONS.items()
    for entry in entries.split()
    for abbreviation in entry.partition(":")[2].split(",")
}
# Small capitals are often typed in lower case, but these are then more likely to be words.
_ALSO_WORDS = re.compile(
    "all|ill|sing|dual|past|pass|act|art|card|fin|mid|pot|hum|imp|term|sup|du|com|nom|dem|ela"
)
_ALSO_NAMES = ("Ben", "Abe")
# UD has no value for `NON.PST`. Before a number, `N` is the neuter.
_DENIED = re.compile(r"\b(?:NON[-._]|N[._](?=PST|PAST|PRS|PRES|FUT))[^\W_]+", re.IGNORECASE)
_AGREEMENT = re.compile(r"([123])(SG|PL|DU|S|P|D)?([MFN])?(INCL|EXCL|POSS)?", re.IGNORECASE)
_SHORT_NUMBERS = {"S": "SG", "P": "PL", "D": "DU"}
_OBJECT = {"OBJ", "O", "P"}
_AGREEING = ("Person", "Number", "Gender", "Clusivity")


def _abbreviations(gloss: str) -> list[str]:
    found = []
    for part in re.findall(r"[^\W_]+", gloss):
        if agreement := _AGREEMENT.fullmatch(part):
            pieces = [piece.upper() for piece in agreement.groups() if piece]
            found += [_SHORT_NUMBERS.get(piece, piece) for piece in pieces]
        elif part.isupper() or not (_ALSO_WORDS.fullmatch(part.lower()) or part in _ALSO_NAMES):
            found.append(part.upper())
    return found


def _morph_features(gloss: str, is_affixed: bool, is_object: bool) -> dict[str, str]:
    abbreviations = _abbreviations(gloss)
    features = dict(_FEATURES[one] for one in abbreviations if one in _FEATURES)
    if is_affixed and "Poss" in features and "Person" in features:
        del features["Poss"]
        layer = "[psor]"
    elif is_object or (is_affixed and _OBJECT.intersection(abbreviations)):
        layer = "[obj]"
    else:
        return features
    return {name + layer if name in _AGREEING else name: value for name, value in features.items()}


@lru_cache(1 << 16)
def gloss_features(gloss: str) -> str:
    """The FEATS cell that a word's gloss implies. Of two values of a feature, the later counts."""
    # A numeral or a letter on its own is a word's meaning.
    if len(gloss) == 1:
        return "_"
    morphs = [morph for morph in re.split("[-=~]", _DENIED.sub("NON", gloss)) if morph]
    features: dict[str, str] = {}
    for morph in morphs:
        subject, _, acted_on = morph.partition(">")
        features |= _morph_features(subject, len(morphs) > 1, is_object=False)
        features |= _morph_features(acted_on, len(morphs) > 1, is_object=True)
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
