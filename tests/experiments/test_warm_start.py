"""A script behaves the same whether or not it is handed over."""

import os
import subprocess
import sys

import pytest
from support import run

from xling.experiments.launch.warm_process import warm_process
from xling.experiments.launch.warm_start import ADDRESS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux starts jobs warm")
HAND_OVER = (
    "from xling.experiments.launch.warm_start import hand_over\nhand_over()\nimport os, sys\n"
)


def test_the_fork_has_the_scripts_folder_variables_streams_and_exit_code(write, tmp_path):
    body = "print('colorsys' in sys.modules, os.getcwd(), os.environ['A'], input())\nsys.exit('no')"
    script = write(HAND_OVER + body, "script.py")

    def printed(**variables):
        result = run("python", script, cwd=tmp_path, stdin="in", code=1, A="a", **variables)
        return result.stdout, result.stderr

    with warm_process(["colorsys"]):
        address = os.environ[ADDRESS]
        assert printed() == (f"True {tmp_path} a in\n", "no\n")
    assert printed(**{ADDRESS: address}) == (f"False {tmp_path} a in\n", "no\n")


def test_a_job_and_its_fork_end_together(write):
    with warm_process([]):
        run("python", write(HAND_OVER + "os.kill(os.getpid(), 9)", "dies.py"), code=1)
        script = write(HAND_OVER + "import time\nprint(flush=True)\ntime.sleep(600)", "waits.py")
        with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE) as job:
            job.stdout.readline()
            job.kill()
            # The output stays open for as long as the fork lives.
            assert job.communicate(timeout=60)[0] == b""
