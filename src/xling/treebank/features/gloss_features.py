"""The features of Universal Dependencies that a gloss implies. A doubtful label gives none."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from xling.treebank.features.gloss_labels import RIVALS, Label
from xling.treebank.features.gloss_model import AGREEING, Gloss, Morph, Part, parse_gloss

# 4 is also the obviative, and 12 and 13 are also "you and I" and "they and I".
_CLASS_NUMBERS = {str(number) for number in range(5, 20)} - {"12", "13"}
_FEWEST_CLASS_GLOSSES, _PERSONS_TO_A_CLASS = 2, 10
_VERBAL = {"Tense", "Aspect", "Mood", "Voice", "Copula", "Auxiliary"}
# These say what kind of word it is, which an affix on a noun or a verb does not.
_OF_PRONOUNS = {"PronType", "Deixis", "Poss"}
_NOUNS, _VERBS = ("NOUN", "PROPN"), ("VERB", "AUX")
_SUBJECT, _POSSESSOR, _OBJECT, _UNCLEAR = "", "[psor]", "[obj]", "?"
# Whose agreement a label marks. The first that a morph has counts.
_LAYERS = {
    **dict.fromkeys(("POSS", "POS", "GEN"), _POSSESSOR),
    "IO": "[io]",
    "DAT": "[dat]",
    **dict.fromkeys(("OBJ", "ACC"), _OBJECT),
    **dict.fromkeys(("SBJ", "NOM"), _SUBJECT),
}


class Conventions(NamedTuple):
    """What only a whole text shows about its labels.

    With `noun_classes`, the 1 of `1-child` is no person. The `doubtful` spellings may not mean what
    they usually do.
    """

    noun_classes: bool = False
    doubtful: frozenset[str] = frozenset()

    @classmethod
    def of(cls, glosses: Iterable[str]) -> "Conventions":
        """The conventions of the text that has these glosses."""
        parsed = map(parse_gloss, set(glosses))
        labels = [
            {part.text.upper() for part in gloss.parts if part.labels}
            for gloss in parsed
            if len(gloss.parts) > 1 or gloss.is_grammatical
        ]
        classes = sum(not own.isdisjoint(_CLASS_NUMBERS) for own in labels)
        persons = sum(not own.isdisjoint("123") for own in labels)
        used = set[str]().union(*labels)
        return cls(
            classes >= max(_FEWEST_CLASS_GLOSSES, persons / _PERSONS_TO_A_CLASS),
            frozenset(label for label, rivals in RIVALS.items() if used.intersection(rivals)),
        )


USUAL = Conventions()


class _Marker(NamedTuple):
    """The labels of one morph that can be trusted."""

    labels: list[Label]
    boundary: str
    is_stem: bool

    @property
    def names(self) -> set[str]:
        return {label.name for label in self.labels}

    def has(self, *categories: str) -> bool:
        return any(label.category in categories for label in self.labels)


def _denied(gloss: Gloss) -> Iterator[Part]:
    """UD has no value for `NON.PST`. Before a tense, `N` is short for `NON`."""
    for before, part in pairwise(gloss.parts):
        is_tense = any(label.category == "Tense" for label in part.labels)
        if before.text.upper() == "NON" or (before.text.upper() == "N" and is_tense):
            yield from (before, part)


def _trusted(morph: Morph, denied: set[Part], conventions: Conventions) -> list[Label]:
    written = "".join(part.text.upper() for part in morph.parts if part.labels)
    is_class = conventions.noun_classes and not any(one in written for one in ("SG", "PL", "DU"))
    labels = [
        label
        for part in morph.parts
        if part not in denied and part.text.upper() not in conventions.doubtful
        for label in part.labels
        if not (is_class and label.category in AGREEING)
    ]
    # On its own, `N` may be a noun or a class.
    is_neuter = any(label.category in ("Person", "Number", "Case") for label in labels)
    return [label for label in labels if label.name != "N" or is_neuter]


class _Word:
    """A word as its gloss shows it. `tag` is its universal tag, or anything else if unknown."""

    def __init__(self, gloss: Gloss, tag: str, conventions: Conventions) -> None:
        denied = set(_denied(gloss))
        self.markers = [
            _Marker(_trusted(morph, denied, conventions), morph.boundary, bool(morph.words))
            for morph in gloss.morphs
        ]
        self.tag, self.has_stem = tag, bool(gloss.words)
        self.personal = [marker for marker in self.markers if marker.has("Person")]
        self.is_verbal = self.has(*_VERBAL) or tag in _VERBS

    def has(self, *categories: str) -> bool:
        return any(marker.has(*categories) for marker in self.markers)

    def _is_pronoun(self) -> bool:
        """Whether its one person is its own, as in `3SG-DAT`, and not one that it agrees with."""
        if len(self.personal) != 1:
            return False
        if self.has_stem:
            return self.tag in ("PRON", "DET") and self.personal[0].is_stem
        return self.personal[0] is self.markers[0] and not self.is_verbal

    def _is_possessed(self) -> bool:
        """Whether it is a noun, whose person is then its possessor's: `1SG-house-PL`."""
        if self.is_verbal or not self.has_stem:
            return False
        others = [marker for marker in self.markers if marker not in self.personal]
        has_two_numbers = any("SG" in one.names for one in self.personal) and any(
            "PL" in one.names for one in others
        )
        is_nominal = any(one.has("Poss", "Case", "Definite") for one in others)
        return self.tag in _NOUNS or is_nominal or has_two_numbers

    def _layer(self, marker: _Marker) -> str | None:
        """Whose agreement a morph shows, if it shows any."""
        if marker not in self.personal or self._is_pronoun():
            return None
        if marker.boundary == ">":
            return _OBJECT
        for name, layer in _LAYERS.items():
            if name in marker.names:
                return layer
        if "ABS" in marker.names:
            return _OBJECT if any("ERG" in one.names for one in self.personal) else _SUBJECT
        if not self._is_possessed():
            return _SUBJECT
        # A clitic on a noun may as well be the subject of its clause.
        return _UNCLEAR if marker.boundary == "=" else _POSSESSOR

    def features(self) -> Iterator[tuple[str, str]]:
        """The name and value of each feature, in the gloss's order."""
        layers = list(map(self._layer, self.markers))
        has_first_person = any("1" in marker.names for marker in self.personal)
        # On a finite verb, a case names the role of an argument.
        is_finite = (self.is_verbal or _SUBJECT in layers) and not self.has("VerbForm")
        takes_case = not is_finite or self.tag in (*_NOUNS, "PRON")
        for marker, layer in zip(self.markers, layers, strict=True):
            is_affix = layer is not None or (self.has_stem and not marker.is_stem)
            for _, category, value in marker.labels:
                if category == "Case":
                    is_true = takes_case and (layer is None or "POSS" in marker.names)
                elif category in _OF_PRONOUNS:
                    is_true = not (is_affix or self.is_verbal)
                elif category in (*AGREEING, "Animacy"):
                    is_true = layer != _UNCLEAR and (category != "Clusivity" or has_first_person)
                    category += layer or ""
                else:
                    is_true = True
                if value and is_true:
                    yield category, value


@lru_cache(1 << 16)
def gloss_features(gloss: str, tag: str = "_", conventions: Conventions = USUAL) -> str:
    """The FEATS cell that a word's gloss implies, given its universal tag if that is known.

    Of two cases or tenses the later counts. Two persons or two numbers cancel each other.
    """
    parsed = parse_gloss(gloss)
    if not parsed.labels:
        return "_"
    features: dict[str, str] = {}
    clashes: set[str] = set()
    for name, value in _Word(parsed, tag, conventions).features():
        if name.startswith(AGREEING) and features.get(name, value) != value:
            clashes.update(AGREEING if name == "Person" else [name])
        features[name] = value
    pairs = [f"{name}={value}" for name, value in features.items() if name not in clashes]
    return "|".join(sorted(pairs, key=str.lower)) or "_"
