"""Files with trees of their own, newer exports, and the stored formats."""

import shutil
from pathlib import Path

import pytest
from editing.helpers import ENHANCED, assert_valid, column, saved, tabbed, tagged
from support import conllu_text

import xling
from xling.editing.editor import Editor
from xling.editing.storage.merging import CHANGED_IN_BOTH, NOT_IN_SOURCE, OTHER_TREE

ODD_TREE = conllu_text("the DET 3", "dog NOUN 1", "barks VERB 0").replace("0\tdep", "0\troot")


def statuses(editor):
    return [status for status, _ in editor.statuses()]


def test_a_files_trees_stay_until_the_user_asks(write):
    path = write(ODD_TREE + tagged("a/DET cat/NOUN sleeps/VERB"))
    content = path.read_bytes()
    with Editor(path) as editor:
        assert statuses(editor) == ["given", "draft"]
        assert column(editor.sentence(0), "head") == [3, 1, 0]
    assert path.read_bytes() == content
    with Editor(path) as editor:
        editor.confirm(1)
        editor.wait()
        assert column(editor.sentence(0), "head") == [3, 1, 0]
        editor.release(0)
        assert column(editor.sentence(0), "head") == [2, 3, 0]
        editor.undo()
        assert editor.confirm_given().sentences == 1
    assert_valid(path.read_text("utf-8"))
    assert [one.metadata["status"] for one in saved(path)] == ["checked"] * 2


def test_an_enhanced_graph_tokens_and_a_partial_tree_are_kept(write, treebank):
    source = write(tabbed(ENHANCED))
    Editor(source, treebank).close()
    assert_valid(treebank.read_text("utf-8"))
    assert [list(one) for one in saved(treebank)[:2]] == [list(one) for one in saved(source)[:2]]
    assert saved(treebank)[2][0]["head"] == 3


def test_arcs_that_ud_refuses_are_kept_in_misc_and_flagged(write, treebank):
    cycle = conllu_text("a NOUN 2", "b VERB 1")
    with Editor(write(cycle + ODD_TREE.replace("1\tdep", "1\tSBJ")), treebank) as editor:
        assert all(flag for _, flag in editor.statuses())
        assert "input.conllu:1: " in editor.take_warnings()[0]
    assert_valid(text := treebank.read_text("utf-8"))
    assert "OrigHead=2" in text
    assert "OrigDeprel=SBJ" in text
    assert column(saved(treebank)[1], "head") == [3, 1, 0]


def test_the_other_columns_of_conllu_plus_go_to_misc(write, tmp_path):
    text = (
        "# global.columns = ID FORM UPOS X:GLOSS MWE\n1\tka\tNOUN\tdog\t1:x\n2\tmi\tVERB\t_\t*\n\n"
    )
    Editor(write(text, "plus.conllup")).close()
    assert_valid((tmp_path / "plus.conllu").read_text("utf-8"))
    assert saved(tmp_path / "plus.conllu")[0][0]["misc"] == {"Gloss": "dog", "MWE": "1:x"}


def test_files_that_must_not_be_written_are_refused(story, write, tmp_path):
    plain = write(ODD_TREE)
    for files, message in [
        ((plain, plain), "never written"),
        ((plain, story), "not CoNLL-U"),
        ((tmp_path / "missing.conllu",), "no such file"),
        ((write("", "empty.txt"),), "no sentences"),
        ((write(f"# xling_format = 2\n{ODD_TREE}", "new.conllu"),), "newer xling"),
    ]:
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        with pytest.raises(xling.XlingError, match=message):
            Editor(*files)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_newer_export(write, treebank):
    yes, tail = "yes/INTJ sir/NOUN", ["long/ADJ one/NOUN here/ADV", "p/NOUN", "q/VERB"]
    old = ["a/NOUN/x b/VERB/y", yes, "gone/VERB", yes, "tpyo/NOUN c/VERB", *tail]
    new = ["new/VERB", "a/NOUN/X2 b/ADJ/Y2", yes, yes, "typo/NOUN c/VERB", *tail, "end/NOUN"]
    with Editor(write(tagged(*old)), treebank) as editor:
        editor.correct(0, 1, gloss="mine")
        editor.correct(1, 1, head=2, deprel="discourse")
        editor.correct(3, 2, head=1, deprel="vocative")
        for index in range(5):
            editor.confirm(index)
        editor.join_sentences(6)
        editor.split_word(5, 1, ["lo", "ng"])
        editor.split_sentence(5, 3)
    for _ in range(2):
        with Editor(write(tagged(*new)), treebank) as editor:
            views = [editor.view(index) for index in range(len(editor))]
        assert [view.text for view in views] == [
            *("new", "a b", "yes sir", "gone", "yes sir", "tpyo c", "typo c"),
            *("long", "one here", "p q", "end"),
        ]
        assert [i for i, view in enumerate(views) if view.status == "checked"] == [1, 2, 3, 4, 5]
        assert [i for i, view in enumerate(views) if view.flag == NOT_IN_SOURCE] == [3, 5]
        assert (views[2].words[0].deprel, views[4].words[1].deprel) == ("discourse", "vocative")
        assert [(w.gloss, w.upos) for w in views[1].words] == [("mine", "NOUN"), ("Y2", "VERB")]
        assert_valid(treebank.read_text("utf-8"))
    with pytest.raises(xling.XlingError, match="none of the treebank's sentences"):
        Editor(write(tagged("other/NOUN"), "other.conllu"), treebank)


