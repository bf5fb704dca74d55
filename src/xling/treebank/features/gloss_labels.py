"""The grammatical labels of glosses, and the features of Universal Dependencies they stand for.

To add a label, or another spelling of one, add it to the table.
"""

from typing import NamedTuple

# A line has a category, a value, and the spellings of one label. Where the value is not `-`, the
# category is a feature of UD. The first spelling is the label's name; the others are its variants
# and its names in Spanish, French, Portuguese, Russian and Indonesian.
_TABLE = """
Person     1      1
Person     2      2
Person     3      3
Number     Sing   SG SING SGL ЕД TG TGL
Number     Plur   PL PLUR PLR PLURAL МН JM JMK
Number     Dual   DU DL DUAL ДВ
Number     Tri    TRI TRIAL
Number     Pauc   PAUC
Number     Coll   COLL СОБИР
Number     -      NSG NONSG NPL SGV SINGV
Gender     Masc   M MASC MSC М МУЖ
Gender     Fem    F FEM Ж ЖЕН
Gender     Neut   N NEUT NEU СР
Clusivity  In     INCL INC INKL ИНКЛ
Clusivity  Ex     EXCL EXC EKSKL ЭКСКЛ
Animacy    Anim   ANIM ОДУШ
Animacy    Inan   INAN INANIM НЕОДУШ
Animacy    Hum    HUM
Role       -      SBJ SUBJ SUJ S A СУБ
Role       -      OBJ O P ОБ
Role       -      IO IOBJ
Case       Nom    NOM ИМ НОМ
Case       Acc    ACC AKK ACUS ВИН АКК
Case       Erg    ERG ЭРГ
Case       Abs    ABS АБС
Case       Dat    DAT ДАТ
Case       Gen    GEN РОД ГЕН
Case       Loc    LOC LOK МЕСТ ЛОК ПРЕДЛ
Case       Abl    ABL АБЛ ИСХ
Case       All    ALL ALLAT АЛЛ НАПР
Case       Voc    VOC ЗВАТ
Case       Ins    INS INST INSTR ТВ ТВОР ИНСТР
Case       Com    COM COMIT СОВМ КОМИТ
Case       Ben    BEN BENEF
Case       Ess    ESS ЭСС
Case       Ill    ILL ILLAT
Case       Ine    INE INESS
Case       Ela    ELA ELAT ЭЛАТ
Case       Ade    ADE ADESS
Case       Abe    ABE ABESS
Case       Par    PRTV PTV
Case       Per    PERL PROL
Case       Lat    LAT ЛАТ
Case       Tra    TRANSL
Case       Ter    TERM
Case       Equ    EQU EQUAT
Case       -      OBL КОСВ
Case       -      ASSOC SOC PRIV SIM SUPER SUPERESS APUD
Poss       Yes    POSS POSR PSR ПОСС ПРИТЯЖ
Poss       -      POS POSD CSTR CONSTR
Definite   Def    DEF ОПР
Definite   Ind    INDF INDEF НЕОПР
Tense      Past   PST PAST PAS PRET PSD PASSÉ ПРОШ ПРШ LAMP
Tense      Pres   PRS PRES PRÉS НАСТ
Tense      Fut    FUT БУД
Tense      -      NPST NONPST NONPAST NFUT NONFUT
Tense      -      AOR АОР
Tense      -      REM REC HOD PLUP PQP
Aspect     Perf   PFV PRF PERF PFT PF СОВ ПЕРФ ПФ
Aspect     Imp    IPFV IMPF IMPFV IMPERF IPF НЕСОВ НСВ ИПФ
Aspect     Prog   PROG PROGR ПРОГР
Aspect     Hab    HAB ХАБ
Aspect     Iter   ITER FREQ ИТЕР
Aspect     Prosp  PROSP
Aspect     -      COMPL CMPL CPL ACCOMP
Aspect     -      INCOMPL INCMPL ICPL INACC INAC
Aspect     -      ASP TAM CONT DUR INCH INCEP RES RESULT STAT SEMEL
Mood       Ind    IND INDIC ИЗЪЯВ
Mood       Imp    IMP IMPER ПОВ ПОВЕЛ ИМП
Mood       Sub    SBJV SUBJV SBJN СОСЛ
Mood       Cnd    COND CND KOND УСЛ
Mood       Opt    OPT ОПТ
Mood       Irr    IRR IRREAL
Mood       Jus    JUSS
Mood       Pot    POT
Mood       Des    DESID
Mood       -      HORT PROH PROHIB REAL RLS ABIL DEB OBLIG NEC
Voice      Pass   PASS PASV СТРАД ПАСС
Voice      Act    ACT AKT
Voice      Mid    MID
Voice      Cau    CAUS KAUS КАУЗ
Voice      Antip  ANTIP ANTIPASS
Voice      Rcp    RECP RECIP ВЗАИМН
Voice      -      APPL APL TR TRANS INTR ITR DETR INV AV PV UV VBZ VBLZ VBLZR
VerbForm   Inf    INF ИНФ
VerbForm   Part   PTCP PCP ПРИЧ
VerbForm   Conv   CVB CONV ДЕЕПР
VerbForm   Ger    GER
VerbForm   Fin    FIN
VerbForm   -      NMLZ NMZ NMLZR NMZR NOMZ NOMLZR NZR VNOUN MSD НМЛЗ
VerbForm   -      NFIN SS DS SEQ
Polarity   Neg    NEG NÉG ОТР ОТРИЦ
PronType   Dem    DEM DÉM УКАЗ
PronType   Rel    REL ОТН
PronType   Art    ART
Deixis     Prox   PROX
Deixis     Remt   DIST
Deixis     -      MED ANAPH ANA
NumType    Card   CARD
NumType    Ord    ORD
Degree     Cmp    CMPR СРАВН
Degree     Sup    SUPL ПРЕВ
Reflex     Yes    REFL RFL RÉFL ВОЗВР РЕФЛ
Pronoun    -      PRO PRON PRN МЕСТОИМ
Pronoun    -      LOG
Determiner -      DET SPEC
Classifier -      CLF CL CLASS NC КЛ
Copula     -      COP СВЯЗ КОП
Copula     -      EXIST EXS
Auxiliary  -      AUX ВСПОМ
Adposition -      ADP PREP POSTP PP ПОСЛ
Linker     -      LNK LINK LIG LK ATTR
Coordinator  -    CONJ COORD CCONJ CNJ CONN СОЮЗ
Subordinator -    COMP COMPZ SCONJ
Subordinator -    SUB SUBORD SBD PURP
Particle   -      PTCL PRT PART PTC PCL ЧАСТ
Particle   -      Q QUEST INTERR INT ВОПР
Particle   -      FOC FOK ФОК
Particle   -      TOP ТОП
Particle   -      EMPH EMP ENF EMF ЭМФ УСИЛ
Particle   -      ADD CONTR RESTR LIM DM DISC
Particle   -      DECL DCL ASSERT AFF
Particle   -      EVID EV REP RPT HS INFER MIR DUB FRUST
Particle   -      QUOT ЦИТ
Interjection -    INTJ INTERJ EXCLAM HES HESIT FILL МЕЖД
Ideophone  -      IDEO IDPH IDEOPH ONOM
Name       -      PN PROPN NPROP
Adverb     -      ADV ADVZ ADVLZ НАРЕЧ
Adjective  -      ADJ ADJZ ПРИЛ
Punctuation -     PUNCT PUNC
Size       -      DIM AUG УМЕНЬШ
Direction  -      DIR VEN VENT ITV
"""
# Small capitals are often typed in lower case, but these are then more likely to be words or names.
_ALSO_WORDS = """
a o all ill sing dual past pass act art card fin mid pot hum imp term du com nom dem ela ben abe
pas passé trial plural super real result log class exist link part quest top add assert fill vent
dim sub pro int prep rep infer sim ana lamp res disc spec aug mir dub dur inch
м ж им род вин дат мест тв муж жен об лат ген сов союз указ лок топ фок коп
"""
ALSO_WORDS = frozenset(_ALSO_WORDS.upper().split())
# A text that has one of its rivals may use a label in another sense: `PAS` for the passive, `ACC`
# for French *accompli*, `COM` for the completive, `IMP` for the imperfective.
RIVALS = {
    "PAS": ("PST", "PAST", "PRET", "PSD", "INC"),
    "ACC": ("INACC", "INAC"),
    "COM": ("INC", "COMIT"),
    "IMP": ("IMPER",),
}


class Label(NamedTuple):
    """A grammatical label. An unknown one has no category, and only a feature has a value."""

    name: str
    category: str = ""
    value: str = ""


LABELS = {
    spelling: Label(spellings[0], category, value.strip("-"))
    for category, value, *spellings in map(str.split, _TABLE.strip().splitlines())
    for spelling in spellings
}
