"""The tutorial's session in a real browser: once by its keys, and once by the mouse alone."""

import re
import shlex

import conllu
import pytest
from playwright.sync_api import expect
from support import ROOT, run

from benchmarks.browser import arcs, editing, press, settle

TUTORIAL = (ROOT / "docs/tutorial.md").read_text("utf-8")
EDIT, EXPORT = map(shlex.split, re.findall(r"(?s)```sh\n(.*?)```", TUTORIAL))
POSSESSOR = (1, "nmod:poss")


def finish_sentence(page, confirm):
    """A person reads a sentence for longer than the parser learns from the one before."""
    expect(page.get_by_text("Learning…")).to_be_hidden()
    confirm()
    settle(page)


def by_keyboard(page):
    for row in re.findall(r"(?m)^\|.*\| (`.*`) \|$", TUTORIAL):
        for key in re.findall("`(.*?)`", row):
            if key == "Enter" and not page.get_by_role("dialog").count():
                finish_sentence(page, lambda: press(page, "Enter"))
            else:
                press(page, *{"→": ["ArrowRight"], "Enter": ["Enter"]}.get(key, key.lower()))
    return POSSESSOR


def by_mouse(page):
    def click(name):
        page.get_by_role("button", name=name).click()
        settle(page)

    for number in range(1, 9):
        if number in (2, 5):
            click("2 sela child")
            click(re.compile("^1 (kuna|ama) "))
            click("relation of word 2")
            page.get_by_role("option", name=re.compile("^nmod ")).click()
            settle(page)
        finish_sentence(page, lambda: click("Confirm"))
    return (1, "nmod")


@pytest.mark.slow
@pytest.mark.parametrize("correct", [by_keyboard, by_mouse])
def test_corrections_improve_a_later_draft_and_survive_a_kill(story, visit, correct):
    folder, source = story.parent, story.read_bytes()
    with editing(*EDIT[2:], cwd=folder) as (process, address):
        page = visit(address)
        press(page, *["ArrowDown"] * 8)
        assert arcs(page)[1][0] != 1
        press(page, *["ArrowUp"] * 8)
        possessor = correct(page)
        expect(page.get_by_label("Sentence", exact=True)).to_have_value("9")
        assert arcs(page)[1] == possessor
        process.kill()

    with editing(*EDIT[2:], cwd=folder) as (process, address):
        expect(visit(address).get_by_label("Sentence", exact=True)).to_have_value("9")
    saved = conllu.parse((folder / "story.conllu").read_text("utf-8"))
    assert [one.metadata.get("status") == "checked" for one in saved] == [True] * 8 + [False] * 4
    assert [(saved[i][1]["head"], saved[i][1]["deprel"]) for i in (1, 4)] == [possessor] * 2
    assert story.read_bytes() == source

    run(*EXPORT, cwd=folder)
    assert len(conllu.parse((folder / "clean.conllu").read_text("utf-8"))) == 8
    run("udvalidate", "--lang", "ud", "--level", "2", folder / "story.conllu")
