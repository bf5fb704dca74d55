import csv

import pytest
from support import ROOT, UD, column, conllu_text, needs_shared

import xling
from benchmarks.glosses import table
from xling.treebank.features.gloss_features import Conventions
from xling.treebank.features.glosses import gloss_features
from xling.treebank.features.morphology import features_id
from xling.treebank.io.document import TextFile
from xling.treebank.tagsets.aliases import usual_tag
from xling.treebank.tagsets.ud import TAGS


@pytest.mark.parametrize(
    ("universal", "names"),
    [
        ("NOUN", "n;N;Noun;n.f;n (class 2);v>n;NNS;Common noun;num clf"),
        ("PROPN", "nprop;n.prop;Proper Noun;NNP"),
        ("VERB", "v;vt;v.intr;Transitive verb;VBZ"),
        ("ADP", "postp;prep;Postposition;IN"),
        ("PRON", "pro;pro-form;Personal pronoun;pronom démonstratif;PRP$"),
        ("CCONJ", "coordconn;Coordinating connective;CC"),
        ("SCONJ", "subordconn;Subordinating connective;subordinating conj;conj de subordination"),
        (None, "p;pn;sfx;-v;VVFIN;NNIS1-----A----;?;_"),
    ],
)
def test_usual_tags(universal, names):
    for name in names.split(";"):
        assert usual_tag(name) == (universal and TAGS.index(universal)), name


def test_one_message_says_how_tags_were_read_and_a_map_overrules(command, write):
    out, err = command("parse", write("ko/pro lupa/vi se/dem"), "--tag-map", "dem=PRON")
    assert (column(out, 3), column(out, 4)) == (["PRON", "VERB", "PRON"], ["pro", "vi", "dem"])
    assert err.count("read the tags as") == err.count("as pro=PRON vi=VERB;") == 1


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_table_of_tags_is_read_back(command, write, separator):
    path = write('ko\tzz\nse\tzz\nko\tzz\n=i\t=cl\n"\t#\nlupa\tAction verb\n')
    rows = list(csv.reader(command("tags", path).out.splitlines(), delimiter="\t"))
    assert rows[:3] == [
        ["tag", "count", "examples", "universal"],
        ["zz", "3", "ko se", "?"],
        ["'=cl", "1", "'=i", "?"],
    ]
    rows[1][3], rows[2][3] = "PRON", "part"
    with open(saved := write("", "tags.tsv"), "w", newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows(rows)
    proposed = [use.universal for use in xling.tags(path, tag_map=saved)]
    assert proposed == ["PRON", "PART", "SYM", "VERB"]


@pytest.mark.parametrize(
    ("gloss", "feats"),
    [
        ("dog-PL.ERG", "Case=Erg|Number=Plur"),
        ("dog-pl.erg", "Case=Erg|Number=Plur"),
        ("3SG.F-go\\PST", "Gender=Fem|Number=Sing|Person=3|Tense=Past"),
        ("1SG.POSS-house-PL", "Number=Plur|Number[psor]=Sing|Person[psor]=1"),
        ("POSS.2DU", "Number=Dual|Person=2|Poss=Yes"),
        ("see-1SG>3PL", "Number=Sing|Number[obj]=Plur|Person=1|Person[obj]=3"),
        ("1PL.EXCL", "Clusivity=Ex|Number=Plur|Person=1"),
        ("child-N.PL", "Gender=Neut|Number=Plur"),
        ("1SG-house-POSS", "Number[psor]=Sing|Person[psor]=1"),
        ("house-PL-3SG.GEN", "Number=Plur|Number[psor]=Sing|Person[psor]=3"),
        ("door-gen.poss.3sg", "Case=Gen|Number[psor]=Sing|Person[psor]=3"),
        ("house-1SG-LOC", "Case=Loc|Number[psor]=Sing|Person[psor]=1"),
        ("see-1SG.NOM-3PL.ACC", "Number=Sing|Number[obj]=Plur|Person=1|Person[obj]=3"),
        ("give-1SG.SBJ-3PL.DAT", "Number=Sing|Number[dat]=Plur|Person=1|Person[dat]=3"),
        ("INC-E3S-traer", "Number=Sing|Person=3"),
        ("3SG.ABS-1PL.ERG-see", "Number=Plur|Number[obj]=Sing|Person=1|Person[obj]=3"),
        ("3SG-1PL-see", "_"),
        ("3SG.ACC", "Case=Acc|Number=Sing|Person=3"),
        ("1sg.abs", "Case=Abs|Number=Sing|Person=1"),
        ("go-DIST.PST", "Tense=Past"),
        ("DEM.DIST", "Deixis=Remt|PronType=Dem"),
        ("go-3MSG", "Gender=Masc|Number=Sing|Person=3"),
        ("3NSG-go", "Person=3"),
        ("идти-ПРОШ.3ЕД", "Number=Sing|Person=3|Tense=Past"),
        ("comer-PAS", "Tense=Past"),
        ("I'm", "_"),
        *((gloss, "_") for gloss in ("go-NON.PST", "go-NON-PST", "go-N.PST", "NON.SG", "Ben")),
        *((word, "_") for word in ("all", "sing", "pass.by", "3", "I", "spider monkey", "")),
    ],
)
def test_gloss_features(gloss, feats):
    assert gloss_features(gloss) == feats


@pytest.mark.parametrize(
    ("tag", "feats"),
    [("NOUN", "Number[psor]=Sing|Person[psor]=1"), ("VERB", "Number=Sing|Person=1")],
)
def test_the_tag_says_whose_person_an_affix_shows(tag, feats):
    assert gloss_features("1SG-fish", tag) == feats


@pytest.mark.parametrize(
    ("gloss", "others", "feats"),
    [
        ("1-child", ["3-go", "2-see"], "Person=1"),
        ("1-child", ["7-book", "9-house"], "_"),
        ("1SG-go", ["7-book", "9-house"], "Number=Sing|Person=1"),
        ("comer-PAS", ["ir-PRET"], "_"),
        ("ACC-entrer", ["INACC-aller"], "_"),
    ],
)
def test_the_whole_text_says_what_a_label_means(gloss, others, feats):
    assert gloss_features(gloss, "_", Conventions.of([gloss, *others])) == feats


def test_glosses_of_conllu_reach_the_parser_but_not_the_output(command, write):
    text = conllu_text("a NOUN 0", "b VERB 1").replace("_\n", "Gloss=x-PL\n")
    path = write(text.replace("VERB\t_\t_", "VERB\t_\tTense=Past"))
    features = TextFile(path, "x").read().corpus.features
    assert features.tolist() == [features_id("Number=Plur"), features_id("Tense=Past")]
    assert column(command("parse", path).out, 5) == ["_", "Tense=Past"]


@needs_shared
def test_stated_agreement_with_real_features_is_current():
    assert table(UD) in (ROOT / "docs/glosses.md").read_text("utf-8")
