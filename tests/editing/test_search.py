"""Search, changes to all hits, inconsistencies and recordings."""

import pytest
from editing.helpers import column, tagged

from xling.editing.editor import Editor
from xling.editing.recordings import Recording, find_recording
from xling.editing.search import Query


@pytest.fixture
def three(write, treebank):
    text = tagged(*["Ka/NOUN/dog-PL mi/VERB/run", "zu/NOUN/hotdog mi/VERB/run", "ka/PRON mi/VERB"])
    with Editor(write(text), treebank) as editor:
        for index, deprel in enumerate(["nsubj", "nsubj:pass", "obj"]):
            editor.correct(index, 1, head=2, deprel=deprel)
        yield editor


def test_search(three):
    def found(**query):
        return [(hit.index, hit.word) for hit in three.search(Query(**query)).hits]

    assert found(form="ka") == [(0, 1), (2, 1)]
    assert found(gloss="dog") == found(gloss="pl") == found(form="ka", upos="NOUN") == [(0, 1)]
    assert found(gloss="*dog") == found(deprel="nsubj", head_upos="VERB") == [(0, 1), (1, 1)]
    assert found(deprel="nsubj:pass") == [(1, 1)]
    assert found(form="k.") == found(checked=True) == []
    page = three.search(Query(head_upos="ROOT"), start=1, limit=1)
    assert (page.total, [hit.forms for hit in page.hits]) == (3, [["zu", "mi"]])


def test_the_users_own_tags_morphs_and_translations(editor):
    (hit,) = editor.search(Query(xpos="postp"), limit=1).hits
    assert (hit.word, hit.xpos) == (3, "postp")
    editor.correct(0, 1, morphs="sela-ke", morph_glosses="child-A")
    editor.set_translation(0, "Mine.")
    view = editor.view(0)
    assert (view.words[0].morphs, view.words[0].morph_glosses) == ("sela-ke", "child-A")
    assert view.translation == "Mine."
    assert "." not in [one.form for one in editor.word_types()]


def test_a_translation_under_another_toolbox_marker_is_shown(write, treebank):
    records = [("\\ft Dogs run.", "Эти собаки уже бегут."), ("\\ft", "А те спят.")]
    text = "".join(
        f"\\ref 1\n\\tx ka mi\n\\ps n v\n{english}\n\\ftr {russian}\n\n"
        for english, russian in records
    )
    with Editor(write(text, "text.txt"), treebank) as editor:
        assert [editor.context(i).translation for i in (0, 1)] == ["Dogs run.", "А те спят."]


def test_one_change_to_all_hits_resolves_an_inconsistency(three):
    three.confirm(0)
    three.confirm(2)
    (varied,) = three.inconsistencies()
    assert varied.forms == ("ka", "mi")
    assert {(one.deprel, one.hits[0].index) for one in varied.analyses} == {
        ("nsubj", 0),
        ("obj", 2),
    }
    assert [hit.index for hit in three.preview(Query(), deprel="nsubj").hits] == [1, 2]
    assert three.change_all(Query(), deprel="nsubj").sentences == 2
    assert (three.inconsistencies(), three.progress().checked) == ([], 2)
    three.undo()
    labels = [column(three.sentence(index), "deprel")[0] for index in range(3)]
    assert labels == ["nsubj", "nsubj:pass", "obj"]


def test_recordings_are_found_beside_a_source_that_has_moved(write, treebank, tmp_path):
    sound = write("RIFF", "texts/my story.wav").resolve()
    comments = (
        "# sound_url = file:///C:/old/my%20story.wav\n# time_begin = 1500\n# time_end = 2000\n"
    )
    text = comments + tagged("a/NOUN") + "# sound_url = lost.wav\n" + tagged("b/NOUN")
    with Editor(write(text, "texts/source.conllu"), treebank) as editor:
        assert editor.recordings() == {sound}
        assert [editor.view(index).recording for index in (0, 1)] == [
            Recording(sound, 1.5, 2),
            None,
        ]
    for name in ("./texts/my story.wav", "texts\\my story.wav", sound.as_uri()):
        assert find_recording(name, [tmp_path]) == sound
