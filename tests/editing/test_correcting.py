"""Pins, drafts, checking, learning and undo."""

import conllu
import pytest
from editing.helpers import assert_valid, column, saved, tagged
from support import example, is_tree

import xling
from xling.editing.editor import Editor
from xling.editing.errors import StaleError


def arcs(sentence):
    return list(zip(column(sentence, "head"), column(sentence, "deprel"), strict=True))


def test_the_loop_of_a_script_leaves_one_checked_treebank(story, treebank):
    source, confirmed = story.read_bytes(), []
    with xling.Editor(story, treebank) as editor:
        for i in range(3):
            assert isinstance(editor.sentence(i), conllu.TokenList)
            editor.correct(i, word=3, head=1, deprel="obj")
            confirmed.append(arcs(editor.sentence(i)))
            editor.confirm(i)
            editor.wait()
    assert_valid(treebank.read_text("utf-8"))
    checked = [one for one in saved(treebank) if one.metadata.get("status") == "checked"]
    assert list(map(arcs, checked)) == confirmed
    assert {own[2] for own in confirmed} == {(1, "obj")}
    assert story.read_bytes() == source
    names = {path.name for path in treebank.parent.iterdir()}
    assert names == {story.name, treebank.name, "story.conllu.xling-model.npz"}
    with xling.Editor(treebank) as editor:
        assert (editor.first_unchecked(), editor.source) == (3, story)


def test_a_cycle_releases_its_oldest_pin_also_after_reopening(editor, treebank):
    editor.correct(0, 4, head=5)
    editor.correct(0, 2, head=4)
    editor.close()
    with Editor(treebank) as editor:
        outcome = editor.correct(0, 5, head=2)
        words = editor.view(0).words
    assert [word.id for word in words if "head" in word.pinned] == [2, 5]
    assert (words[1].head, words[4].head) == (4, 2)
    assert 4 in outcome.moved
    assert is_tree([word.head for word in words])


def test_a_new_root_wins_and_a_root_with_another_label_moves(editor):
    editor.correct(0, 6, head=0, deprel="root")
    editor.correct(0, 1, deprel="root")
    assert arcs(editor.sentence(0))[0] == (0, "root")
    editor.confirm(0)
    editor.correct(0, 1, deprel="nsubj")
    sentence = editor.sentence(0)
    assert is_tree(column(sentence, "head"))
    assert sentence[0]["deprel"] == "nsubj"
    assert "status" not in sentence.metadata


def test_passed_words_stay_unless_the_tree_needs_them(editor):
    before = arcs(editor.sentence(0))
    assert editor.correct(0, 6, upos="ADP").moved
    editor.undo()
    editor.correct(0, 6, upos="ADP", passed=range(1, 6))
    assert arcs(editor.sentence(0))[:5] == before[:5]
    editor.correct(0, 6, head=1)
    after = arcs(editor.sentence(0))
    assert after[0] != before[0]
    assert after[1:5] == before[1:5]


def test_a_correction_of_a_checked_sentence_changes_nothing_else(editor):
    editor.confirm(0)
    before = arcs(editor.sentence(0))
    assert editor.correct(0, 4, head=1).moved == []
    assert arcs(editor.sentence(0)) == [*before[:3], (1, before[3][1]), *before[4:]]
    assert editor.view(0).status == "checked"


def test_learning_moves_a_draft_only_when_that_is_asked_for(write, treebank):
    source = write(tagged(*[f"n{i}/NOUN m{i}/NOUN v{i}/VERB" for i in range(12)]))
    with Editor(source, treebank) as editor:
        seen = [editor.view(index) for index in (10, 11)]
        for index in range(10):
            editor.correct(index, 1, head=2, deprel="nmod:poss")
            editor.confirm(index)
        editor.wait()
        editor.confirm(10)
        assert [word.deprel for word in seen[0].words] == column(editor.sentence(10), "deprel")
        assert editor.view(11).words[0].deprel == seen[1].words[0].deprel != "nmod:poss"
        revision = editor.revision
        editor.wait()
        assert arcs(editor.sentence(11))[0] == (2, "nmod:poss")
        with pytest.raises(StaleError), editor.at_revision(revision):
            pass
        learnt = editor.view(11).words[0].confidence
        assert "nmod:poss" in editor.relations()
    with Editor(treebank) as editor:
        editor.wait()
        assert vars(editor.view(11).words[0].confidence) == pytest.approx(vars(learnt), abs=1e-3)
    treebank.with_name("story.conllu.xling-model.npz").unlink()
    with Editor(treebank) as editor:
        editor.wait()
        editor.release(0)
        assert arcs(editor.sentence(0))[0] == (2, "nmod:poss")


def test_a_view_has_probabilities_choices_and_problems(editor):
    word = editor.view(0).words[0]
    assert (word.form, word.gloss, word.problems) == ("selake", "child-ERG", [])
    assert (word.heads[0].value, word.deprels[0].value) == (word.head, word.deprel)
    assert word.heads[0].probability == pytest.approx(word.confidence.head)
    assert 1 > word.heads[0].probability > word.heads[1].probability > 0
    editor.correct(0, 1, head=2, deprel="punct")
    pinned = editor.view(0).words[0]
    assert (pinned.pinned, pinned.confidence.head) == (["head", "deprel"], 1)
    assert pinned.problems
    assert editor.choices(0, 1).heads[0].value == word.head
    assert editor.view(0).translation == "The child caught a big fish in the river."


