"""The tags that linguists and other tools usually write, and the universal tags that they mean."""

import re

from xling.treebank.tagsets.ud import PUNCT, tag_id

# Compared in lower case and without spaces or dots. They include FLEx's standard categories.
# A name that means different things to different people, such as `p` or `pn`, is left out.
_USUAL = {
    "NOUN": "n nn nc cn subs subst substantive commonnoun nominal nom nomen sustantivo nm nf "
    "gerund ger vn verbalnoun clf cl class classifier nclf nounclassifier reln",
    "PROPN": "nprop npr propn prop propern propernoun propername name nompropre nombrepropio",
    "VERB": "v vb vt vi vd vtr vintr vitr vdt vditr tv iv dtv vst vstat verbo verbe coverb "
    "converb cvb ptcp participle proverb",
    "AUX": "auxiliary auxverb auxiliaryverb vaux cop copula copular copulativeverb vcop modal "
    "modalverb tam preverb",
    "ADJ": "adjective adjectif adjetivo adjektiv ord ordnum ordinal ordinalnumeral proadj "
    "proadjective",
    "ADV": "adverb adverbe adverbio adverbial proadv proadverb ideo ideoph ideophone idph",
    "ADP": "adposition prep preposition préposition preposición post postp postpos postposition "
    "circumposition casemarker",
    "PRON": "pro prn pronoun pronom pronombre pronomen proform pers perspro persprn poss posspro "
    "refl reflpro recp relpro indfpro emphpro interrogpro interrog interrogative wh dempro",
    "DET": "determiner art article def indf defart indfart dem demonstrative quant quantifier",
    "NUM": "numeral number numb card cardnum cardinal cardinalnumber multipnum distrnum partnum",
    "CCONJ": "cnj conjunction conjonction conjunción conn connective coord coordconn coordconj "
    "coordinator correlconn",
    "SCONJ": "sub subord subordconn subordconj subordinator subordinatingconnective "
    "subordinatingconjunction comp compl complementizer complementiser advlizer adverbializer "
    "rel relativizer relativiser",
    "PART": "particle particule partícula ptc ptcl pcl neg negator negation q qprt verbprt "
    "nomprt clitic clit enclitic proclitic disc existmrkr marker",
    "INTJ": "interj interjection interjección excl exclamation",
    "PUNCT": "punctuation pun pct",
    "SYM": "symbol",
}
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
_USUAL_IDS, _PENN_IDS = (
    {name: tag_id(tag) for tag, names in table.items() for name in names.split()}
    for table in (_USUAL, _PENN)
)
_MARKS = re.compile(r"""[.,:;!()`'"]+""")
_LETTERS = re.compile(r"[^\W\d_]+")
_LONGEST_DESCRIPTION = 4


def _by_name(name: str) -> int | None:
    known = tag_id(name)
    return _USUAL_IDS.get(name) if known is None else known


def usual_tag(name: str) -> int | None:
    """The universal tag that a name such as `vt`, `n.f`, `Proper noun` or `NNS` usually means."""
    if name in _PENN_IDS:
        return _PENN_IDS[name]
    if _MARKS.fullmatch(name):
        return PUNCT
    # FLEx writes a derivation as `v>n`, and an inflection class in brackets.
    result = name.rpartition(">")[2].partition("(")[0].lower()
    parts = _LETTERS.findall(result)
    if not result[:1].isalpha() or len(parts) > _LONGEST_DESCRIPTION:
        return None
    if (whole := _by_name("".join(parts))) is not None:
        return whole
    # `Transitive verb` ends with its class, and `v.tr` begins with it.
    if " " in result.strip() and len(parts[-1]) > 3:
        return _by_name(parts[-1])
    return _by_name(parts[0]) if parts else None
