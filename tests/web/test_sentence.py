import io
import re
import wave
import xml.etree.ElementTree as ET

import pytest
from playwright.sync_api import expect
from support import conllu_text

from benchmarks.browser import arcs, press, settle
from xling.editing.errors import SaveError


def forms(editor, index=0):
    return [word.form for word in editor.view(index).words]


def selected(page):
    return page.locator(".form[aria-current]").text_content().strip()


def test_a_correction_moves_later_words_and_spares_those_passed(edit, story):
    page, editor = edit(story)
    before = arcs(page)
    press(page, "0")
    after = arcs(page)
    moved = [str(i + 1) for i in range(1, len(after)) if after[i] != before[i]]
    assert after[0] == (0, "root")
    assert moved == [word.get_attribute("data-word") for word in page.locator(".word.moved").all()]
    assert len(moved) > 1

    press(page, "z")
    assert arcs(page) == before
    press(page, "Control+y")
    assert arcs(page) == after == [(word.head, word.deprel) for word in editor.view(0).words]

    press(page, "z", *["ArrowRight"] * 4, "0")
    assert arcs(page)[:4] == before[:4]


def test_pickers_offer_the_next_best_first_and_explain(edit, story):
    page, editor = edit(story)
    press(page, "r")
    next_best = editor.choices(0, 1).deprels[1].value
    assert page.locator("[role=option] b").first.inner_text() == next_best
    press(page, *"recipient", "Enter", "t", *"prop", "Enter", "h", *"temu", "Enter")
    word = editor.view(0).words[0]
    assert (word.deprel, word.upos, word.head) == ("iobj", "PROPN", 5)


def test_the_most_doubtful_word_is_one_key_away(edit, story):
    page, editor = edit(story)
    press(page, "ArrowDown", "d")
    sureness = [(w.confidence.head * w.confidence.deprel, w.id) for w in editor.view(1).words]
    assert selected(page).startswith(f"{min(sureness)[1]} ")


def test_a_broken_rule_shows_at_once_and_does_not_block(edit, story):
    page, editor = edit(story)
    press(page, "r", *"punct", "Enter")
    expect(page.get_by_role("list", name="Against UD’s rules")).to_contain_text("1 selake")
    press(page, "Enter")
    assert editor.view(0).status == "checked"


def test_cells_are_edited_and_a_refused_one_keeps_what_was_typed(edit, story):
    page, editor = edit(story)
    press(page, "e")
    typed = {"Form": "sɛ̃lake", "Lemma": "sela", "Gloss": "kid-ERG", "Features": "nonsense"}
    for label, value in typed.items():
        page.get_by_label(label, exact=True).fill(value)
    press(page, "Enter")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("nonsense")
    page.get_by_label("Features").fill("Case=Abs")
    press(page, "Enter")
    word = editor.view(0).words[0]
    assert [word.form, word.lemma, word.gloss] == list(typed.values())[:3]
    assert word.feats == "Case=Abs"


def test_morphs_and_the_translation_are_edited_and_a_split_follows_the_morphs(edit, write):
    record = "\\ref 1\n\\tx wose\n\\mb wos-e\n\\ge shoot-SUP\n\\ps v\n\\ft To shoot.\n"
    page, editor = edit(write(record, "text.txt"))
    press(page, "e")
    page.get_by_label("Morphs").fill("wo-se")
    page.get_by_label("Morph glosses").fill("hunt-SUP")
    press(page, "Enter", "i", *"Hunting.", "Enter")
    expect(page.get_by_role("button", name="wose wo-se hunt-SUP")).to_be_visible()
    press(page, "x", "Enter")
    assert (forms(editor), editor.view(0).translation) == (["wo", "se"], "Hunting.")


