"""Which column, tier or marker holds what: by `--fields`, by its usual names, or by its content."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from unicodedata import normalize

from xling.errors import InputError, XlingError, unknown_choice
from xling.treebank.formats.source import Source, TagLookup
from xling.treebank.tagsets.ud import tag_id

# A mapping from roles to names, or `word=tx,tag=ps`.
Fields = Mapping[str, str] | str
# For each name in a file, some of its values.
Samples = Mapping[str, Sequence[str]]
TAGGED_SHARE = 0.5

# Compared in lower case, without accents, spaces or punctuation. The earlier name is preferred.
_NAMES = {
    "word": "form word words token tokens wordform wordtxt wort mot mots palabra palavra kata",
    "tag": "upos upostag cpostag universalpos pos tag tags partofspeech partsofspeech wordclass "
    "wordcat wordcategory wordpos morphmsa morphpos msa ps category cat class lexgraminfo wortart "
    "categoria categorie classe clase posword posmorph",
    "xpos": "xpos xpostag postag",
    "lemma": "lemma lemme lema lexeme headword morphcf lexemeform citationform",
    "feats": "feats features",
    "gloss": "gloss glosses wordgloss wordgls morphgls morphgloss lexgloss mgloss gls ge gl glosa "
    "glose glosse meaning glossword glossmorph",
    "morph": "morph morphs morpheme morphemes morphtxt mseg mb segmentation morphbreak "
    "morphemebreak analyzedword",
    "type": "morphtype",
    "sentence": "sentid sentenceid ref reference phrasesegnum segnum sentenceno sentencenumber "
    "sentencenr sentencenum sentno sentnum sid utteranceid uttid exampleid sentence sent "
    "utterance satz phrase oracion frase example",
    "text": "text sentencetext phrasetxt transcription primarytext tx",
    "translation": "translation freetranslation phrasegls translatedtext ft free english "
    "traduction traduccion traducao ubersetzung",
    "document": "docid documentid doc document textid story",
    "paragraph": "paragraphid parid paragraph",
    "speaker": "speaker speakerid participant elanparticipant",
    "start": "start begin starttime begintime elanbegin timebegin begintimeoffset",
    "end": "end endtime elanend timeend endtimeoffset",
    "id": "id tokenid wordid tid",
    "head": "head headtokenid",
    "deprel": "deprel",
    "deps": "deps phead",
    "misc": "misc pdeprel",
}
# Toolbox's markers and ELAN's tiers, which as a table's header could be mere words.
_SHORT_NAMES = {
    "word": "wd w gw tok",
    "text": "t txt trs",
    "morph": "m mph mr",
    "gloss": "g mgl gn eg",
    "tag": "p rx",
    "translation": "f fe fte tr fn ftn eng",
    "speaker": "sp spk",
}
ROLES = (*_NAMES, "sheet")
_LANGUAGES = {
    "english": "en", "eng": "en", "french": "fr", "spanish": "es", "german": "de",
    "portuguese": "pt", "russian": "ru", "indonesian": "id",
}  # fmt: skip
_NO_LANGUAGES = frozenset(["no", "nr", "num", "pos", "tag", "len", "end", "cf", "hn", "idx", "ref"])


def _ranked(*tables: dict[str, str]) -> dict[str, tuple[str, int]]:
    entries = [(name, role) for t in tables for role, names in t.items() for name in names.split()]
    return {name: (role, rank) for rank, (name, role) in enumerate(entries)}


_USUAL = {False: _ranked(_NAMES), True: _ranked(_NAMES, _SHORT_NAMES)}


def read_fields(fields: Fields | None) -> dict[str, str]:
    """A checked mapping from roles to the names in a file."""
    if isinstance(fields, str):
        pairs = [pair.partition("=") for pair in fields.split(",")]
        if not all(name.strip() for _, _, name in pairs):
            raise XlingError(f"cannot read the fields {fields!r}; write word=tx,tag=ps,gloss=ge")
        fields = {role: name for role, _, name in pairs}
    checked = {role.strip().lower(): str(name).strip() for role, name in (fields or {}).items()}
    for role in checked:
        if role not in ROLES:
            raise unknown_choice("field", role, ROLES)
    return checked


def _pieces(name: str) -> list[str]:
    bare = re.sub("[\u0300-\u036f]", "", normalize("NFD", name.lower()))
    return re.findall(r"[^\W_]+", bare)


@lru_cache(1 << 12)
def _meaning(name: str, short: bool) -> tuple[str | None, int, str | None]:
    """The name's role, its rank among that role's names, and the language that it ends with."""
    pieces = _pieces(name[:200])
    for count in range(len(pieces), 0, -1):
        if not (found := _USUAL[short].get("".join(pieces[:count]))):
            continue
        if count == len(pieces):
            return *found, None
        language = _LANGUAGES.get(pieces[count], pieces[count])
        if re.fullmatch("[a-z]{2,3}|x", language) and language not in _NO_LANGUAGES:
            return *found, language
    if len(pieces) > 1 and pieces[0] in _LANGUAGES:
        return *_meaning(" ".join(pieces[1:]), short)[:2], _LANGUAGES[pieces[0]]
    return None, 0, None


def role_of(name: str, short: bool = True) -> str | None:
    """What a field of this name usually holds. `short` admits names such as `t` and `g`."""
    return _meaning(name, short)[0]


def language_of(name: str) -> str | None:
    """The language code in a name such as `phrase-gls-fr` or `French translation`."""
    return _meaning(name, True)[2]


def named(role: str, names: Iterable[str], short: bool = True) -> list[str]:
    """The names that usually have this role, the likeliest first, and English before others."""
    fitting = [name for name in names if role_of(name, short) == role]
    return sorted(
        fitting, key=lambda n: (language_of(n) not in (None, "en"), _meaning(n, short)[1])
    )


def matching(given: str, names: Iterable[str]) -> str | None:
    """The name that the user means: the same, the same but for case, or one that contains it."""
    wanted = " ".join(_pieces(given))
    spelt = {name: " ".join(_pieces(name)) for name in names}
    if given in spelt:
        return given
    equal = [name for name in spelt if spelt[name] == wanted]
    containing = [name for name in spelt if f" {wanted} " in f" {spelt[name]} "]
    return next(iter(equal or containing), None) if wanted else None


def unsettled(source: Source, line: int | None, problem: str, names: Iterable[str]) -> InputError:
    """The error that says what was found, and how to choose."""
    return source.error(
        line,
        f"{problem}; found: {', '.join(names)}\n"
        "Say which is which with --fields, as in --fields word=NAME,tag=NAME,gloss=NAME",
    )


def given_roles(source: Source, names: Collection[str], line: int | None) -> dict[str, str]:
    """The user's `--fields`, with the names as the file spells them."""
    given = {}
    for role, name in source.fields.items():
        if role != "sheet":
            found = matching(name, names) or matching(name.partition("@")[0], names)
            if found is None:
                raise unsettled(source, line, f"there is no field {name!r}", names)
            given[role] = found
    return given


