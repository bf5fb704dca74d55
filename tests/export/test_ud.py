import io
import sys
from itertools import accumulate

import conllu
import pytest
import udapi
from hypothesis import given
from hypothesis import strategies as st
from official_validator import official_errors

import xling
from xling.export.ud_split import split
from xling.treebank.conll import Sentence, new_row

FLAGS = {
    "--language": "Mbyá guaraní",
    "--language-code": "gun",
    "--name": "Tales",
    "--contributors": "Doe, Jane;Ñu, Kim",
    "--licence": "cc-by-sa-4.0",
}


@pytest.fixture
def release(command, tmp_path):
    """Export with the usual flags, and return the messages."""

    def export(path, *more, code=0, without=()):
        flags = [part for pair in FLAGS.items() if pair[0] not in without for part in pair]
        return command("export", path, "--to", "ud", "-o", tmp_path, *flags, *more, code=code).err

    return export


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "UD_Mbya_Guarani-Tales"


def metadata(folder):
    block = (folder / "README.md").read_text("utf-8").partition("=== Machine-readable metadata")[2]
    pairs = (line.partition(":") for line in block.splitlines())
    return {key: value.strip() for key, colon, value in pairs if colon}


def test_a_release_that_the_validator_and_the_libraries_accept(treebank, release, folder):
    assert "validator" not in release(treebank(25), "--genre", "Spoken, fiction")
    data = folder / "gun_tales-ud-test.conllu"
    assert set(folder.iterdir()) == {folder / "README.md", folder / "LICENSE.txt", data}
    assert official_errors(data.read_text(), "gun") == []
    assert len(conllu.parse(data.read_text())) == 25
    document = udapi.Document()
    document.from_conllu_string(data.read_text())
    assert len(list(document.nodes)) == 125
    assert "https://creativecommons.org/licenses/by-sa/4.0/" in (folder / "LICENSE.txt").read_text()
    assert {key: value for key, value in metadata(folder).items() if value} == {
        "License": "CC BY-SA 4.0",
        "Includes text": "yes",
        "Genre": "spoken fiction",
        "Lemmas": "not available",
        "UPOS": "manual native",
        "XPOS": "not available",
        "Features": "not available",
        "Relations": "manual native",
        "Contributors": "Doe, Jane; Ñu, Kim",
    }


def test_unchecked_trees_are_not_called_manual(treebank, release, folder):
    release(treebank(2, lambda number: []))
    assert metadata(folder)["Relations"] == ""
    release(treebank(2, lambda number: ["xling_format = 1"]), "--drafts")
    assert metadata(folder)["Relations"] == "automatic"


def test_exporting_again_keeps_the_readme_and_drops_a_stale_section(treebank, release, folder):
    release(treebank(4000))
    readme = folder / "README.md"
    assert (
        "| train | 1,800 | 9,000 |\n| dev | 200 | 1,000 |\n| test | 2,000 |" in readme.read_text()
    )
    text = readme.read_text("utf-8").replace("# Introduction\n", "# Introduction\nTold by Ana.\n")
    readme.write_text(text.replace("Parallel:", "Parallel: no"), "utf-8", newline="\r\n")
    release(treebank(3))
    assert [path.name for path in folder.glob("*.conllu")] == ["gun_tales-ud-test.conllu"]
    text = readme.read_text("utf-8")
    assert ("Told by Ana." in text, "| train" in text, text.count("<pre>")) == (True, False, 1)
    assert metadata(folder)["Parallel"] == "no"
    (folder / "notes.txt").touch()
    assert "notes.txt" in release(treebank(3), code=1)


def test_a_release_does_not_replace_its_own_treebank(treebank, release, folder):
    release(treebank(3))
    assert "also an input" in release(folder / "gun_tales-ud-test.conllu", code=1)


