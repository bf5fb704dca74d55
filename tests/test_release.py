"""What was written against commit 1a7fc91 still runs."""

import inspect
import re
from functools import reduce
from importlib import import_module

import pytest
from support import ROOT, example, run

from xling.moved import MOVED

EXAMPLES = "tests/released/examples.md"
NAMES = [line.split() for line in (ROOT / "tests/released/names.txt").read_text().splitlines()[1:]]


def takes(function, parameters):
    """Whether the old call, with every argument by place or by name, is still valid."""
    signature = inspect.signature(getattr(function, "py_func", function))
    by_place = [name for name in parameters if not name.endswith("=")]
    signature.bind(*by_place, **{name[:-1]: None for name in parameters if name.endswith("=")})
    return list(signature.parameters)[: len(by_place)] == by_place


@pytest.mark.parametrize(
    ("module", "names"), [(m, rest) for m, *rest in NAMES], ids=[m for m, *_ in NAMES]
)
def test_names_and_their_parameters(module, names):
    if module.endswith(("neural.trainable", "neural.training")):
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


@pytest.mark.slow
def test_python_examples(example_folder):
    exec(example(EXAMPLES, "Python"), {})
    assert {"trees.html", "target.npz"} <= {path.name for path in example_folder.iterdir()}


@pytest.mark.slow
def test_command_examples(example_folder):
    result = run("bash", "-eo", "pipefail", "-c", example(EXAMPLES, "Command"))
    assert "tag\twords\tUAS\tLAS" in result.stdout
    assert (example_folder / "target.npz").exists()