def tag_share(values: Iterable[str], lookup: TagLookup = tag_id) -> float:
    """The share of known tags among the values that have a letter and are no affixes."""
    words = [value for value in values if value[:1].isalnum() and value[-1] not in "-="]
    filled = [word.strip() for word in words if word != "NA"]
    return sum(lookup(word) is not None for word in filled) / max(len(filled), 1)


def _tag_fields(samples: Samples, source: Source, line: int | None, short: bool) -> list[str]:
    """The field of tags, and then any that holds finer ones."""
    fit = {
        name: (round(tag_share(values), 1), round(tag_share(values, source.lookup), 1))
        for name, values in samples.items()
    }
    names = named("tag", samples, short)
    if not names and not named("xpos", samples):
        unnamed = [name for name in samples if role_of(name, short) is None]
        names = [name for name in unnamed if fit[name][1] > TAGGED_SHARE]
    # The same tags in a second language are no rival, whatever they look like.
    names = names[:1] + [name for name in names[1:] if not language_of(name)]
    names.sort(key=lambda name: fit[name], reverse=True)
    if len(names) > 1:
        first, second = names[:2]
        differ = samples[first] != samples[second] and any(samples[second])
        is_plain = first.lower().startswith(("upos", "cpos"))
        if fit[first] == fit[second] and differ and not is_plain:
            raise unsettled(
                source, line, f"{first!r} and {second!r} could both be the tags", samples
            )
    return names


def assign(
    samples: Samples,
    roles: Collection[str],
    given: Mapping[str, str],
    source: Source,
    line: int | None,
    short: bool = True,
) -> dict[str, str]:
    """The name for each of `roles` that one has. What the user has `given` is not looked for."""
    found = {role: name for role, name in given.items() if role in roles and name in samples}
    free = {name: values for name, values in samples.items() if name not in given.values()}
    for role in roles:
        if role not in given and role != "tag" and (names := named(role, free, short)):
            found[role] = names[0]
    if "tag" in roles and "tag" not in given and (names := _tag_fields(free, source, line, short)):
        found["tag"] = names[0]
        if len(names) > 1 and "xpos" in roles:
            found.setdefault("xpos", names[1])
    return found
