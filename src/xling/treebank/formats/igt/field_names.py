"""What the name of a column, tier or marker suggests that it holds."""

import re
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import normalize

# Compared in lower case, without accents, spaces or punctuation. The earlier name is preferred.
_NAMES = {
    "word": "form word words token tokens wordform wordtxt wd wort mot mots palabra palavra kata "
    "palabras palavras worter слово слова словоформа",
    "tag": "upos upostag cpostag universalpos pos tag tags partofspeech partsofspeech wordclass "
    "wordcat wordcategory wordpos morphmsa morphpos msa ps category cat class lexgraminfo wortart "
    "categoria categorie classe clase posword posmorph kelaskata частьречи 词性",
    "xpos": "xpos xpostag postag",
    "lemma": "lemma lemme lema lexeme headword morphcf lexemeform citationform",
    "feats": "feats features",
    "gloss": "gloss glosses wordgloss wordgls morphgls morphgloss morphemegloss lexgloss mgloss "
    "gls ge gl glosa glosas glose gloses glosse glossen glossierung glossing meaning "
    "glos glossword glossmorph глосса глоссы",
    "morph": "morph morphs morpheme morphemes morphtxt mseg mb segmentation morphbreak "
    "morphemebreak analyzedword analysedword segmented morfemas morphem grammunits морфемы",
    "type": "morphtype",
    "sentence": "sentid sentenceid ref reference phrasesegnum segnum sentenceno sentencenumber "
    "sentencenr sentencenum sentno sentnum sid utteranceid uttid exampleid sentence sent "
    "utterance satz phrase oracion frase sentenca kalimat "
    "example предложение",
    "text": "text sentencetext phrasetxt transcription transcripcion transcricao "
    "transkription primarytext tx texto texte текст",
    "translation": "translation freetranslation phrasefreetranslation phrasegls translatedtext ft "
    "free english traduction traduccion traducao ubersetzung terjemahan перевод "
    "translations transl",
    "document": "docid documentid doc document textid story",
    "paragraph": "paragraphid parid paragraph",
    "speaker": "speaker speakerid participant elanparticipant",
    "start": "start begin starttime begintime elanbegin timebegin begintimeoffset",
    "end": "end endtime elanend timeend endtimeoffset",
    "id": "id tokenid wordid wdid tid",
    "head": "head headtokenid",
    "deprel": "deprel",
    "deps": "deps phead",
    "misc": "misc pdeprel",
}
# Toolbox's markers and ELAN's tiers, which as a table's header could be mere words.
_SHORT_NAMES = {
    "word": "w gw tok",
    "text": "t txt trs spch speech",
    "morph": "m mph mr",
    "gloss": "g mg mgl gn eg",
    "tag": "p rx",
    "translation": "f fe fte tr fn ftn eng fg l trans",
    "speaker": "sp spk",
}
ROLES = (*_NAMES, "sheet")
_LANGUAGES = {
    "english": "en", "eng": "en", "french": "fr", "spanish": "es", "german": "de",
    "portuguese": "pt", "russian": "ru", "indonesian": "id",
}  # fmt: skip
# The languages whose glosses say most to the tagger come first.
_PREFERRED = ("en", "es", "fr", "pt", "ru", "id")
_NO_LANGUAGES = frozenset(
    ["no", "nr", "num", "pos", "tag", "len", "end", "cf", "hn", "idx", "ref", "lit"]
)
# FLEx names a field by its level, its type and its language, as in `phrase-lit-en`.
_LEVELS = ("phrase", "word", "morph")


def _ranked(*tables: dict[str, str]) -> dict[str, tuple[str, int]]:
    entries = [(name, role) for t in tables for role, names in t.items() for name in names.split()]
    return {name: (role, rank) for rank, (name, role) in enumerate(entries)}


_USUAL = {False: _ranked(_NAMES), True: _ranked(_NAMES, _SHORT_NAMES)}


def _pieces(name: str) -> list[str]:
    bare = re.sub("[\u0300-\u036f]", "", normalize("NFD", name.lower()))
    return re.findall(r"[^\W_]+", bare)


@lru_cache(1 << 12)
def _meaning(name: str, short: bool) -> tuple[str | None, int, str | None]:
    """The name's role, its rank among that role's names, and the language that it ends with."""
    pieces = _pieces(name[:200])
    shortest = 2 if len(pieces) > 2 and pieces[0] in _LEVELS and "-" in name else 1
    for count in range(len(pieces), shortest - 1, -1):
        if not (found := _USUAL[short].get("".join(pieces[:count]))):
            continue
        if count == len(pieces):
            return *found, None
        language = _LANGUAGES.get(pieces[count], pieces[count])
        # Only a code's own subtags may follow it: `word-qaa-x-ipa`, but not `Word for today`.
        is_last = count + 1 == len(pieces) or " " not in name.strip()
        if re.fullmatch("[a-z]{2,3}|x", language) and language not in _NO_LANGUAGES and is_last:
            return *found, language
    if len(pieces) > 1 and pieces[0] in _LANGUAGES:
        return *_meaning(" ".join(pieces[1:]), short)[:2], _LANGUAGES[pieces[0]]
    if len(pieces) == 2 and pieces[1] in ("gloss", "glosses") and " " not in name:
        return "gloss", len(_USUAL[True]), None
    return None, 0, None


def role_of(name: str, short: bool = True) -> str | None:
    """What a field of this name usually holds. `short` admits names such as `t` and `g`."""
    return _meaning(name, short)[0]


def language_of(name: str) -> str | None:
    """The language code in a name such as `phrase-gls-fr` or `French translation`."""
    return _meaning(name, True)[2]


def named(role: str, names: Iterable[str], short: bool = True) -> list[str]:
    """The names that usually have this role, the likeliest first, and English before others."""

    def rank(name: str) -> tuple[int, int]:
        language = language_of(name) or "en"
        return (*_PREFERRED, language).index(language), _meaning(name, short)[1]

    return sorted((name for name in names if role_of(name, short) == role), key=rank)


def matching(given: str, names: Iterable[str]) -> str | None:
    """The name that the user means: the same, the same but for case, or one that contains it."""
    wanted = " ".join(_pieces(given))
    spelt = {name: " ".join(_pieces(name)) for name in names}
    if given in spelt:
        return given
    equal = [name for name in spelt if spelt[name] == wanted]
    containing = [name for name in spelt if f" {wanted} " in f" {spelt[name]} "]
    return next(iter(equal or containing), None) if wanted else None