@pytest.mark.parametrize(
    ("old", "new", "word"),
    [
        ("\tnsubj", "\taux", 2),
        ("\tadvmod", "\tobj:a:b", 4),
        ("= s1", "= a/b", 1),
        ("# text", "# sent_id_old = 4\n# text", 1),
        ("Gloss=far", "Gloss=far|Gloss=away", 4),
        ("Gloss=far", "SpaceAfter=Yes", 4),
    ],
)
def test_errors_are_listed_by_sentence(old, new, word, treebank, release, folder):
    path = treebank(2)
    path.write_text(path.read_text().replace(old, new, 1))
    message = release(path)
    errors = official_errors((folder / "gun_tales-ud-test.conllu").read_text(), "gun")
    assert f"will find {len(errors)} error" in message
    assert f"  word {word}, " in message
    assert "sentence s2" not in message


def test_a_document_ends_with_a_space_when_its_last_sentence_is_left_out(treebank, release, folder):
    comments = {1: ["status = checked"], 2: [], 3: ["newdoc", "status = checked"]}
    path = treebank(3, comments.get)
    path.write_text(path.read_text().replace("Gloss=.", "SpaceAfter=No", 1))
    release(path)
    assert official_errors((folder / "gun_tales-ud-test.conllu").read_text(), "gun") == []


@given(st.lists(st.integers(1, 12_000) | st.integers(1, 500), min_size=1, max_size=60))
def test_split(sizes):
    row, sentences = new_row(1, "w"), []
    for size in sizes:
        sentences += [Sentence(["# newdoc", row], [row]), Sentence([row] * size, [row] * size)]
    sections = split(sentences)
    words = {name: sum(len(one.words) for one in part) for name, part in sections.items()}
    assert sorted(id(one) for part in sections.values() for one in part) == sorted(
        map(id, sentences)
    )
    place = {id(one): name for name, part in sections.items() for one in part}
    assert [place[id(one)] for one in sentences[::2]] == [place[id(one)] for one in sentences[1::2]]
    total, largest = sum(words.values()), max(sizes) + 1
    if total < 20_000:
        assert list(words) == ["test"]
    else:
        assert 10_000 <= words["test"] < 10_000 + largest
        assert abs(words.get("dev", 0) - (total - words["test"]) / 10) <= largest
        assert words.get("dev", 0) <= words.get("train", 0)


def test_one_long_document_is_not_spent_on_the_test(treebank, release, folder):
    starts = set(accumulate([1, 1800, 3000, 300]))
    release(treebank(5400, lambda number: ["newdoc"] if number in starts else []))
    table = "| train | 3,000 | 15,000 |\n| dev | 300 | 1,500 |\n| test | 2,100 | 10,500 |"
    assert table in (folder / "README.md").read_text("utf-8")


def test_missing_and_wrong_answers_name_their_flags(treebank, release, folder):
    message = release(treebank(1), code=1, without=("--licence", "--name"))
    assert [flag for flag in FLAGS if f"{flag} " in message] == ["--name", "--licence"]
    for flag in [*FLAGS, "--contact", "--genre"]:
        assert f"{flag}: " in release(treebank(1), flag, "../x, y, z", code=1)
    assert not folder.exists()


def test_a_terminal_is_asked(treebank, release, folder, monkeypatch):
    typed = io.StringIO("Guarani\n\ngun\nMIT https://example.org/mit\n\nbible\n")
    typed.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", typed)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    asked = release(treebank(1), without=("--language-code", "--licence"))
    assert asked.count("The language's ISO 639 code") == 3
    assert [metadata(folder)[key] for key in ("License", "Contact", "Genre")] == [
        "MIT",
        "",
        "bible",
    ]


def test_the_output_may_be_the_folder_itself(treebank, folder):
    answers = {"language_code": "gun", "contributors": ["Doe, Jane"], "licence": "CC0 1.0"}
    assert {
        file.parent for file in xling.export(treebank(1), folder, to="ud", **answers).files
    } == {folder}
