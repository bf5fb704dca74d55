"""The tags that linguists and other tools usually write, and the universal tags that they mean."""

import re
from collections.abc import Callable, Sequence

from xling.treebank.tagsets.ud import ADJ, CCONJ, NOUN, NUM, PROPN, PUNCT, SCONJ, VERB, tag_id

# Compared in lower case and without spaces or dots. They include FLEx's standard categories.
# A name that means different things to different people, such as `p` or `pn`, is left out.
_USUAL = {
    "NOUN": "n nn nc cn subs subst substantive commonnoun nominal nom nomen sustantivo nm nf "
    "gerund ger vn verbalnoun clf cl class classifier nclf nounclassifier reln",
    "PROPN": "nprop npr nnpr propn prop propern propernoun propername name nompropre nombrepropio",
    "VERB": "v vb vt vi vd vtr vintr vitr vdt vditr tv iv dtv vst vstat verbo verbe coverb "
    "converb cvb ptcp participle proverb vai vii vta vti",
    "AUX": "auxiliary auxverb auxiliaryverb vaux cop copula copular copulativeverb vcop modal "
    "modalverb auxv copv tam preverb",
    "ADJ": "adjective adjectif adjetivo adjektiv ord ordnum ordinal ordinalnumeral proadj "
    "proadjective",
    "ADV": "adverb adverbe adverbio adverbial proadv proadverb ideo ideoph ideophone idph "
    "ideof onom onomat",
    "ADP": "adposition prep preposition préposition preposición post postp postpos postposition "
    "circumposition casemarker",
    "PRON": "pro prn pronoun pronom pronombre pronomen proform pers perspro persprn poss posspro "
    "refl reflpro recp relpro indfpro emphpro interrogpro interrog interrogative wh dempro",
    "DET": "dtm determiner art article def indf defart indfart dem demonstrative quant quantifier",
    "NUM": "numeral number numb card cardnum cardinal cardinalnumber multipnum distrnum partnum",
    "CCONJ": "cnj conjunction conjonction conjunción conn connective coord coordconn coordconj "
    "coordinator correlconn",
    "SCONJ": "sub subord subordconn subordconj subordinator subordinatingconnective "
    "subordinatingconjunction comp compl complementizer complementiser advlizer adverbializer "
    "rel relativizer relativiser conjsub conjsubord",
    "PART": "particle particule partícula ptc ptcl pcl neg negator negation q qprt verbprt "
    "nomprt clitic clit enclitic proclitic disc existmrkr marker",
    "INTJ": "itj interj interjection interjección excl exclamation",
    "PUNCT": "punctuation pun pct",
    "SYM": "symbol",
}
# The same in FLEx's usual analysis languages: Spanish, Portuguese, French, German, Russian,
# Indonesian, Turkish and Chinese.
_TRANSLATED = {
    "NOUN": "sust sus nombre substantivo nome substantif substantiv clasificador classificateur "
    "сущ существительное имясуществительное nomina katabenda kb isim 名 名词 名詞 量 量词",
    "PROPN": "nomepróprio nprope nprpr eigenname собств собственное имясобств namadiri "
    "专名 专有名词",
    "VERB": "гл глаг глагол прич причастие деепр деепричастие verba katakerja kk fiil 动 动词 動詞",
    "AUX": "auxiliar auxiliaire verboauxiliar verbeauxiliaire hilfsverb cópula copule kopula "
    "связка вспом вспомгл вспомогательныйглагол 助动词",
    "ADJ": "adjectivo прил прилагательное adjektiva ajektiva katasifat sıfat 形 形容词 形容詞",
    "ADV": "advérbio ideófono idéophone нар нареч наречие adverbia kataketerangan zarf "
    "副 副词 副詞",
    "ADP": "adposición posp posposición preposição posposição prép präp präposition предл предлог "
    "посл послелог preposisi katadepan edat 介 介词",
    "PRON": "pronome мест местоим местоимение pronomina kataganti zamir 代 代词",
    "DET": "determinante déterminant dét artículo artigo artikel demostrativo demonstrativo "
    "démonstratif dém cuantificador quantificateur указ указат артикль 限定词",
    "NUM": "núm número numéral nombrecardinal numerale числ числительное numeralia katabilangan "
    "sayı 数 数词",
    "CCONJ": "conjunção conector conectivo connecteur konj konjunktion союз konjungsi katasambung "
    "bağlaç 连 连词",
    "SCONJ": "subordinante subordinador subordonnant subjunktion подчсоюз подчинительныйсоюз",
    "PART": "partikel част частица 助 助词",
    "INTJ": "interjeição interjektion межд междом междометие interjeksi kataseru ünlem 叹 叹词",
}
# Beside the name of a word class, these only describe it: `dem pro`, `v neg`, `NEG-VT`.
_QUALIFYING = """
neg dem demonstrative poss rel def indf interrog interrogative wh q refl recp pers cl clf class ger
gerund ptcp participle cvb converb comp compl sub subord coord ord card quant tam marker excl clit
clitic disc prop nominal modal указ указат вспом demostrativo demonstrativo démonstratif dém
"""
_QUALIFIERS = frozenset(_QUALIFYING.split())
# The Penn Treebank's tags, with TreeTagger's and spaCy's additions. These are compared as written.
_PENN = {
    "NOUN": "NN NNS",
    "PROPN": "NNP NNPS NP NPS",
    "VERB": "VB VBD VBG VBN VBP VBZ VV VVD VVG VVN VVP VVZ VH VHD VHG VHN VHP VHZ",
    "AUX": "MD",
    "ADJ": "JJ JJR JJS AFX",
    "ADV": "RB RBR RBS WRB",
    "ADP": "IN RP",
    "PRON": "PRP PRP$ PP PP$ WP WP$ EX",
    "DET": "DT PDT WDT",
    "NUM": "CD",
    "CCONJ": "CC",
    "SCONJ": "IN/that",
    "PART": "TO POS",
    "INTJ": "UH",
    "PUNCT": "SENT HYPH NFP -LRB- -RRB-",
    "SYM": "$ #",
    "X": "FW LS ADD GW XX",
}
_NAMED, _NAMED_ABROAD, _PENN_IDS = (
    {name: tag_id(tag) for tag, names in table.items() for name in names.split()}
    for table in (_USUAL, _TRANSLATED, _PENN)
)
_USUAL_IDS = _NAMED | _NAMED_ABROAD
_MARKS = re.compile(r"""[.,:;!()`'"]+""")
_LETTERS = re.compile(r"[^\W\d_]+")
_AFFIX = re.compile(
    r".*(fix|fijo|fixo|fixe|clitic)|[sp]fx|suff?|pref|aff?x?|infl|mrph|.*(\w:|any category).*", re.I
)
_LONGEST_DESCRIPTION = 4
Lookup = Callable[[str], int | None]