def test_repeated_sentences_keep_their_own_trees_when_one_is_removed(write, treebank):
    def export(*translations):
        return write(
            "".join(f"# text_en = {one}\n{tagged('a/NOUN b/VERB')}" for one in translations)
        )

    with Editor(export("one", "two", "three"), treebank) as editor:
        editor.confirm(2)
    with Editor(export("two", "three"), treebank) as editor:
        assert [editor.context(index).translation for index in range(3)] == ["one", "two", "three"]
        assert editor.statuses() == [("draft", NOT_IN_SOURCE), ("draft", None), ("checked", None)]


def test_words_mended_both_here_and_in_the_source_keep_their_trees(write, treebank):
    old = ["tpyo/NOUN/x b/VERB", "c/NOUN d/VERB e/VERB", "f/NOUN", "g/VERB"]
    with Editor(write(tagged(*old)), treebank) as editor:
        editor.correct(0, 1, form="typo")
        editor.join_sentences(2)
        editor.split_sentence(1, 3)
        for index in range(4):
            editor.confirm(index)
    new = ["typo/NOUN/y b/VERB", "c/NOUN d/VERB", "e/VERB", "f/NOUN g/VERB"]
    with Editor(write(tagged(*new)), treebank) as editor:
        assert editor.statuses() == [("checked", None)] * 4
        assert editor.view(0).words[0].gloss == "y"


def test_a_newer_export_keeps_each_comment_and_the_users_translation(write, treebank):
    def export(*comments):
        return write("".join(f"# {line}\n" for line in comments) + tagged("ka/NOUN mi/VERB"))

    with Editor(export("note = a", "note = b", "text_ru = da"), treebank) as editor:
        editor.set_translation(0, "mine")
    for last in "cd":
        lines = ["note = a", f"note = {last}", "text_en = yes", "recorded at night"]
        Editor(export("text_ru = da", *lines), treebank).close()
        text = treebank.read_text("utf-8")
        assert [text.count(f"# {line}\n") for line in [*lines, "text_ru = mine"]] == [1] * 5


def test_features_go_with_the_gloss_that_a_newer_export_drops(write, treebank):
    for gloss, feats in [("dog-PL", "Number=Plur"), ("dog", "_")]:
        source = write(f"\\t ka mi\n\\g {gloss} see-PST\n\\l It saw.\n", "a.txt")
        with Editor(source, treebank) as editor:
            assert editor.view(0).words[0].feats == feats


def test_another_tree_in_the_source_is_flagged(write, treebank):
    Editor(write(ODD_TREE), treebank).close()
    with Editor(write(ODD_TREE.replace("dog\t_", "dog\tdog")), treebank) as editor:
        assert editor.statuses() == [("given", None)]
    with Editor(write(ODD_TREE.replace("1\tdep", "3\tnsubj")), treebank) as editor:
        assert (editor.view(0).words[1].head, editor.view(0).flag) == (1, OTHER_TREE)


def test_a_tag_changed_in_a_source_of_drafts_is_taken_with_its_tree(write, treebank, tmp_path):
    Editor(write(tagged("ka/_/dog mi/_/see-PST")), drafts := tmp_path / "drafts.conllu").close()
    Editor(drafts, treebank).close()
    drafts.write_bytes(drafts.read_bytes().replace(b"NOUN", b"SYM"))
    with Editor(drafts, treebank) as editor:
        assert column(editor.sentence(0), "upos") == ["SYM", "VERB"]


