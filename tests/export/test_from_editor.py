"""Exports of what `xling.Editor` has saved, also while its log holds the latest changes."""

import shutil

import conllu
import pytest
from official_validator import official_errors
from support import ROOT, SHARED, needs_shared

import xling


def test_an_open_or_killed_editors_latest_work_goes_out(tmp_path):
    treebank = tmp_path / "open" / "story.conllu"
    treebank.parent.mkdir()
    answers = {"language_code": "cuk", "contributors": "Doe, Jane", "licence": "CC BY 4.0"}
    with xling.Editor(ROOT / "docs/story.flextext", treebank) as editor:
        editor.correct(1, word=1, lemma="mended")
        editor.confirm(1)
        (tmp_path / "killed").mkdir()
        for file in treebank.parent.glob("*"):
            if not file.name.endswith(".lock"):
                shutil.copy(file, tmp_path / "killed")
        *_, data = xling.export(treebank, tmp_path / "UD_Kuna-Tales", to="ud", **answers).files
    [sentence] = conllu.parse(text := data.read_text("utf-8"))
    assert sentence[0]["lemma"] == "mended"
    assert "xling" not in text
    assert official_errors(text, "cuk") == []
    [clean] = xling.export(tmp_path / "killed/story.conllu", tmp_path / "a", to="conllu").files
    assert clean.read_text("utf-8") == text


def test_a_stand_in_does_not_go_out_as_a_draft(tmp_path):
    treebank, output = tmp_path / "story.conllu", tmp_path / "clean.conllu"
    with xling.Editor(ROOT / "docs/story.flextext", treebank) as editor:
        editor.confirm(0)
        with pytest.raises(xling.InputError, match=r"not drafted yet \(2, 3"):
            xling.export(treebank, output, to="conllu", drafts=True)
        editor.save()
        assert xling.export(treebank, output, to="conllu", drafts=True).sentences == len(editor)


@needs_shared
def test_back_to_the_editors_elan_source(tmp_path):
    treebank, output = tmp_path / "story.conllu", tmp_path / "trees.eaf"
    with xling.Editor(SHARED / "input-cases/story.eaf", treebank) as editor:
        editor.correct(0, word=3, head=1, deprel="nmod:own", form="taal")
        editor.confirm(0)
    assert xling.export(treebank, output, to="elan").sentences == 1
    with xling.Editor(output, tmp_path / "again.conllu") as editor:
        word = editor.sentence(0)[2]
    assert (word["form"], word["head"], word["deprel"]) == ("taal", 1, "nmod:own")
