import os
import re
import signal
import subprocess
import time

import pytest
from support import BIN, conllu_text, environment, run

import xling
from xling.cli.workflow import snakemake_arguments
from xling.parsers.neural.model import NeuralModel


def test_run_adds_cores_and_finds_the_shipped_profiles(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert snakemake_arguments(["all"])[:2] == ["--cores", "all"]
    assert "all" not in snakemake_arguments(["-c2"])
    assert os.path.isfile(snakemake_arguments(["--profile=slurm"])[-1] + "/config.yaml")


def test_help_version_and_usage_load_no_heavy_library():
    result = run("xling", "--help", PYTHONPROFILEIMPORTTIME=1)
    assert "examples:" in result.stdout
    assert not re.search(r"\b(numpy|numba|pandas|snakemake)\b", result.stderr)
    assert run("xling", "--version").stdout == f"xling {xling.__version__}\n"
    assert "invalid choice" in run("xling", "prase", code=2).stderr


@pytest.mark.slow
def test_standard_input_is_parsed_and_a_first_compile_is_announced(tmp_path):
    result = run("xling", "rank", stdin="Dogs/NOUN bark/VERB")
    assert len(result.stdout.splitlines()) == 1 + len(NeuralModel.load().sources)
    first, second = (
        run("xling", "convert", "--to", "P", stdin=conllu_text("a ADP 0"), XLING_CACHE=tmp_path)
        for _ in range(2)
    )
    assert "compiling" in first.stderr
    assert "compiling" not in second.stderr


def start(*arguments):
    command = [BIN / "xling", "parse", "--quiet", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=environment(), **pipes)


@pytest.mark.slow
def test_closed_pipe_ends_quietly(sample_file):
    with start(sample_file("svo1", "parallel", 1000)) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.slow
def test_interrupt_ends_quietly_and_leaves_the_file_whole(write):
    content = "The/DET dog/NOUN barks/VERB\n" * 300_000
    path = write(content)
    with start(path, "-o", path) as process:
        while len(list(path.parent.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert path.read_text() == content
    assert list(path.parent.iterdir()) == [path]
