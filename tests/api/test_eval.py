import gzip
import pickle
import re
from unicodedata import normalize

import pytest
from support import DATA, conllu_text, needs_shared, run, ud_file
from udtools import udeval

import xling


def assert_equals_udeval(gold, system):
    official = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, system)))
    ours = xling.evaluate(gold, system)
    assert (ours.uas, ours.las) == pytest.approx([100 * official[m].f1 for m in ("UAS", "LAS")])
    assert ours.upos == pytest.approx(100 * official["UPOS"].f1)
    assert 0 < ours.las < ours.uas < 100


def test_eval_equals_the_official_scorer(gold, tmp_path):
    xling.parse_file(gold, tmp_path / "parsed.conllu")
    assert_equals_udeval(gold, tmp_path / "parsed.conllu")


@needs_shared
@pytest.mark.slow
def test_real_parse_is_valid_and_scores_as_with_the_official_scorer(write, tmp_path):
    gold = write(gzip.decompress(ud_file("Tamil-TTB", "test").read_bytes()))
    xling.parse_file(gold, parsed := tmp_path / "parsed.conllu", confidence=True)
    assert_equals_udeval(gold, parsed)
    run("udvalidate", "--lang", "ta", "--level", "2", parsed)


def test_eval_by_tag_and_without_punctuation(command, write):
    gold = write(conllu_text("a DET 2", "b NOUN 0", ". PUNCT 2"), "gold")
    system = write(conllu_text("a DET 2", "b NOUN 0", ". PUNCT 1").replace("dep", "det", 1))
    assert command("eval", gold, system).out.splitlines()[:3] == [
        "tag\twords\tUAS\tLAS",
        "all\t3\t66.67\t33.33",
        "DET\t1\t100.00\t0.00",
    ]
    assert "all\t2\t100.00\t50.00" in command("eval", gold, system, "--skip-punct").out


def test_an_evaluation_keeps_all_its_scores_when_it_is_copied(write):
    gold = write(conllu_text("a DET 2", "b NOUN 0"), "gold")
    scores = xling.evaluate(gold, write(conllu_text("a NUM 2", "b NOUN 0")))
    assert scores._asdict()["upos"] == scores._replace(uas=0).upos == 50
    assert scores._replace(upos=1)[:3] == (2, 100, 100)
    assert (
        xling.Evaluation(**scores._asdict()).upos == pickle.loads(pickle.dumps(scores)).upos == 50
    )


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (conllu_text("a DET 2", "c NOUN 0"), r"input.conllu:2: .*'c' here, 'b' at .*gold:2"),
        (conllu_text("a DET 0"), "the end of the sentence here, 'b' at"),
        (conllu_text("a DET 2", "b NOUN 0") * 2, "input.conllu:4: sentence 2 has no partner"),
    ],
)
def test_eval_refuses_other_words(command, write, system, message):
    gold = write(conllu_text("a DET 2", "b NOUN 0"), "gold")
    assert re.search(message, command("eval", gold, write(system), code=1).err)


@needs_shared
@pytest.mark.slow
def test_eval_aligns_another_tokenization_as_the_official_scorer_does(command):
    folder = DATA / "ud-format-cases/eval"
    rows = [line.split("|") for line in (folder / "eval.txt").read_text().splitlines()[2:]]
    official = {row[0].strip(): row[3].strip() for row in rows}
    out = command("eval", *sorted(folder.glob("*.gz")), "--metrics").out
    ours = dict(line.split("\t") for line in out.splitlines()[1:])
    assert ours == {name: official[name] for name in ("Words", "Sentences", "UPOS", "UAS", "LAS")}


def test_eval_scores_tags_and_other_splits(command, write):
    gold = write(conllu_text("a DET 2", "b NOUN 3", "c VERB 0", ". PUNCT 3"), "gold")
    system = write(conllu_text("ab NOUN 2", "c NOUN 0", ". PUNCT 2"))
    words, uas, _, by_tag = result = xling.evaluate(gold, system)
    assert (words, by_tag["VERB"].uas, by_tag["DET"].uas) == (4, 100, 0)
    assert (uas, result.upos, result.word_f1) == pytest.approx((400 / 7, 200 / 7, 400 / 7))
    assert xling.evaluate(gold, system, skip_punct=True).uas == 40
    assert "UPOS 28.57" in command("eval", gold, system).err


def test_eval_takes_composed_and_decomposed_accents_as_equal(write):
    text = conllu_text("kúna NOUN 0")
    assert xling.evaluate(write(text, "gold"), write(normalize("NFD", text))).las == 100
