import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xling.treebank.features.gloss_features import gloss_features
from xling.treebank.features.gloss_labels import ALSO_WORDS, LABELS
from xling.treebank.features.gloss_model import parse_gloss


@pytest.mark.parametrize(
    ("text", "words", "labels"),
    [
        ("dog-PL", "dog", "PL"),
        ("狗-PL", "狗", "PL"),
        ("كلب-PL", "كلب", "PL"),
        ("कुत्ता-PL", "कुत्ता", "PL"),
        ("3sg", "", "3 SG"),
        ("1sg.abs", "", "1 SG ABS"),
        ("1sg.nom", "", "1 SG NOM"),
        ("sing.pst", "sing", "PST"),
        ("E3S", "", "ERG 3 SG"),
        ("3MSG", "", "3 M SG"),
        ("3NSG", "", "3 NSG"),
        ("go_out", "go out", ""),
        ("go.out", "go out", ""),
        ("P2+être+Loc", "être", "P2 LOC"),
        ("PL~dog=ERG", "dog", "PL ERG"),
        ("<PST>buy:3SG\\IPFV", "buy", "PST 3 SG IPFV"),
        ("boy[NOM.SG]", "boy", "NOM SG"),
        ("go-ᴘsᴛ-1sɢ.ɴᴏᴍ", "go", "PST 1 SG NOM"),
        ("Mɪna-ᴇʀɢ", "Mɪna", "ERG"),
        ("goPST", "go", "PST"),
        ("идти-ПРОШ", "идти", "PST"),
        ("comer-PAS", "comer", "PST"),
        ("ne.pas", "ne pas", ""),
        ("3sg.see.Ana", "see Ana", "3 SG"),
        ("I/II.PL-come", "come", "I II PL"),
        ("I.DAT", "I", "DAT"),
        ("I'm", "I'm", ""),
        ("3", "3", ""),
        ("***-XYZ", "", "XYZ"),
        *((unknown, "", "") for unknown in ("***", "?", "???", "", "_", "xxx")),
    ],
)
def test_words_and_labels(text, words, labels):
    gloss = parse_gloss(text)
    assert gloss.words == words.split()
    assert [label.name for label in gloss.labels] == labels.split()
    assert gloss.is_grammatical == bool(labels and not words)
    assert all(text.startswith(part.text, part.start) for part in gloss.parts)


def test_morphs_know_their_boundaries():
    morphs = parse_gloss("DEF=b<PL>ig~RED-1>3").morphs
    assert [morph.boundary for morph in morphs] == ["", "=", "<", "-", "~", "-", ">"]


def test_words_that_look_like_labels_are_labels_in_capitals():
    assert LABELS.keys() >= ALSO_WORDS


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([*LABELS, *"-=~<>.:\\[]*? 123I'ß狗é", "dog", "pl"])).map("".join))
def test_any_gloss_has_parts_in_place_and_valid_features(text):
    assert all(text.startswith(part.text, part.start) for part in parse_gloss(text).parts)
    assert re.fullmatch(r"_|([A-Z]\w+(\[\w+\])?=\w+\|?)+", gloss_features(text))
