"""The closed treebank, as other programs find it and leave it."""

import sys
from contextlib import suppress
from pathlib import Path

import pytest
from editing.helpers import assert_valid, column, saved, tabbed, tagged

import xling
from xling.editing import session
from xling.editing.editor import Editor
from xling.editing.errors import SaveError

UNTAGGED = tagged("ka/_/dog su/_/house mi/_/see-PST")
TREE_WITHOUT_TAGS = tabbed(
    "1 ka _ _ _ _ 3 nsubj _ Gloss=dog\n2 su _ _ _ _ 3 obj _ Gloss=house\n"
    "3 mi _ _ _ _ 0 root _ Gloss=see-PST\n\n"
)


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_bytes(text.replace(old, new).encode())


@pytest.fixture
def stand_in(write, treebank, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(session, "_MOST_WORDS_DRAFTED_AT_CLOSING", 0)
        Editor(write(UNTAGGED), treebank).close()
    return treebank


def test_a_respelt_stand_in_is_no_tree_of_the_users(stand_in):
    replace(stand_in, "ka", "qa")
    replace(stand_in, "su\t_\tX", "su\t_\tSYM")
    with Editor(stand_in) as editor:
        assert editor.confirm_given().sentences == 0
        assert column(editor.sentence(0), "upos") == ["NOUN", "SYM", "VERB"]
        assert column(editor.sentence(0), "head")[2] == 0


def test_a_tree_drawn_over_a_stand_in_stays_and_gets_its_tags(stand_in):
    replace(stand_in, "1\tdep\t_\tGloss=house", "3\tdep\t_\tGloss=house")
    with Editor(stand_in) as editor:
        assert column(editor.sentence(0), "head") == [0, 3, 1]
        assert column(editor.sentence(0), "upos") == ["NOUN", "NOUN", "VERB"]


@pytest.mark.parametrize("text", [UNTAGGED, TREE_WITHOUT_TAGS])
@pytest.mark.parametrize(
    "change",
    [
        lambda editor: editor.correct(0, 1, head=2),
        lambda editor: editor.release(0),
        lambda editor: editor.split_sentence(0, 2),
    ],
)
def test_a_tag_changed_under_its_mark_outlasts_the_arc(write, treebank, text, change):
    Editor(write(text), treebank).close()
    replace(treebank, "ka\t_\tNOUN", "ka\t_\tSYM")
    with Editor(treebank) as editor:
        change(editor)
    assert saved(treebank)[0][0]["upos"] == "SYM"
    assert_valid(treebank.read_text("utf-8"))


def test_a_sentence_checked_by_hand_is_not_drafted_again(stand_in):
    replace(stand_in, "ka\t_\tX", "ka\t_\tSYM")
    replace(stand_in, "# text =", "# status = checked\n# text =")
    with Editor(stand_in) as editor:
        assert editor.sentence(0)[0]["upos"] == "SYM"


@pytest.mark.parametrize("keep", [False, True])
def test_parse_takes_no_stand_in_for_a_tag_or_a_tree(stand_in, write, tmp_path, keep):
    xling.parse_file(stand_in, tmp_path / "new.conllu", keep=keep)
    xling.parse_file(write(UNTAGGED), tmp_path / "expected.conllu")
    assert (tmp_path / "new.conllu").read_bytes() == (tmp_path / "expected.conllu").read_bytes()


def test_stand_in_tags_bring_no_warning_on_reopening(write, treebank, monkeypatch):
    monkeypatch.setattr(session, "_MOST_WORDS_DRAFTED_AT_CLOSING", 0)
    Editor(write(UNTAGGED * 40), treebank).close()
    with Editor(treebank) as editor:
        assert not [one for one in editor.take_warnings() if "tag X" in one]


def test_only_the_users_own_trees_are_kept_and_scored(write, treebank, tmp_path):
    with Editor(write(tagged(*["ka/NOUN su/NOUN mi/VERB"] * 3)), treebank) as editor:
        editor.confirm(0)
        editor.correct(1, 1, head=2, deprel="vocative")
    assert xling.evaluate(treebank, treebank).words == 3
    xling.parse_file(treebank, kept := tmp_path / "kept.conllu", keep=True)
    assert kept.read_text("utf-8").count("# status = checked") == 1
    assert "2\tvocative" in kept.read_text("utf-8")
    xling.parse_file(treebank, new := tmp_path / "new.conllu")
    assert "# status" not in new.read_text("utf-8")
    assert "xling_" not in kept.read_text("utf-8") + new.read_text("utf-8")


def test_closing_drafts_stand_ins_before_it_renews_drafts(write, treebank, monkeypatch):
    monkeypatch.setattr(session, "_MOST_WORDS_DRAFTED_AT_CLOSING", 6)
    Editor(write(UNTAGGED * 4), treebank).close()
    assert treebank.read_text("utf-8").count("xling_needs_draft") == 2
    with Editor(treebank) as editor:
        editor.confirm(0)
    assert "xling_needs_draft" not in treebank.read_text("utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a file that is open in place")
def test_two_editors_without_a_lock_do_not_write_over_each_others_log(editor, treebank, crash):
    Path(f"{treebank}.xling-lock").unlink()
    second = Editor(treebank)
    editor.confirm(0)
    with pytest.raises(SaveError, match="another editor"):
        second.skip(1)
    with suppress(SaveError):
        second.close()
    crash(editor)
    with Editor(treebank) as reopened:
        assert reopened.statuses()[:2] == [("checked", None), ("draft", None)]


def test_a_treebank_that_is_moved_while_open_gives_a_warning(editor, treebank):
    editor.take_warnings()
    treebank.rename(treebank.with_name("moved.conllu"))
    editor.skip(0)
    assert ["was moved" in warning for warning in editor.take_warnings()] == [True]
