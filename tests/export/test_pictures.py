"""LaTeX and SVG."""

import shutil
import unicodedata
from xml.etree import ElementTree

import pytest
from support import run

import xling
from xling.export.latex import latex_of
from xling.export.svg import svg_of
from xling.treebank.conll import Sentence

SPECIAL = r"\{}$&#_%~^"
AWKWARD = f"""\
# sent_id = name{SPECIAL}
# text_en = free{SPECIAL} <b>ɣ</b>
1\tʃəŋ{SPECIAL}\t{SPECIAL}\tNOUN\t{SPECIAL}\t_\t2\tdep:{SPECIAL}\t_\tGloss=dog{SPECIAL}|MSeg=m{SPECIAL}
2\t[ʔa]\t_\tVERB\t_\t_\t0\troot\t_\tGloss=go--up\x07
3\t|x|\t_\tADV\t_\t_\t2\tcompound:redup\t_\t_

"""
FIELDS = [f"{start}{SPECIAL}" for start in ("name", "free", "ʃəŋ", "dep:", "dog", "m")]


def sentence(*words):
    """From `form gloss head relation`."""
    rows = [
        [str(number), form, "_", "X", "_", "_", head, relation, "_", f"Gloss={gloss}"]
        for number, (form, gloss, head, relation) in enumerate(map(str.split, words), 1)
    ]
    return Sentence([*rows], rows)


def texts(picture):
    """Each text of a picture, with its element."""
    found = ElementTree.fromstring(picture).iterfind(".//{*}text")
    return {"".join(element.itertext()): element for element in found}


def test_only_grammatical_labels_are_in_small_capitals():
    example = sentence("kunat dog-PL 2 nsubj", "mi 3sg.see.Tom 0 root")
    assert r"dog-\textsc{pl} \& \textsc{3sg}.see.Tom \\" in latex_of(example)
    assert "{2}{1}{nsubj}" in latex_of(example)
    assert [span.text for span in texts(svg_of(example))["3SG.see.Tom"]] == ["3SG"]


def test_right_to_left_starts_at_the_right():
    example = sentence("כלב dog 2 nsubj", "רץ run 0 root", "מהר fast _ _")
    x = {text: float(element.get("x")) for text, element in texts(svg_of(example)).items()}
    assert x["מהר"] < x["רץ"] == x["root"] < x["nsubj"] < x["כלב"] == x["dog"]
    assert r"fast \& run \& dog" in latex_of(example)
    assert "{2}{3}{nsubj}" in latex_of(example)


def test_wide_letters_and_long_labels_have_room():
    example = sentence(
        "図書館図書館 a 0 root", "図書館図書館 b 1 dep", "i c 4 compound:redup", "j d 1 dep"
    )
    x = {text: float(element.get("x")) for text, element in texts(svg_of(example)).items()}
    assert x["b"] - x["a"] > 6 * 16
    assert x["d"] - x["c"] > 14 * 6


def test_a_picture_keeps_text_as_text_and_needs_nothing_else(write, command):
    picture = command("export", write(AWKWARD), "--to", "svg").out
    root = ElementTree.fromstring(picture)
    assert [field for field in [*FIELDS, "<b>ɣ</b>"] if field not in "".join(root.itertext())] == []
    kinds = {element.tag.partition("}")[2] for element in root.iter()}
    assert kinds <= {"svg", "title", "g", "rect", "path", "text", "tspan"}


def test_pictures_get_names_that_windows_takes(treebank, tmp_path):
    names = ["../a", "A:1", "a?1", "con"]
    path = treebank(4)
    for number, name in enumerate(names, 1):
        path.write_text(path.read_text().replace(f"= s{number}", f"= {name}"))
    xling.export(path, tmp_path / "pictures", to="svg")
    written = {file.name for file in (tmp_path / "pictures").iterdir()}
    assert written == {"_._a.svg", "A_1.svg", "a_1_.svg", "_con.svg"}


def test_a_script_that_needs_its_own_font_is_reported(write, command):
    assert "font" not in command("export", write(AWKWARD), "--to", "latex").err
    path = write(AWKWARD.replace("[ʔa]", "犬"))
    assert "name a font for 犬" in command("export", path, "--to", "latex").err


@pytest.mark.slow
def test_latex_compiles_and_prints_every_character(write, tmp_path):
    if not all(map(shutil.which, ("xelatex", "pdftotext"))):
        pytest.skip("XeLaTeX or pdftotext is absent")
    xling.export(write(AWKWARD), tmp_path / "trees.tex", to="latex")
    log = run("xelatex", "-halt-on-error", "trees.tex", cwd=tmp_path).stdout
    assert "Missing character" not in log
    printed = run("pdftotext", "-raw", tmp_path / "trees.pdf", "-").stdout
    printed = "".join(unicodedata.normalize("NFC", printed).split())
    assert [field for field in [*FIELDS, "[ʔa]", "|x|", "go--up"] if field not in printed] == []
