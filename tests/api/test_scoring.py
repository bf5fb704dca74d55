import gzip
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
def test_eval_refuses_another_tokenization(command):
    files = sorted((DATA / "ud-format-cases/eval").glob("*.gz"))
    assert "the words differ" in command("eval", *files, code=1).err


def test_eval_takes_composed_and_decomposed_accents_as_equal(write):
    text = conllu_text("kúna NOUN 0")
    assert xling.evaluate(write(text, "gold"), write(normalize("NFD", text))).las == 100