def _by_name(name: str) -> int | None:
    known = tag_id(name)
    return _USUAL_IDS.get(name) if known is None else known


def is_affix_label(name: str) -> bool:
    """Whether the tag or type says that its morph is no stem: `sfx`, `enclitic`, `v:Tense`."""
    return bool(_AFFIX.fullmatch(name[:200]))


def is_open_class(name: str) -> bool:
    """Whether it is a usual tag for nouns, verbs or adjectives, as the stem of a word has."""
    return usual_tag(name) in (NOUN, PROPN, VERB, ADJ) and name.lower() not in _QUALIFIERS


def _first_known(names: Sequence[str], lookup: Lookup) -> int | None:
    tags = map(lookup, sorted(names, key=lambda name: name.lower() in _QUALIFIERS))
    return next((tag for tag in tags if tag is not None), None)


def _of_morphs(name: str, stated: Lookup) -> int | None:
    """The stem's tag in `INC-E3S-VT` or `pfx- v -sfx`."""

    def lookup(part: str) -> int | None:
        tag = stated(part)
        return usual_tag(part) if tag is None else tag

    unbound = [item for item in name.split() if item == item.strip("-=")]
    parts = [part for item in unbound for part in re.split("[-=]", item) if part]
    return _first_known(sorted(parts, key=lambda part: not is_open_class(part)), lookup)


def _described(parts: Sequence[str]) -> int | None:
    """The tag where one word overrules the class that the others name: `subordinating conj`."""
    tags = set(map(_by_name, parts))
    if CCONJ in tags and any(part.startswith(("subord", "подчин")) for part in parts):
        return SCONJ
    # A classifier is not of the class that it goes with.
    return NOUN if tags == {NUM, NOUN} and parts[-1] in ("cl", "clf") else None


def usual_tag(name: str, stated: Lookup = tag_id) -> int | None:
    """The universal tag that a name such as `vt`, `n.f`, `Proper noun` or `NNS` usually means.

    `stated` knows the user's own names, which count in a tag of several morphs.
    """
    if name in _PENN_IDS:
        return _PENN_IDS[name]
    if _MARKS.fullmatch(name):
        return PUNCT
    # FLEx writes a derivation as `v>n`, and an inflection class in brackets.
    result = name.rpartition(">")[2].partition("(")[0].strip()
    parts = _LETTERS.findall(result.lower())
    if result[:1].isalpha() and (whole := _by_name("".join(parts))) is not None:
        return whole
    if " " in result and (described := _described(parts)) is not None:
        return described
    if "-" in result or "=" in result:
        return _of_morphs(result, stated)
    if not result[:1].isalpha() or len(parts) > _LONGEST_DESCRIPTION:
        return None
    # `interrog adv` ends with its class, and `verbo transitivo` and `v.tr` begin with it.
    return _first_known(parts[::-1] if " " in result else parts[:1], _by_name)