def test_the_tag_of_a_word_type_spares_checked_sentences_and_is_undone_as_one(write, treebank):
    source = write(tagged(*["Ka/_/dog mi/VERB/run", "ka/_/dog zu/VERB/eat ka/_/and"] * 2))
    with Editor(source, treebank) as editor:
        editor.correct(0, 1, upos="NOUN")
        editor.confirm(0)
        assert editor.tag_type("KA", "PROPN", gloss="dog").sentences == 3
        tags = [editor.sentence(index)[0]["upos"] for index in range(4)]
        assert tags == ["NOUN", "PROPN", "PROPN", "PROPN"]
        assert [word.predicted for word in editor.view(1).words] == [False, False, True]
        first = editor.word_types(limit=1)[0]
        assert (first.gloss, first.count, first.upos, first.settled) == ("dog", 4, "PROPN", True)
        editor.undo()
        assert editor.view(1).words[0].predicted
        assert not editor.word_types(limit=1)[0].settled


def test_the_word_list_shows_the_tags_of_glosses_before_anything_is_drafted(write, treebank):
    with Editor(write(tagged(*["ka/_/dog-PL mi/_/run-PST"] * 5)), treebank) as editor:
        listed = [[tag.value for tag in one.tags] for one in editor.word_types()]
        assert listed == [["NOUN"], ["VERB"]]


def test_a_text_with_no_tags_and_no_glosses_starts_from_its_word_list(write, treebank):
    with Editor(write(tagged("ka/_ mi/_", "ka/_ zu/_", "ka/_ mi/_")), treebank) as editor:
        assert not editor.has_tags
        types = [(one.form, one.count, one.predicted) for one in editor.word_types()]
        assert types == [("ka", 3, 3), ("mi", 2, 2), ("zu", 1, 1)]
        editor.tag_type("ka", "PRON")
        editor.tag_type("mi", "VERB")
        editor.wait()
        assert editor.has_tags
        assert column(editor.sentence(2), "head") == [2, 0]
        editor.confirm(1)
    assert_valid(treebank.read_text("utf-8"))
    assert "Predicted" not in treebank.read_text("utf-8")


def test_the_manuals_example(story, treebank, monkeypatch, capsys):
    monkeypatch.chdir(story.parent)
    exec(example("docs/editor.md", "The editor in Python"), {})
    assert capsys.readouterr().out.startswith("3 [Choice(")


def test_cells_are_written_in_valid_form(editor, treebank):
    editor.correct(0, 1, gloss="child-PL|x", form="se\u0301la", lemma=" a  b ", upos="propn")
    editor.correct(0, 2, feats={"Number": "Sing", "Case": "Loc"}, xpos="a b")
    editor.correct(0, 6, gloss="catch-FUT")
    editor.flag(0, "two\nlines\t# status = checked")
    editor.close()
    assert_valid(text := treebank.read_text("utf-8"))
    assert "# text = séla awa ri" in text
    assert "1\tséla\ta b\tPROPN\t" in text
    assert "Gloss=child-PL\\px" in text
    assert "\ta_b\tCase=Loc|Number=Sing\t" in text
    assert saved(treebank)[0][5]["feats"] == {"Tense": "Fut"}
    with Editor(treebank) as editor:
        assert editor.statuses()[0] == ("draft", "two lines # status = checked")


def test_bad_values_are_refused_and_change_nothing(editor):
    before = editor.sentence(0)
    refused = [
        ({"head": 1}, "its own head"),
        ({"head": 8}, "from 0 to 7"),
        ({"head": "2"}, "from 0 to 7"),
        ({"head": 0, "deprel": "obj"}, "goes with the head 0"),
        ({"deprel": "subject"}, "choose from: acl"),
        ({"deprel": "obl:Ä"}, "subtype"),
        ({"upos": "THING"}, "choose from: ADJ"),
        ({"feats": "plural"}, "Case=Erg"),
        ({"form": " "}, "empty"),
        ({"form": "ok", "lemma": "a\tb"}, "tab"),
        ({"gloss": "a\nb"}, "line break"),
        ({"gloss": "\ud800"}, "control"),
        ({"misc": "A=1|A=2"}, "twice"),
        ({"tag": "NOUN"}, "unknown column"),
        ({}, "say what to change"),
    ]
    for cells, message in refused:
        with pytest.raises(xling.XlingError, match=message):
            editor.correct(0, 1, **cells)
    with pytest.raises(xling.XlingError, match="from 1 to 7"):
        editor.correct(0, 0, head=2)
    with pytest.raises(IndexError):
        editor.sentence(len(editor))
    assert (editor.sentence(0), editor.can_undo) == (before, False)
    editor.close()
    with pytest.raises(xling.XlingError, match="closed"):
        editor.confirm(0)


def test_progress_and_the_next_sentence(editor):
    editor.skip(0)
    editor.correct(2, 1, head=2, upos="PROPN")
    editor.confirm(2)
    editor.confirm(1)
    progress = editor.progress()
    assert [(one.index, one.words - one.unchanged) for one in progress.history] == [(2, 1), (1, 0)]
    assert (progress.checked, progress.skipped) == (2, 1)
    assert progress.checked_words == progress.unchanged_words + 1
    assert editor.first_unchecked() == editor.first_unchecked(after=len(editor) - 1) == 3
