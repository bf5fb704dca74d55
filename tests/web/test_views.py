import re

import pytest
from playwright.sync_api import expect
from support import conllu_text

from benchmarks.browser import press, settle
from xling import Query

SCRIPT = "<script>alert(1)</script><img/src/onerror=alert(2)>"
UNCLEAR = "".join(
    f"\\ref {number}\n\\tx {words}\n\\xa k1 k2\n\\xb z1 z2\n\n"
    for number, words in enumerate(["собака бежит", "кошка спит"])
)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def column(editor, form, name):
    words = (word for index in range(len(editor)) for word in editor.view(index).words)
    return {getattr(word, name) for word in words if word.form == form}


def test_a_text_without_tags_begins_at_the_word_list(edit, story):
    story.write_text(re.sub('<item type="pos".*?</item>', "", story.read_text()))
    page, editor = edit(story)
    expect(page.get_by_text("Your text has no tags")).to_be_visible()
    form = editor.word_types()[1].form
    press(page, "ArrowDown", "Enter", *"propn", "Enter", "Escape")
    assert column(editor, form, "upos") == {"PROPN"}
    expect(page.locator(".word .predicted").first).to_have_text(re.compile(r"[A-Z]+\?"))


def test_the_word_list_finds_a_word_by_its_form_or_gloss(edit, story):
    page, editor = edit(story)
    listed = page.locator("tbody td:first-child")
    press(page, "w", "g", *"SELA", "Enter")
    assert listed.first.inner_text() == "sela"
    assert set(listed.all_inner_texts()) == {"sela", "selake", "selan"}
    press(page, "g", *"rive", "Enter", "Enter", *"propn", "Enter")
    assert column(editor, "awa", "upos") == {"PROPN"}
    press(page, "g", *"&?", "Enter", "ArrowDown", "t")
    expect(page.get_by_text("No word is found")).to_be_visible()
    click(page, "Show all")
    expect(listed).to_have_count(len(editor.word_types()))


def test_one_change_to_all_hits_is_previewed_and_undone_as_one(edit, story):
    page, editor = edit(story)
    press(page, "f")
    page.get_by_label("Gloss", exact=True).fill("river")
    page.get_by_label("Tag in your file").fill("n")
    page.get_by_label("Head’s tag").select_option("VERB")
    click(page, "Find")
    expect(page.get_by_text("3 hits")).to_be_visible()
    page.get_by_label("New value").fill("obl:lmod")
    click(page, "Preview")
    assert column(editor, "awa", "deprel") == {"obl"}
    click(page, "Change 3 words")
    assert column(editor, "awa", "deprel") == {"obl:lmod"}
    click(page, "Undo")
    assert column(editor, "awa", "deprel") == {"obl"}
    page.get_by_label("New value").fill("obl:lmod")
    click(page, "Preview")
    page.get_by_role("checkbox").nth(1).uncheck()
    click(page, "Change 2 words")
    hits = editor.search(Query(form="awa", head_upos="VERB")).hits
    assert [hit.deprel for hit in hits] == ["obl:lmod", "obl", "obl:lmod"]


def test_a_preview_shows_the_features_that_would_be_lost(edit, story):
    page, _ = edit(story)
    press(page, "f", *"nokat", "Enter")
    page.get_by_label("In all hits, change").select_option("Features")
    page.get_by_label("New value").fill("Mood=Ind")
    click(page, "Preview")
    expect(page.get_by_role("dialog")).to_contain_text("replaces all that is under Features")
    expect(page.get_by_role("dialog").get_by_role("row").last).to_contain_text("Tense=Past")


def test_inconsistent_pairs_and_progress(edit, write):
    page, _ = edit(write("dogs/NOUN bark/VERB\n" * 3, "text.txt"))
    press(page, "Enter", "r", *"vocative", "Enter", "Enter", "o")
    expect(page.get_by_text("2 of 3 sentences checked")).to_be_visible()
    expect(page.get_by_role("img", name="100% at first, and 50% lately")).to_be_visible()
    press(page, "c")
    expect(page.get_by_role("row", name="dogs is nsubj of bark")).to_be_visible()
    page.get_by_role("row", name="dogs is vocative of bark").get_by_role("button").click()
    expect(page.get_by_label("Sentence", exact=True)).to_have_value("2")


