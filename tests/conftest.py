import os

# As the command does: BLAS threads only slow our small products down.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import shutil
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from xling.cli.arguments import build_parser
from xling.cli.main import run_command
from xling.treebank.reader import read_treebank
from xling.treebank.sample import write_sample

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The workflow's tests take longest, so one process starts on them at once."""
    items.sort(key=lambda item: item.path.name != "test_workflow.py")


@pytest.fixture(scope="session")
def sample_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")

    def path_of(language, section="train", count=200):
        path = folder / f"{section}-{count}" / f"{language}.conllu"
        if not path.exists():
            write_sample(language, section, count, 1, path)
        return path

    return path_of


@pytest.fixture(scope="session")
def sample(sample_file):
    return lambda *arguments: read_treebank(sample_file(*arguments))


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="input.conllu"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def example_folder(sample_file, tmp_path, monkeypatch):
    """The files that the manual's examples name."""
    names = {"czech": "vso", "slovak": "mixed", "english": "svo1", "target": "svo2"}
    for name, language in names.items():
        shutil.copy(sample_file(language, "parallel", 50), tmp_path / f"{name}.conllu")
    monkeypatch.chdir(tmp_path)
    return tmp_path


class Outcome(NamedTuple):
    out: str
    err: str


@pytest.fixture
def command(capsysbinary):
    """Run `xling` in this process, and check its exit code."""

    def execute(*arguments, code=0):
        options = vars(build_parser().parse_args(list(map(str, arguments))))
        returned = run_command(options.pop("command"), options)
        outcome = Outcome(*(stream.decode() for stream in capsysbinary.readouterr()))
        assert returned == code, outcome.err
        return outcome

    return execute
