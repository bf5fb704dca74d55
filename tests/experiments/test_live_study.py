"""The study of learning after each sentence, on an artificial language."""

import json
from types import SimpleNamespace

import pytest

from xling.experiments.builtin.live import simulation, tables
from xling.experiments.builtin.live.learning import first_sights
from xling.parsers.neural.model import NeuralModel
from xling.treebank.conll import DEPREL, HEAD, UPOS
from xling.treebank.sample import sample_sentences


def test_a_word_is_wrong_by_its_head_or_its_universal_relation():
    def rows(*words):
        return [
            ["_", "_", "_", tag, "_", "_", head, name] for tag, head, name in map(str.split, words)
        ]

    gold = rows("NOUN 2 nmod:poss", "NOUN 3 nsubj", "VERB 0 root", "NOUN 3 obj")
    draft = rows("PRON 2 nmod", "NOUN 4 nsubj", "VERB 0 root", "NOUN 3 obl")
    assert simulation.count_errors(draft, gold) == {"words": 4, "wrong": 2, "wrong_tags": 1}


@pytest.mark.parametrize(("given", "column"), [("tags", DEPREL), ("glosses", UPOS)])
def test_a_sentences_gold_reaches_only_the_drafts_after_it(given, column):
    texts = [list(sample_sentences("sov2", "test", 3)) for _ in range(2)]
    for row in texts[1][1].words:
        row[column] = {DEPREL: f"{row[DEPREL]}:odd" if row[HEAD] != "0" else "root", UPOS: "X"}[
            column
        ]
    plain, odd = (list(first_sights(text, given, NeuralModel.load(), 1)) for text in texts)
    assert plain[:2] == odd[:2]
    assert plain[2][0] == odd[2][0]
    assert plain[2][1] != odd[2][1]


def test_the_table_pools_a_languages_words_and_then_averages_the_languages(tmp_path, monkeypatch):
    counts = {
        ("a", "xling"): [(0, 10, 5), (1, 10, 1), (1, 30, 9)],
        ("b", "xling"): [(0, 100, 10), (1, 100, 5)],
        ("a", "UDPipe"): [(1, 40, 20)],
        ("b", "UDPipe"): [(1, 100, 30)],
    }
    for (target, parser), own in counts.items():
        records = [
            {"given": "tags", "parser": parser, "block": block, "words": words, "wrong": wrong}
            for block, words, wrong in own
        ]
        path = simulation.errors_path(tmp_path, target, parser.lower())
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps(records))
    monkeypatch.setattr(tables, "pool_targets", lambda study: ["a", "b"])
    by_block, by_language = tables.live_tables(SimpleNamespace(work=tmp_path))
    assert by_block.rows() == [
        ["Words corrected", "Gold tags: UDPipe", "Gold tags: xling"],
        ["0–500", "", "30.0"],
        ["500–1,000", "40.0", "15.0"],
    ]
    assert by_language.rows()[1:] == [["a", "50.0", "25.0"], ["b", "30.0", "5.0"]]
