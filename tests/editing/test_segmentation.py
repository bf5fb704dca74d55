"""Splitting and joining."""

import pytest
from editing.helpers import ENHANCED, assert_valid, column, saved, tabbed, tagged

import xling
from xling.editing.changes.segmentation import join_words
from xling.editing.editor import Editor
from xling.treebank.conll import FEATS, FORM, HEAD, MISC


@pytest.fixture
def enhanced(write, treebank):
    with Editor(write(tabbed(ENHANCED)), treebank) as editor:
        yield editor
    assert_valid(treebank.read_text("utf-8"))


def test_a_split_word_shares_out_its_gloss_and_pins_follow_their_words(editor):
    editor.correct(0, 4, head=2, deprel="amod")
    editor.split_word(0, 1, ["sela", "ke"])
    sentence = editor.sentence(0)
    assert sentence.metadata["text"] == "selake awa ri bo temu lapat ."
    assert [word["misc"]["Gloss"] for word in sentence[:2]] == ["child", "ERG"]
    assert (sentence[4]["form"], sentence[4]["head"], sentence[4]["deprel"]) == ("bo", 3, "amod")
    editor.join_words(0, 1)
    sentence = editor.sentence(0)
    assert (sentence[0]["form"], sentence[0]["misc"]["Gloss"]) == ("selake", "child-ERG")
    assert sentence[3]["head"] == 2


def test_joining_again_leaves_no_guess_behind(write, treebank):
    text = tagged("wose/VERB ka/NOUN").replace("NOUN\t_\t_", "NOUN\t_\tCase=Erg")
    with Editor(write(text), treebank) as editor:
        editor.split_word(0, 1, ["wo", "se"])
        working = editor._session.working(0)
    guess = working.words[1]
    guess[FEATS], guess[MISC], working.words[0][HEAD] = "Case=Erg", "Predicted=UPOS,FEATS", "2"
    join_words(working, 1)
    assert working.words[0][FORM:HEAD] == ["wose", "_", "VERB", "_", "_"]


def test_a_joined_word_has_the_features_of_both_and_no_guess(write, treebank):
    text = tagged("wo/VERB se/AUX").replace("AUX\t_\t_", "AUX\t_\tMood=Ind|Tense=Past")
    for own, misc, joined in [
        ("Number=Plur|Tense=Fut", "_", "Mood=Ind|Number=Plur|Tense=Fut"),
        ("Case=Erg", "Predicted=FEATS", "Mood=Ind|Tense=Past"),
    ]:
        source = write(
            text.replace("VERB\t_\t_\t_\t_\t_\t_", f"VERB\t_\t{own}\t0\troot\t_\t{misc}")
        )
        with Editor(source, treebank) as editor:
            editor.join_words(0, 1)
            assert editor.view(0).words[0].feats == joined
        treebank.unlink()


def test_multiword_tokens(enhanced):
    def tokens():
        view = enhanced.view(1)
        return view.text, [(token.first, token.last, token.form) for token in view.tokens]

    enhanced.split_word(1, 1, ["Vamos", "nos"], multiword=True)
    assert tokens() == ("Vamos al mar", [(1, 2, "Vamos"), (3, 4, "al")])
    for refused in (enhanced.join_words, enhanced.split_sentence):
        with pytest.raises(xling.XlingError, match="multiword token"):
            refused(1, 2)
    enhanced.remove_token(1, 2)
    assert tokens() == ("Vamos nos al mar", [(3, 4, "al")])
    enhanced.make_token(1, 1, 2, "Vámonos")
    enhanced.join_words(1, 3)
    assert tokens() == ("Vámonos al mar", [(1, 2, "Vámonos")])
    assert enhanced.view(1).forms == ["Vamos", "nos", "al", "mar"]


def test_a_joined_word_hangs_where_the_higher_one_did(enhanced):
    enhanced.join_words(0, 1)
    sentence = enhanced.sentence(0)
    assert column(sentence, "head") == [0, 1, 4, 1, 4, 1]
    assert (sentence[0]["form"], sentence[0]["upos"]) == ("Suelikes", "VERB")
    assert sentence[3]["deps"] == [("nsubj", (4, ".", 1))]


def test_sentences_split_and_join(editor, treebank):
    editor.confirm(0)
    count, heads = len(editor), column(editor.sentence(0), "head")
    editor.split_sentence(0, 4)
    first, second = editor.view(0), editor.view(1)
    assert (first.text, second.text) == ("selake awa ri", "bo temu lapat .")
    assert (second.id, second.translation) == ("1-2", first.translation)
    assert [word.head for word in second.words] == [max(head - 3, 0) for head in heads[3:]]
    assert (len(editor), first.status) == (count + 1, "draft")
    editor.join_sentences(1)
    assert editor.view(1).translation == f"{first.translation} The child's dog ran far."
    editor.save()
    assert_valid(treebank.read_text("utf-8"))
    editor.undo()
    editor.undo()
    editor.close()
    assert (len(saved(treebank)), saved(treebank)[0].metadata["status"]) == (count, "checked")


def test_a_correction_keeps_the_rest_of_the_enhanced_graph(enhanced):
    enhanced.correct(0, 3, head=1, deprel="appos")
    deps = column(enhanced.sentence(0), "deps")
    assert (deps[2], deps[5]) == ([("appos", 1)], [("obj", (5, ".", 1))])


def test_a_joined_word_hangs_where_its_distant_head_did(write, treebank):
    rows = "1 a _ NOUN _ _ 3 nmod _ _\n2 b _ VERB _ _ 0 root _ _\n3 c _ NOUN _ _ 2 obj _ _\n\n"
    with Editor(write(tabbed(rows)), treebank) as editor:
        editor.join_words(0, 1)
        words = editor.view(0).words
    assert [(w.upos, w.head, w.deprel, len(w.pinned)) for w in words] == [
        ("VERB", 0, "root", 2),
        ("NOUN", 1, "obj", 2),
    ]


def test_a_joined_word_keeps_its_times_and_its_tokens_notes(write, treebank):
    rows = (
        "1-2 al _ _ _ _ _ _ _ Translit=al\n"
        "1 a _ ADP _ _ _ _ _ Lang=es|AlignBegin=1|AlignEnd=2|Gloss=to\n"
        "2 el _ DET _ _ _ _ _ Lang=es|AlignBegin=2|AlignEnd=3|Gloss=the|unclear\n\n"
    )
    with Editor(write(tabbed(rows)), treebank) as editor:
        editor.join_words(0, 1)
        misc = editor.treebank_sentence(0).words[0][MISC]
    assert sorted(misc.split("|")) == [
        *("AlignBegin=1", "AlignEnd=3", "Gloss=to-the", "Lang=es", "Translit=al", "unclear")
    ]


def test_the_text_and_its_spaces_stay_valid(write, treebank):
    first = tagged("10~000/NUM a/NOUN/x|CorrectSpaceAfter=No b/VERB").replace("~", "\xa0")
    text = f"# text = 10\xa0000 a b\n{first}# newpar\n{tagged('c/VERB')}"
    with Editor(write(text), treebank) as editor:
        assert editor.tag_type("10\xa0000", "NOUN").sentences == 1
        editor.correct(0, 1, misc="CorrectSpaceAfter=Yes")
        editor.correct(0, 3, form="d", misc="SpaceAfter=No")
    assert_valid(treebank.read_text("utf-8"))
    assert saved(treebank)[0].metadata["text"] == "10\xa0000 a d"