def test_words_tokens_and_sentences_split_and_join(edit, story):
    page, editor = edit(story)
    original = forms(editor)
    press(page, "x")
    page.get_by_role("button", name="Cut after sela", exact=True).click()
    page.get_by_label("multiword token").check()
    page.get_by_role("button", name="Split", exact=True).click()
    expect(page.locator(".token")).to_have_text("selake")
    assert forms(editor)[:2] == ["sela", "ke"]
    press(page, "m")
    assert editor.view(0).tokens == []
    press(page, "m", "Enter")
    expect(page.locator(".token")).to_have_text("selake")
    press(page, "j", "g", "4", "Enter", "b")
    assert (len(editor), forms(editor)) == (13, original[:3])
    press(page, "a")
    assert (len(editor), forms(editor)) == (12, original)


def test_a_menu_takes_its_keys_and_enter_confirms_after_a_click(edit, story):
    page, editor = edit(story)
    first, second, *_ = forms(editor)
    page.get_by_role("button", name="Split or join").click()
    press(page, "j")
    assert forms(editor)[0] == first + second
    page.get_by_role("button", name="More").click()
    settle(page)
    press(page, "Escape", "Enter")
    assert editor.view(0).status == "checked"


def test_a_click_on_confirm_keeps_a_half_typed_head(edit, write):
    page, editor = edit(write("the/DET dog/NOUN saw/VERB it/PRON " * 3, "a.txt"))
    press(page, "End", "1")
    page.get_by_role("button", name="Confirm", exact=True).click()
    settle(page)
    assert (editor.view(0).words[-1].head, editor.view(0).status) == (1, "checked")


def test_skipped_and_flagged_sentences_are_listed(edit, story):
    page, editor = edit(story)
    press(page, "s", "n", *"ask", "Enter", "o")
    assert editor.statuses()[:2] == [("skipped", None), ("draft", "ask")]
    page.get_by_role("row", name="ask").get_by_role("button").click()
    press(page, "ArrowDown")
    page.reload()
    settle(page)
    press(page, "ArrowUp")
    expect(page.get_by_label("Sentence", exact=True)).to_have_value("2")


def test_a_stale_tab_cannot_overwrite_newer_work(serve, visit, story):
    server = serve(story)
    first, second = visit(server.address), visit(server.address)
    press(first, "5")
    # Enter must come before the refusal does, or it would confirm the newer work.
    with server.session.lock:
        second.keyboard.type("2\n")
    settle(second)
    expect(second.get_by_role("alert")).to_contain_text("Another tab")
    view = server.session.editor.view(0)
    assert (view.words[0].head, view.status, arcs(second)) == (5, "draft", arcs(first))


def test_a_failed_save_is_loud_until_one_succeeds(edit, story, monkeypatch):
    page, _ = edit(story)

    def full(*arguments):
        raise SaveError("the disk is full")

    with monkeypatch.context() as patch:
        patch.setattr("xling.web.routes.apply_change", full)
        press(page, "5", "ArrowDown")
    expect(page.get_by_role("alert")).to_have_text("Not saved. the disk is full")
    press(page, "5")
    expect(page.get_by_role("alert")).to_be_empty()
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()


def test_right_to_left_text_runs_and_moves_that_way(edit, write, violations):
    page, _ = edit(write("הילד/NOUN רץ/VERB מהר/ADV ./PUNCT", "hebrew.txt"))
    lefts = [word.bounding_box()["x"] for word in page.locator(".word").all()]
    assert lefts == sorted(lefts, reverse=True)
    press(page, "ArrowLeft", "ArrowLeft", "1")
    assert (selected(page), arcs(page)[2][0]) == ("3 מהר", 1)
    parts = ("arc.selected", "word.selected", "word.head")
    arc, word, head = (page.locator(f".{part}").bounding_box() for part in parts)
    assert word["x"] < arc["x"] < word["x"] + word["width"]
    assert head["x"] < arc["x"] + arc["width"] < head["x"] + head["width"]
    assert violations(page) == []


