"""No command replaces an input, or a file of another kind, with something else."""

import gzip
import os
import shutil

import pytest
from support import ROOT, column, conllu_text

TREES = conllu_text("a DET 2", "b NOUN 0")
FILES = {
    "conllu": TREES.encode(),
    "html": b"<!doctype html>\n<p>Old trees",
    "tags": b"tag\tcount\texamples\tuniversal\nn\t1\tb\tNOUN\n",
    "model": (ROOT / "tests/released/d6e3fba-learnt.npz").read_bytes(),
    "flex": (ROOT / "docs/story.flextext").read_bytes(),
    "word/TAG": b"a/DET b/NOUN\n",
    "binary": bytes(range(256)),
}
# What each command writes, and its arguments for the input `in.conllu`.
COMMANDS = {
    "parse": ("conllu", []),
    "convert": ("conllu", ["--to", "P"]),
    "suggest": ("conllu", []),
    "show": ("html", []),
    "tags": ("tags", []),
    "learn": ("model", []),
    "project": ("model", ["in.conllu"]),
}


@pytest.fixture(autouse=True)
def folder(write, tmp_path, monkeypatch):
    write(TREES, "in.conllu")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_file_of_another_kind_stays(command, write, name):
    own, arguments = COMMANDS[name]
    for kind, content in FILES.items():
        if kind != own:
            path = write(content, "out")
            err = command(name, "in.conllu", *arguments, "-o", path, code=1).err
            assert "exists and is not" in err
            assert path.read_bytes() == content


@pytest.mark.parametrize("name", ["parse", "convert", "show", "tags"])
def test_an_earlier_output_is_replaced(command, write, name):
    own, arguments = COMMANDS[name]
    for content in (FILES[own], b""):
        path = write(content, "out")
        command(name, "in.conllu", *arguments, "-o", path)
        assert path.read_bytes() != content


@pytest.mark.parametrize("name", COMMANDS)
def test_a_name_that_no_file_can_have_is_refused_before_the_input_is_read(command, name):
    causes = {".": "is a folder", "new/": "is a folder", "in.conllu/a/b": "in.conllu is a file"}
    for output, cause in causes.items():
        assert cause in command(name, "absent", *COMMANDS[name][1], "-o", output, code=1).err


def test_a_table_of_tags_that_is_its_own_map_loses_no_row(command, write):
    table = write(FILES["tags"] + b"DET\t9\tthe\tADJ\n", "tags.tsv")
    command("tags", "in.conllu", "--tag-map", table, "-o", table)
    _, *rows = table.read_text().splitlines()
    assert rows == ["DET\t1\ta\tADJ", "NOUN\t1\tb\tNOUN", "n\t0\t\tNOUN"]


def test_an_input_stays_under_any_of_its_names(command):
    command("suggest", "in.conllu", "-o", "batch.conllu")
    os.link("batch.conllu", "linked.conllu")
    err = command(
        "suggest", "in.conllu", "--done", "batch.conllu", "-o", "linked.conllu", code=1
    ).err
    assert "also an input" in err


def test_train_replaces_only_models(command, tmp_path):
    shutil.copy("in.conllu", "in.S.npz")
    assert "is not a model" in command("train", "in.conllu", "-o", tmp_path, code=1).err
    assert "in.conllu is a file" in command("train", "in.conllu", "-o", "in.conllu", code=1).err
    assert "standard output" in command("train", "in.conllu", "-o", "-", code=1).err


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_conllu_is_parsed_in_place(command, write, encoding):
    path = write(gzip.compress(TREES.replace("a", "é").encode(encoding)), "text.conllu.gz")
    command("parse", path, "-o", path, "--encoding", encoding)
    assert column(gzip.decompress(path.read_bytes()).decode(), 7) == ["det", "root"]


def test_the_editors_treebank_is_not_written_over(command, write):
    path = write(f"# xling_format = 1\n# status = checked\n{TREES}", "work.conllu")
    assert "xling edit" in command("parse", "in.conllu", "-o", path, code=1).err
