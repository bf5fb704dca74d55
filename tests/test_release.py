"""What was written against the released commits, or stored with them, still works."""

import inspect
import re
from dataclasses import replace
from functools import reduce
from importlib import import_module

import numpy as np
import pytest
from support import ROOT, column, example, run

from xling.moved import MOVED, RENAMED
from xling.treebank.corpus import Corpus

RELEASES = ("1a7fc91", "d6e3fba")
RELEASED = ROOT / "tests/released"


def lines_of(name):
    lines = (RELEASED / name).read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


NAMES = [
    pytest.param(module, names, id=f"{release}-{module}")
    for release in RELEASES
    for module, *names in lines_of(f"{release}.txt")
]


def takes(function, parameters):
    """Whether the old call, with every argument by place or by name, is still valid."""
    signature = inspect.signature(getattr(function, "py_func", function))
    by_place = [name for name in parameters if not name.endswith("=")]
    signature.bind(*by_place, **{name[:-1]: None for name in parameters if name.endswith("=")})
    return list(signature.parameters)[: len(by_place)] == by_place


@pytest.mark.parametrize(("module", "names"), NAMES)
def test_names_and_their_parameters(module, names):
    if module.endswith("neural.trainable"):
        pytest.importorskip("torch")
    imported = import_module(module)
    for name in names:
        path, *parameters = re.findall(r"[\w.=]+", name)
        found = reduce(getattr, path.split("."), imported)
        if name.endswith(")"):
            assert takes(found, parameters), name


def test_a_moved_module_is_the_new_one_and_has_no_file():
    from xling.report.page import write_report
    from xling.transfer.methods import METHODS

    from xling.experiments import running

    assert running is import_module("xling.experiments.steps.run_family")
    assert write_report.__module__ == "xling.experiments.report.page"
    assert len(METHODS) == 20
    for old in MOVED:
        assert not (ROOT / "src" / f"{old.replace('.', '/')}.py").exists()


def test_every_moved_name_leads_somewhere():
    pytest.importorskip("torch")
    for old in MOVED:
        import_module(old)
    for module, names in RENAMED.items():
        for name in names:
            getattr(import_module(module), name)
    with pytest.raises(ImportError):
        from xling.treebank.words import never_there  # noqa: F401


@pytest.mark.parametrize(("name", "flags"), [(n, f) for n, *f in lines_of("d6e3fba-flags.txt")])
def test_commands_keep_their_flags(command, capsysbinary, name, flags):
    with pytest.raises(SystemExit):
        command(name, "--help")
    offered = re.findall(r"(?<![\w-])--?[\w-]+", capsysbinary.readouterr().out.decode())
    assert set(flags) <= set(offered)


def test_a_corpus_keeps_the_old_names_of_its_columns(sample):
    stored, read = Corpus.load(RELEASED / "d6e3fba-corpus.npz"), sample("svo1").first(2)
    assert np.array_equal(stored.spellings, read.affixes)
    assert np.array_equal(stored.outlines, read.shapes)
    assert not len(replace(read, spellings=np.empty(0)).affixes)


def test_the_network_keeps_the_old_names_of_its_arguments(sample):
    from xling.parsers.neural.parser import Given, NeuralParser

    gold = sample("svo1").first(5)
    given, chances = Given(gold.heads, gold.labels), np.eye(17)[gold.tags]
    found = NeuralParser(gold.text()).annotate(gold.text(), given=given, tag_chances=chances)
    assert np.array_equal(found.heads, gold.heads)


def test_a_learnt_model_of_format_2_splits_tags_and_parses_as_it_did(command, write):
    expected = (RELEASED / "d6e3fba-parsed.conllu").read_text()
    text = write("\n".join(re.findall("# text = (.*)", expected)) + "\n", "story.txt")
    out = command("parse", text, "--model", RELEASED / "d6e3fba-learnt.npz").out
    assert "nmod:poss" in column(expected, 7)
    assert out == expected


def test_a_format_written_by_the_manual_is_read(command, write, monkeypatch):
    module = type(re)("mine")
    exec(example("tests/released/d6e3fba.md", "Format"), vars(module))
    registry = import_module("xling.treebank.formats.layouts")
    monkeypatch.setattr(registry, "FORMATS", (module, *registry.FORMATS))
    assert column(command("parse", write("NOUN:dogs VERB:bark\n")).out, 1) == ["dogs", "bark"]


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_python_examples(example_folder, release):
    exec(example(f"tests/released/{release}.md", "Python"), {})
    assert {"trees.html", "target.npz"} <= {path.name for path in example_folder.iterdir()}


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_command_examples(example_folder, release):
    script = example(f"tests/released/{release}.md", "Command")
    assert "tag\twords\tUAS\tLAS" in run("bash", "-eo", "pipefail", "-c", script).stdout
    assert (example_folder / "target.npz").exists()
