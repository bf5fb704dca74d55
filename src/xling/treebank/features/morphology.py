"""The morphological features that the parser reads, packed into one number a word."""

from functools import lru_cache
from zlib import crc32

import numpy as np

from xling.archive import Array

# Model files depend on this order. Code 0 is "absent", and the listed values count from 1.
_VALUES = {
    "Case": "Nom Acc Abs Erg Dat Gen Voc Loc Ins Par Ess Tra Com Abe Ine Ill Ela Ade All Abl Ter "
    "Cau Ben Equ Per Lat Cmp Dis Tem",
    "Number": "Sing Plur Dual Coll Ptan",
    "Gender": "Masc Fem Neut Com",
    "Person": "1 2 3 0 4",
    "VerbForm": "Fin Inf Part Conv Ger Vnoun Sup",
    "PronType": "Prs Art Dem Int Rel Int,Rel Ind Tot Neg Rcp Emp Exc",
    "Poss": "Yes",
    "Definite": "Def Ind Cons Spec",
    "Mood": "Ind Imp Cnd Sub Jus Opt Pot Irr Des Nec Prp Int",
    "Voice": "Act Pass Mid Cau Antip Rcp",
    "Polarity": "Pos Neg",
    "NumType": "Card Ord",
    "Reflex": "Yes",
    "Degree": "Pos Cmp Sup",
    "Tense": "Pres Past Fut Imp Pqp",
    "Number[psor]": "Sing Plur",
    "Person[psor]": "1 2 3",
    "Aspect": "Imp Perf Prog Hab",
    "Animacy": "Anim Inan Hum",
    "Person[obj]": "1 2 3",
}
FEATURES = tuple(_VALUES)
_LISTED = [values.split() for values in _VALUES.values()]
# Other values share the spare codes, so that two words can still be seen to agree in them.
_BITS = np.array([5, 3, 5, 3, 4, 4, 1, 3, 4, 3, 2, 2, 1, 3, 3, 2, 2, 3, 2, 2])
_STARTS = np.cumsum(_BITS) - _BITS
_FIRST_ROWS = np.cumsum(1 << _BITS) - (1 << _BITS)
FEATURE_ROWS = int((1 << _BITS).sum())
# Treebanks name the same thing differently. The plain name wins where a word has both.
_ALIASES = {
    "NounClass": "Gender",
    "Person[abs]": "Person[obj]",
    **{
        f"{name}[{layer}]": name
        for name in ("Number", "Gender", "Person")
        for layer in ("subj", "erg")
    },
}


def _code(feature: int, value: str) -> int:
    listed = _LISTED[feature]
    if value in listed:
        return listed.index(value) + 1
    spare = (1 << int(_BITS[feature])) - len(listed) - 1
    if "," in value or not spare:
        return 0
    return len(listed) + 1 + crc32(value.encode(errors="replace")) % spare


@lru_cache(1 << 12)
def features_id(feats: str) -> int:
    """A FEATS cell as one number, which is 0 if it has none of `FEATURES`."""
    given = dict(pair.partition("=")[::2] for pair in feats.split("|"))
    values = {_ALIASES[name]: value for name, value in given.items() if name in _ALIASES} | given
    return sum(
        _code(feature, values[name]) << int(_STARTS[feature])
        for feature, name in enumerate(FEATURES)
        if values.get(name)
    )


def feature_codes(features: Array) -> Array:
    """The code `[..., feature]` of each feature's value, or 0 where it is absent."""
    return (features[..., None] >> _STARTS) & ((1 << _BITS) - 1)


def feature_rows(features: Array) -> Array:
    """The same as rows `[..., feature]` of one table of `FEATURE_ROWS` rows."""
    return feature_codes(features) + _FIRST_ROWS


def feature_mask(kept: Array) -> int:
    """The bits of the features where `kept[feature]` is true."""
    return int((((1 << _BITS) - 1) << _STARTS)[kept].sum())
