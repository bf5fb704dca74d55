"""The linguist's commands, without what Windows lacks and without the researcher's side."""

import pytest
from support import conllu_text, run

from xling.methods import REGISTERED

LIKE_WINDOWS = """
import os, signal, sys
import subprocess  # which has its own way to tell the platform
sys.modules["fcntl"] = sys.modules["resource"] = sys.modules["xling.experiments"] = None
if sys.platform != "win32":
    del os.execv, os.fork, os.sched_getaffinity, signal.SIGPIPE
from xling.cli.main import main
main()
"""
NO_UTF8 = {"LC_ALL": "C", "PYTHONUTF8": 0, "PYTHONCOERCECLOCALE": 0, "PYTHONIOENCODING": "cp1252"}


@pytest.mark.slow
def test_commands_need_no_posix_and_no_utf8_locale(write, tmp_path):
    def xling(*arguments, code=0):
        return run("python", "-c", LIKE_WINDOWS, *arguments, cwd=tmp_path, code=code, **NO_UTF8)

    write(conllu_text("猫 NOUN 2", "śpi VERB 0"), "trees.conllu")
    assert "猫" in xling("parse", "trees.conllu").stdout
    xling("show", "trees.conllu", "-o", "trees.html")
    assert "猫" in (tmp_path / "trees.html").read_text("utf-8")
    assert "100" in xling("eval", "trees.conllu", "trees.conllu").stdout
    xling("train", "trees.conllu", "-o", "parsers")
    assert (tmp_path / "parsers/trees.S.npz").exists()
    write(conllu_text("a 猫 0"), "bad.conllu")
    assert "bad.conllu:1" in xling("parse", "bad.conllu", code=1).stderr


def test_help_lists_every_method_and_imports_no_numpy():
    script = "import sys; sys.modules['numpy'] = None; from xling.cli.main import main; main()"
    printed = run("python", "-c", script, "parse", "--help", PYTHONIOENCODING="ascii").stdout
    assert [method.name for method in REGISTERED if f"  {method.name}  " not in printed] == []