def test_two_versions_of_a_sentence_do_not_share_a_parallel_id(write, treebank):
    for form in "ab":
        source = write("# parallel_id = pud/a1\n" + tagged(f"{form}/NOUN", "c/VERB"))
        Editor(source, treebank).close()
    assert_valid(treebank.read_text("utf-8"))
    assert saved(treebank)[1].metadata["parallel_id"] == "pud/a1"


def test_work_done_in_another_editor_is_not_replaced_by_the_source(write):
    treebank = write(ODD_TREE.replace("dog\t_\tNOUN", "dog\tmine\tPROPN"), "mine.conllu")
    source = write(tagged("the/DET dog/NOUN barks/VERB").replace("dog\t_", "dog\ttheirs"))
    with Editor(source, treebank) as editor:
        dog = editor.view(0).words[1]
        assert (len(editor), dog.lemma, dog.upos, dog.head) == (1, "mine", "PROPN", 1)
    newer = write(tagged("the/DET dog/NOUN barks/VERB").replace("dog\t_", "dog\tnewer"))
    with Editor(newer, treebank) as editor:
        assert (editor.view(0).words[1].lemma, editor.view(0).flag) == ("mine", CHANGED_IN_BOTH)


@pytest.mark.parametrize(
    ("old", "new"), [("Gloss=dog", "Gloss=mine"), ("= one", "= mine"), ("ka\t_", "ka\tmine")]
)
def test_a_newer_export_does_not_replace_what_another_program_changed(write, treebank, old, new):
    def export(gloss, translation):
        first = tagged(f"ka/NOUN/{gloss} mi/VERB/go").replace("ka\t_", f"ka\t{translation}")
        first = first.replace("ka\tone", "ka\t_")
        return write(f"# text_en = {translation}\n{first}{tagged(f'su/NOUN/{gloss}2')}")

    Editor(export("dog", "one"), treebank).close()
    treebank.write_bytes(treebank.read_bytes().replace(old.encode(), new.encode(), 1))
    with Editor(treebank) as editor:
        editor.confirm(0)
    for gloss in ("hound", "cur"):
        with Editor(export(gloss, "two"), treebank) as editor:
            assert editor.statuses() == [("checked", CHANGED_IN_BOTH), ("draft", None)]
            assert editor.view(1).words[0].gloss == f"{gloss}2"
        assert new in treebank.read_text("utf-8")


def test_a_glossed_texts_unknown_tags_are_guessed_as_parse_does(write, treebank, tmp_path):
    sentences = ["ka/qq/dog mi/zz/go-PST", "su/qq/house ta/zz/see-PST", "lo/qq/hunt mi/zz/go-PST"]
    source = write(tagged(*sentences))
    xling.parse_file(source, parsed := tmp_path / "parsed.conllu")
    with Editor(source, treebank) as editor:
        tags = [column(editor.sentence(index), "upos") for index in range(3)]
        assert tags == [column(one, "upos") for one in saved(parsed)] == [["NOUN", "VERB"]] * 3
        assert editor.view(2).words[0].predicted
        assert "qq=NOUN zz=VERB" in editor.take_warnings()[0]


def test_the_reading_options_are_remembered(write, treebank):
    options = {"tag_map": "ZA=NOUN,ZB=VERB", "encoding": "cp1250"}
    Editor(write("łoś/ZA śpi/ZB\n".encode("cp1250"), "a.txt"), treebank, **options).close()
    with Editor(write("łoś/ZA śpi/ZB\nżre/ZB\n".encode("cp1250"), "a.txt"), treebank) as editor:
        assert [(word["form"], word["upos"]) for word in editor.sentence(1)] == [("żre", "VERB")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_treebank_that_notepad_saved_goes_on(editor, story, treebank, encoding):
    editor.confirm(0)
    editor.close()
    treebank.write_text(treebank.read_text("utf-8"), encoding, newline="\r\n")
    with Editor(treebank) as editor:
        assert (statuses(editor)[:2], editor.source) == (["checked", "draft"], story)
        editor.skip(1)
    assert_valid(treebank.read_bytes().decode())


def test_a_treebank_and_a_log_of_format_1_open(tmp_path):
    shutil.copytree(Path(__file__).parent / "format-1", tmp_path, dirs_exist_ok=True)
    with Editor(tmp_path / "story.conllu") as editor:
        assert editor.statuses() == [("checked", None), ("skipped", "ask"), ("checked", None)]
        assert (editor.view(1).words[0].pinned, editor.view(1).words[0].head) == (["head"], 3)
        assert editor.source == tmp_path / "story.txt"
        assert editor.take_warnings() == []