def test_the_export_menu_asks_what_a_release_needs(edit, story, violations):
    page, _ = edit(story)
    press(page, "Enter", "k")
    page.get_by_label("Universal Dependencies").check()
    answers = {"English": "Sela", "ISO": "qaa", "One word": "Story", "Who": "Doe, Jane"}
    for label, answer in (answers | {"licence": "CC BY 4.0"}).items():
        page.get_by_role("dialog").get_by_label(label).fill(answer)
    assert violations(page) == []
    press(page, "Enter")
    expect(page.get_by_role("dialog")).to_contain_text("1 of 12 sentences")
    release = story.with_name("story-exports") / "UD_Sela-Story/qaa_story-ud-test.conllu"
    assert release.read_text().count("# sent_id") == 1
    press(page, "Escape", "Enter")
    expect(page.get_by_text("Sentence 2 is checked")).to_be_visible()


def test_markup_stays_text_in_every_field_and_view(edit, write):
    comments = "".join(f"# {key} = {SCRIPT}\n" for key in ("sent_id", "text_en"))
    misc = "|".join(f"{key}={SCRIPT}" for key in ("Gloss", "MSeg", "MGloss"))
    row = f"1\t{SCRIPT}\t{SCRIPT}\tNOUN\t{SCRIPT}\t_\t_\t_\t_\t{misc}\n"
    page, _ = edit(
        write(f"{comments}{row}2\tgo\t_\tVERB\t_\t_\t_\t_\t_\t_\n\n" * 2, "&lt;b.conllu")
    )
    press(page, "n")
    page.get_by_label("Note", exact=True).fill(SCRIPT)
    press(page, "Enter", "Enter", "r", *"vocative", "Enter", "Enter", "ArrowUp")
    expect(page.get_by_role("heading", level=1)).to_have_text("&lt;b.conllu")
    for keys in ([], ["g"], ["w"], ["f", "*", "Enter"], ["c"], ["o"]):
        press(page, *keys)
        assert SCRIPT in page.locator("body").inner_text()
        assert page.locator("body script, img").count() == 0
        press(page, "Escape")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_any_view(edit, story, violations, scheme):
    page, _ = edit(story)
    page.emulate_media(color_scheme=scheme)
    assert violations(page) == []
    press(page, "Enter", "n", "a", "Enter", "r", *"punct", "Enter", "0")
    views = [[], ["r"], ["?"], ["w"], ["f", "*", "Enter"], ["o"], ["e"], ["x"], ["c"]]
    for keys in views if scheme == "light" else views[:4]:
        press(page, *keys)
        assert violations(page) == [], keys
        press(page, "Escape")


def test_with_no_file_the_page_offers_one(serve, visit, write, violations):
    write(conllu_text("go VERB 0"), "texts/walk.conllu")
    write("", "texts/empty.txt")
    page = visit(serve().address)
    assert violations(page) == []
    for name in ("texts", "empty.txt"):
        click(page, name)
    expect(page.get_by_role("contentinfo")).to_contain_text("empty.txt")
    click(page, "walk.conllu")
    expect(page.get_by_role("button", name="1 go")).to_be_visible()


def test_the_page_asks_about_encoding_fields_and_tags_and_remembers(
    serve, visit, write, violations
):
    source = write(UNCLEAR.encode("cp1251"), "text.txt")
    server = serve(source)
    page = visit(server.address)
    for preview in ("собака", "z1"):
        page.get_by_role("row", name=preview).first.get_by_role("radio").check()
        assert violations(page) == []
        click(page, "Continue")
    for own, universal in (("z1", "NOUN"), ("z2", "VERB")):
        page.get_by_label(f"Universal tag for {own}").select_option(universal)
    assert violations(page) == []
    click(page, "Continue")
    expect(page.get_by_role("button", name="1 собака")).to_be_visible()

    server.session.close()
    words = serve(source).session.editor.view(1).words
    assert [(word.form, word.upos) for word in words] == [("кошка", "NOUN"), ("спит", "VERB")]


def test_a_text_can_be_opened_with_none_of_the_fields_as_tags(serve, visit, write):
    page = visit(serve(write(UNCLEAR, "text.txt")).address)
    page.get_by_label("None of them").check()
    click(page, "Continue")
    expect(page.get_by_text("Your text has no tags")).to_be_visible()
