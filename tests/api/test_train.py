import pytest
from support import column, conllu_text

import xling
from xling.parsers.neural.model import NeuralModel

HEAD, DEPREL = 6, 7


def test_rank_prints_tsv_in_a_pipe(command, gold, sources):
    header, *rows = (line.split("\t") for line in command("rank", gold).out.splitlines())
    divergences, weights = ([float(row[i]) for row in rows] for i in (1, 2))
    assert header == ["source", "klcpos3", "weight"]
    assert len(rows) == len(NeuralModel.load().sources)
    assert divergences == sorted(divergences)
    assert sum(weights) == pytest.approx(1, abs=1e-4)
    assert weights[0] / weights[1] == pytest.approx((divergences[1] / divergences[0]) ** 4, 1e-2)
    assert [row.source for row in xling.rank(gold, sources=sources)] == ["sov1", "svo1", "vso"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["first-order", "arc-eager"])
def test_trained_parser_parses_its_own_language(command, gold, sample_file, tmp_path, kind):
    command("train", sample_file("sov2"), "-o", tmp_path, "--parser", kind, "--lexicalized")
    for option, path in (("--model", tmp_path / "sov2.S.npz"), ("--sources", tmp_path)):
        command("parse", gold, option, path, "-o", tmp_path / "parsed")
        assert xling.evaluate(gold, tmp_path / "parsed").uas > 85


def test_train_writes_nothing_if_a_treebank_is_bad(command, gold, write, tmp_path):
    cycle = write(conllu_text("a DET 2", "b NOUN 1"))
    assert "input.conllu:1: " in command("train", gold, cycle, "-o", tmp_path / "out", code=1).err
    assert not (tmp_path / "out").exists()


def test_convert_there_and_back(command, gold, write):
    prague = command("convert", "--to", "P", gold)
    assert column(prague.out, HEAD) != column(gold.read_text(), HEAD)
    assert command("convert", "--to", "S", write(prague.out)) == (gold.read_text(), "")
    assert "looks like style P already" in command("convert", "--to", "P", write(prague.out)).err


@pytest.mark.slow
def test_projected_parser_is_used_by_parse(command, gold, sample_file, tmp_path):
    sides = [sample_file(name, "parallel", 1000) for name in ("svo1", "sov2")]
    command("project", *sides, "-o", tmp_path / "model.npz", "--english-trees")
    command("parse", gold, "--model", tmp_path / "model.npz", "-o", tmp_path / "parsed")
    assert xling.evaluate(gold, tmp_path / "parsed").uas > 70
    with pytest.raises(xling.XlingError, match="reads words"):
        xling.parse_tags([["NOUN"]], model=tmp_path / "model.npz")


def test_project_refuses_unequal_texts_and_stray_links(command, write, tmp_path):
    two, three = write("a/NOUN\nb/VERB\n", "two"), write("a/NOUN\nb/VERB\nc/ADJ\n", "three")
    output = ("-o", tmp_path / "model.npz")
    assert (
        "three:3: sentence 3 has no partner" in command("project", two, three, *output, code=1)[1]
    )
    links = ("--alignments", write("0-0\n0-1\n", "links"))
    assert "links:2: 0-1 points outside" in command("project", two, two, *links, *output, code=1)[1]
    assert not output[1].exists()
