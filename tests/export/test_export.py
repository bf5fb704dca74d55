"""What all kinds of export share."""

import os
import sys

import conllu
import pytest
from support import ROOT, run

import xling

RELEASE = {"language": "Kuna", "language_code": "cuk", "name": "Tales", "licence": "CC BY 4.0"}
RELEASE["contributors"] = "Doe, Jane"


def marks(number):
    own = {1: ["newdoc id = a", "xling_format = 1"], 3: ["newdoc id = b", "newpar"]}
    status = ["status = checked"] if number % 2 == 0 else ["xling_flag = ask Ana", "draft = 0.5"]
    return [*own.get(number, []), *status]


def test_only_checked_sentences_go_out_and_documents_keep_their_starts(treebank, command):
    path = treebank(5, marks)
    path.write_text(path.read_text().replace("=far", "=far|Predicted=UPOS|Confidence=0.500"))
    out, err = command("export", path, "--to", "conllu")
    text = {"text": "the dogs ran far ."}
    assert [sentence.metadata for sentence in conllu.parse(out)] == [
        {"newdoc id": "a", "sent_id": "s2", **text},
        {"newdoc id": "b", "newpar": None, "sent_id": "s4", **text},
    ]
    assert conllu.parse(out)[0][3]["misc"] == {"Gloss": "far"}
    assert "exported 2 of 5 sentences; left out 3 not checked" in err
    out, err = command("export", path, "--to", "conllu", "--drafts")
    assert len(conllu.parse(out)) == 5
    assert "with 3 drafts" in err
    assert not [mark for mark in ("xling", "draft", "status") if mark in out]


def test_a_file_without_marks_goes_out_as_it_is(treebank, command):
    path = treebank(3, lambda number: ["status = from the archive"])
    assert command("export", path, "--to", "conllu").out == path.read_text()


def test_further_columns_move_to_misc(write, command):
    path = write(
        "# global.columns = ID FORM UPOS HEAD DEPREL GLOSS\n1\tgo\tVERB\t0\troot\tgo.IMP\n\n"
    )
    assert "\t0\troot\t_\tGloss=go.IMP\n" in command("export", path, "--to", "conllu").out


def test_choosing_sentences(treebank, command):
    path = treebank(5, marks)
    out = command("export", path, "--to", "svg", "--sentences", "s4,s3", "s2").out
    assert "<title>s4, s2</title>" in out
    assert "'s9'" in command("export", path, "--to", "svg", "--sentences", "s9", code=1).err
    assert "--drafts" in command("export", path, "--to", "svg", "--sentences", "s3", code=1).err


@pytest.mark.parametrize("content", ["", "dogs/NOUN bark/VERB\n"])
def test_a_file_without_trees_is_refused(write, content):
    with pytest.raises(xling.InputError, match="no trees"):
        xling.export(write(content), to="conllu")


@pytest.mark.parametrize("kind", ["ud", "conllu", "elan", "latex", "svg"])
def test_nothing_of_the_users_is_replaced(kind, treebank, write, tmp_path):
    times = ["time_begin = 0", "time_end = 9"]
    path = treebank(
        2, lambda _: ["xling_format = 1", 'xling_origin = {"source": "a.conllu"}', *times]
    )
    os.link(path, tmp_path / "link.conllu")
    outputs = [
        path,
        tmp_path / "link.conllu",
        treebank(1, name="a.conllu"),
        write("\\documentclass{article}", "paper.tex"),
        write('<?xml version="1.0"?><svg/>', "map.svg"),
        write("<ANNOTATION_DOCUMENT ></ANNOTATION_DOCUMENT>", "other.eaf"),
        write("mine", "UD_Kuna-Tales/README.md").parent,
    ]
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    for output in outputs:
        with pytest.raises((xling.XlingError, OSError)):
            xling.export(path, output, to=kind, drafts=True, **RELEASE)
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


@pytest.mark.parametrize("name", ["out.conllu", "out.latex", "out.svg", "svg", "out.elan", "ud"])
def test_an_export_replaces_an_earlier_one(name, treebank, tmp_path):
    def export(count):
        path = treebank(count, lambda n: [f"time_begin = {n}", f"time_end = {n + 1}"])
        kind = name.removeprefix("out.")
        files = xling.export(path, tmp_path / name, to=kind, **RELEASE).files
        return "".join(file.read_text("utf-8") for file in files)

    assert export(1).count("nsubj") == 1
    assert export(3).count("nsubj") == 3


@pytest.mark.parametrize(
    "imports",
    [
        "import xling.export.release",
        "from xling.export import release; import xling",
        "from xling import export; import xling.export.svg",
    ],
)
def test_the_name_is_the_function_in_any_order_of_imports(imports):
    check = "from xling import export; print(type(xling.export).__name__, export is xling.export)"
    assert run(sys.executable, "-c", f"{imports}; {check}").stdout == "function True\n"


def test_importing_xling_brings_no_export():
    script = "import sys, xling; print([name for name in sys.modules if 'export' in name])"
    assert run(sys.executable, "-c", script).stdout == "[]\n"


@pytest.mark.slow
def test_mypy_sees_the_function(write):
    pytest.importorskip("mypy")
    script = write("import xling.export.svg\nxling.export('a', to='pdf')\n", "script.py")
    options = ("--follow-imports=silent", "--no-site-packages", "--ignore-missing-imports")
    printed = run("mypy", *options, script, cwd=script.parent, code=1, MYPYPATH=ROOT / "src").stdout
    assert 'Argument "to" to "export" has incompatible type' in printed
    assert "Found 1 error" in printed
