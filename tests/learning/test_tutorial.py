import re
import shutil

import conllu
import pytest
from support import ROOT, column, conllu_text, run

# "The mother's fish slept", which the story does not have.
UNSEEN = conllu_text("temu NOUN 3", "ama NOUN 1", "wasut VERB 0")


def correct_possessors(path):
    """In the story's language a possessor follows its noun, which the first drafts miss."""
    sentences = conllu.parse(path.read_text())
    possessive = [sentence for sentence in sentences if "'s " in sentence.metadata["text_en"]]
    assert possessive
    for sentence in possessive:
        sentence[1].update(head=1, deprel="nmod:poss")
    path.write_text("".join(sentence.serialize() for sentence in sentences))


def confidence_in_possessor(*options):
    page = run("xling", "show", *options, stdin=UNSEEN).stdout
    return int(re.search(r"head 1, dep, confidence (\d+)%", page)[1])


@pytest.mark.slow
def test_tutorials_corrections_improve_a_later_draft(tmp_path):
    pytest.importorskip("torch", reason="learning needs the optional PyTorch")
    shutil.copy(ROOT / "docs/story.flextext", tmp_path)
    for commands in re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text()):
        run("bash", "-ec", commands, cwd=tmp_path)
        if "-o batch1.conllu" in commands:
            correct_possessors(tmp_path / "batch1.conllu")

    assert confidence_in_possessor("--model", tmp_path / "mine.npz") > confidence_in_possessor()
    for name, sentences in (("treebank.conllu", 10), ("drafts.conllu", 12)):
        assert column((tmp_path / name).read_text(), 7).count("root") == sentences
        run("udvalidate", "--lang", "ud", "--level", "2", tmp_path / name)
