import re
import signal
import subprocess
import sys
import threading

import pytest

from benchmarks.browser import editing, press
from xling.web.server import edit, listen


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_closes_the_treebank(story, visit, number):
    with editing(story, stderr=subprocess.PIPE) as (process, address):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
        page = visit(address)
        press(page, "Enter")
        process.send_signal(number)
        printed, said = process.communicate(timeout=60)
    treebank = story.with_suffix(".conllu")
    assert (process.returncode, printed) == (0, "")
    assert f"kept in {treebank}" in said
    assert treebank.read_text().count("# status = checked") == 1

    press(page, "Enter")
    assert "Not saved" in page.get_by_role("alert").inner_text()


def test_the_browser_gets_the_printed_address(story, monkeypatch, capsys):
    opened, stop = [], threading.Event()
    monkeypatch.setattr("webbrowser.open", lambda address: (opened.append(address), stop.set()))
    edit(story, story.with_name("other.conllu"), port=0, browser=True, stop=stop)
    assert opened == capsys.readouterr().out.split()
    assert story.with_name("other.conllu").exists()


def test_what_cannot_start_says_why_and_prints_no_address(story, serve, command):
    with listen(0) as taken:
        outcomes = [command("edit", story, "--port", taken.getsockname()[1], code=1)]
    assert not story.with_suffix(".conllu").exists()
    outcomes.append(command("edit", story.with_name("none.eaf"), code=1))
    serve(story)
    outcomes.append(command("edit", story, code=1))
    for (printed, said), cause in zip(outcomes, ["port", "none.eaf", "story.conllu"], strict=True):
        assert (printed, cause in said) == ("", True)