def test_brackets_face_the_way_of_a_right_to_left_sentence(edit, write):
    page, _ = edit(write("הילד/NOUN (/PUNCT -mi/PART )/PUNCT רץ/VERB", "hebrew.txt"))
    words = page.locator(".form > .vernacular")
    ways = words.evaluate_all("words => words.map(word => getComputedStyle(word).direction)")
    assert ways == ["rtl", "rtl", "ltr", "rtl", "rtl"]


def test_a_sentence_of_100_words_keeps_its_word_and_buttons_on_screen(edit, write):
    page, editor = edit(write("the/DET dog/NOUN saw/VERB it/PRON and/CCONJ " * 20, "a.txt"))
    press(page, "g", *"97", "Enter", "3")
    expect(page.get_by_text("Type another digit")).to_be_visible()
    press(page, "Enter")
    assert (arcs(page)[96][0], editor.view(0).status) == (3, "draft")
    press(page, *"42")
    assert arcs(page)[96][0] == 42
    for name in ("97 dog", "Confirm", "Edit word"):
        expect(page.get_by_role("button", name=name, exact=True)).to_be_in_viewport(ratio=1)


def test_the_overview_of_a_long_sentence_follows_the_selection(edit, write):
    page, _ = edit(write("elephants/NOUN remember/VERB " * 50, "a.txt"))
    press(page, "End")
    expect(page.get_by_title("Word 100", exact=True)).to_be_in_viewport()


@pytest.mark.parametrize(
    "keys",
    [
        [("(", "Digit5"), ("r", "KeyR"), ("a", "KeyQ"), ("m", "Semicolon")],
        [("5", "Digit5"), ("к", "KeyR"), ("ф", "KeyA"), ("ь", "KeyM")],
        [("٥", "Digit5"), ("ق", "KeyR"), ("ش", "KeyA"), ("ة", "KeyM")],
    ],
    ids=["French", "Russian", "Arabic"],
)
def test_keyboards_that_are_not_us(edit, story, keys):
    page, _ = edit(story)
    keyboard = page.context.new_cdp_session(page)
    for key, code in keys:
        event = {"type": "keyDown", "key": key, "code": code, "text": key}
        keyboard.send("Input.dispatchKeyEvent", event)
    press(page, "Enter")
    assert arcs(page)[0] == (5, "amod")


def test_a_hebrew_keyboard_reaches_the_word_list(edit, story):
    page, _ = edit(story)
    event = {"type": "keyDown", "key": "'", "code": "KeyW", "text": "'"}
    page.context.new_cdp_session(page).send("Input.dispatchKeyEvent", event)
    expect(page.get_by_role("heading", name="Word list")).to_be_visible()


def test_one_key_plays_the_sentences_stretch(edit, write):
    sound = io.BytesIO()
    with wave.open(sound, "wb") as recording:
        recording.setparams((1, 1, 8000, 0, "NONE", ""))
        recording.writeframes(bytes(8000 * 60))
    write(sound.getvalue(), "talk.wav")
    times = "# sound_url = talk.wav\n# time_begin = 40000\n# time_end = 40300\n"
    page, _ = edit(write(times + conllu_text("go VERB 0")))
    press(page, "p")
    player = page.locator("audio")
    page.wait_for_function(
        "audio => audio.paused && audio.played.length", arg=player.element_handle()
    )
    start, end = player.evaluate("audio => [audio.played.start(0), audio.played.end(0)]")
    assert start == pytest.approx(40, abs=0.1)
    assert 40.3 <= end < 50


def test_one_key_gives_latex_and_one_svg(edit, story):
    page, _ = edit(story)
    press(page, "l")
    assert re.search(
        r"(?s)\\begin\{dependency}.*selake", page.evaluate("navigator.clipboard.readText()")
    )
    with page.expect_download() as download:
        press(page, "v")
    settle(page)
    assert "selake" in "".join(ET.parse(download.value.path()).getroot().itertext())
