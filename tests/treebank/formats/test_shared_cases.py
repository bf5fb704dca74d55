"""The files in `input-cases`, each against the right result in its sheet."""

import csv
import re

import conllu
import pytest
from support import SHARED, column, needs_shared

import xling
from xling.treebank.formats.igt.field_values import is_punctuation

CASES = SHARED / "input-cases"
pytestmark = [needs_shared, pytest.mark.slow]


def cases_in(folder):
    with open(folder / "expected.tsv", encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


@pytest.mark.parametrize("folder", [CASES, CASES / "interlinear"], ids=["older", "interlinear"])
def test_small_cases(command, tmp_path, monkeypatch, assert_valid, folder):
    monkeypatch.chdir(folder)
    outputs = []
    for case in cases_in(folder):
        name, wanted = case["file"], case["must_contain"].split(";")
        if name in ("five-to-eight-columns-gloss.tsv", "interlinear-rows.tsv"):
            assert f"{name}:" in command("parse", name, code=1).err
            continue
        out, err = command("parse", name, *case["flags"].split(), code=case["outcome"] == "refuse")
        text = out if "read" in case["outcome"] else err
        assert all(one[1:] not in text if one[:1] == "!" else one in text for one in wanted), name
        if "read" in case["outcome"]:
            names = out.partition("\n")[0].split()[3:] if "global.columns" in out else None
            for key, index in (("words", 1), ("tags", names.index("UPOS") if names else 3)):
                found = [" ".join(column(block, index)) for block in out.strip().split("\n\n")]
                assert case[key] in (" | ".join(found), "*"), name
            if not names:
                outputs.append(tmp_path / f"{name}.conllu")
                outputs[-1].write_text(out, "utf-8")
    assert_valid(outputs)


def test_real_files(command, tmp_path, assert_valid):
    outputs = []
    for case in cases_in(CASES / "real"):
        name, path, flags = case["file"], CASES / "real" / case["file"], []
        if name == "poio-toolbox.txt":
            flags = re.search(r"--encoding \S+", command("parse", path, code=1).err)[0].split()
        outputs.append(tmp_path / f"{name}.conllu")
        command("parse", path, "-o", outputs[-1], *flags)
        sentences = conllu.parse(outputs[-1].read_text("utf-8"))
        words = [word for one in sentences for word in one if not is_punctuation(word["form"])]
        assert len(sentences) == pytest.approx(int(case["sentences"]), rel=0.1), name
        assert len(words) == pytest.approx(int(case["words"]), rel=0.1), name
        assert sum(word["upos"] == "X" for word in words) < 0.1 * len(words), name
        if case["glossed"] == "yes":
            assert sum("Gloss" in (word["misc"] or {}) for word in words) > 0.8 * len(words), name
            is_translated = any(key.startswith("text_") for s in sentences for key in s.metadata)
            assert is_translated or name == "qiang-examples.csv", name
    assert_valid(outputs)


def test_real_files_that_are_counted_exactly(tmp_path, assert_valid):
    outputs = []
    for name in ("apalai.flextext", "pem_txt_tb.txt", "pem_txt_sb.db"):
        outputs.append(tmp_path / f"{name}.conllu")
        encoding = "cp1252" if "sb" in name else None
        xling.parse_file(CASES / "real" / name, outputs[-1], encoding=encoding)
    apalai, toolbox, shoebox = (
        [len(column(block, 0)) for block in path.read_text("utf-8").strip().split("\n\n")]
        for path in outputs
    )
    assert (len(apalai), sum(apalai), toolbox, len(shoebox)) == (61, 404, [14, 13], 7)
    assert_valid(outputs)
