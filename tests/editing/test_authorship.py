"""Telling xling's drafts from the user's trees."""

from itertools import permutations

import pytest
from editing.helpers import column, saved, tagged

import xling
from xling.editing.editor import Editor
from xling.parsers.neural.model import BUILT_IN


def statuses(editor):
    return [status for status, _ in editor.statuses()]


def statuses_in(path, **options):
    with Editor(path, **options) as editor:
        return statuses(editor)


def rewrite(path, sentences):
    path.write_bytes("".join(one.serialize() for one in sentences).encode())


def test_xlings_own_drafts_count_as_drafts_until_they_are_touched(story, treebank, tmp_path):
    xling.parse_file(story, parsed := tmp_path / "parsed.conllu")
    xling.suggest(story, batch := tmp_path / "batch.conllu")
    Editor(story, treebank).close()
    for path in (parsed, batch, treebank):
        sentences = saved(path)
        sentences[0][0]["deprel"] = "vocative"
        rewrite(path, sentences)
        with Editor(path) as editor:
            assert statuses(editor) == ["given"] + ["draft"] * (len(editor) - 1)
            assert editor.sentence(0)[0]["deprel"] == "vocative"


def test_a_short_text_is_known_by_its_parse_or_by_its_confidence(story, write, tmp_path):
    xling.parse_file(story, parsed := tmp_path / "parsed.conllu")
    rewrite(short := tmp_path / "short.conllu", saved(parsed)[:8])
    xling.parse_file(short, parsed)
    assert statuses_in(parsed) == ["draft"] * 8
    obvious = write(tagged(*["the/DET dog/NOUN barks/VERB ./PUNCT"] * 30))
    xling.parse_file(obvious, parsed)
    assert set(statuses_in(parsed)) == {"given"}, "anybody would have made these trees"
    xling.parse_file(parsed, kept := tmp_path / "kept.conllu", keep=True, confidence=True)
    assert set(statuses_in(kept)) == {"given"}
    xling.parse_file(obvious, parsed, confidence=True)
    assert set(statuses_in(parsed)) == {"draft"}


def test_trees_that_the_users_model_may_have_learnt_are_no_drafts(story, tmp_path):
    xling.parse_file(story, parsed := tmp_path / "parsed.conllu")
    assert set(statuses_in(parsed, model=BUILT_IN)) == {"given"}


def test_in_a_half_corrected_file_only_what_follows_the_last_change_is_a_draft(write, tmp_path):
    orders = list(permutations(["a/NOUN", "b/VERB", "c/ADJ", "d/ADP", "e/PRON"]))[::3]
    xling.parse_file(write(tagged(*map(" ".join, orders))), parsed := tmp_path / "parsed.conllu")
    sentences = saved(parsed)
    for sentence in [sentences[0], *sentences[2:20]]:
        sentence.filter(upos="ADP")[0]["deprel"] += ":mine"
    rewrite(parsed, sentences)
    assert statuses_in(parsed) == ["given"] * 20 + ["draft"] * 20


@pytest.mark.parametrize("command", [xling.parse_file, xling.suggest])
def test_a_predicted_tag_that_the_user_changed_stays(command, write, tmp_path):
    text = tagged(
        "ka/_/dog mi/_/go-PST", "su/_/house lo/_/big ta/_/see-PST", "ne/_/1SG mi/_/go-PST"
    )
    command(write(text), drafts := tmp_path / "drafts.conllu")
    sentences = saved(drafts)
    sentences[0][0]["upos"] = "INTJ"
    rewrite(drafts, sentences)
    with Editor(drafts) as editor:
        assert column(editor.sentence(0), "upos")[0] == "INTJ"


def test_a_draft_that_nobody_looks_at_keeps_its_tree(story, treebank, tmp_path):
    xling.parse_file(story, parsed := tmp_path / "parsed.conllu")
    with Editor(parsed, treebank):
        assert list(map(list, saved(treebank))) == list(map(list, saved(parsed)))


def test_drafts_are_known_where_glosses_suggested_tags_and_features(write, tmp_path):
    words = ["ka 1SG-house qq", "mi see-3PL zz", "su go qq", "ne yesterday rr", "lo 2SG-mother qq"]
    lines = []
    for number, order in enumerate(permutations(map(str.split, words), 4)):
        tiers = zip(("tx", "ge", "ps"), map(" ".join, zip(*order, strict=True)), strict=True)
        lines += [f"\\ref {number}", *(f"\\{marker} {items}" for marker, items in tiers), ""]
    xling.parse_file(write("\n".join(lines), "a.txt"), parsed := tmp_path / "parsed.conllu")
    assert "Predicted=UPOS,FEATS" in parsed.read_text("utf-8")
    assert statuses_in(parsed) == ["draft"] * 120
