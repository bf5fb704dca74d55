"""Suggesting, correcting and learning. The corrections are simulated from gold trees."""

import re
import sys

import numpy as np
import pytest
from support import column, conllu_text, run

import xling
from xling.learning.corrections import sentence_keys
from xling.learning.selection import choose_sentences
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import Annotation
from xling.treebank.corpus import Corpus
from xling.treebank.sample import sample_sentences

UPOS, HEAD, DEPREL = 3, 6, 7


def treebank(section, count, change=lambda row: None):
    """An artificial language in a practice of its own: the full stop is on the word before it."""
    sentences = list(sample_sentences("sov2", section, count))
    for row in (row for sentence in sentences for row in sentence.words):
        if row[UPOS] == "PUNCT":
            row[HEAD] = str(int(row[0]) - 1)
        row[DEPREL] = {"nmod": "nmod:poss", "obl": "iobj"}.get(row[DEPREL], row[DEPREL])
        change(row)
    return "".join(sentence.serialize() for sentence in sentences)


def las(write, **options):
    gold, parsed = write(treebank("test", 60), "gold"), write("", "parsed")
    xling.parse_file(gold, parsed, **options)
    return xling.evaluate(gold, parsed).las, parsed.read_text()


@pytest.mark.slow
def test_learning_gains_knows_subtypes_and_estimates_on_held_back_sentences(write, tmp_path):
    model = tmp_path / "mine.npz"
    estimate = xling.learn(write(treebank("train", 44)), model)
    (before, _), (after, parsed) = las(write), las(write, model=model)
    assert after > before + 8
    assert "nmod:poss" in column(parsed, DEPREL)
    assert "nmod" not in column(parsed, DEPREL)
    assert estimate.sentences == 11
    assert estimate.low < estimate.after - estimate.before < estimate.high
    assert estimate.after == pytest.approx(after, abs=12)
    assert NeuralModel.load(model).provenance["corrected"][0]["file"] == "input.conllu"


@pytest.mark.slow
def test_same_input_gives_the_same_bytes_and_the_texts_trees_are_not_read(write, tmp_path):
    def scramble(row):
        row[HEAD], row[DEPREL] = str(int(row[0]) - 1), "dep"

    corrected, models = write(treebank("train", 3)), [tmp_path / f"{name}.npz" for name in "abc"]
    texts = [treebank("test", 20)] * 2 + [treebank("test", 20, scramble)]
    for text, model in zip(texts, models, strict=True):
        assert xling.learn(corrected, model, text=write(text, "text")) is None
    assert models[0].read_bytes() == models[1].read_bytes()
    first, last = (NeuralModel.load(path).weights for path in models[::2])
    assert all(np.array_equal(first[name], last[name]) for name in first)


@pytest.mark.slow
def test_partial_trees_teach_what_they_have(write, tmp_path):
    def keep_clauses(row):
        if row[DEPREL] not in ("iobj", "nsubj", "obj", "root"):
            row[HEAD], row[DEPREL] = "_", "vocative"

    xling.learn(write(treebank("train", 38, keep_clauses)), tmp_path / "mine.npz")
    (_, before), (_, after) = las(write), las(write, model=tmp_path / "mine.npz")
    assert column(after, DEPREL).count("iobj") > column(before, DEPREL).count("iobj") + 5
    assert "vocative" not in column(after, DEPREL)


@pytest.mark.slow
def test_unchanged_drafts_are_warned_of(command, write, tmp_path):
    text, model = write(treebank("train", 4)), tmp_path / "mine.npz"
    for drafting in ("suggest", "parse"):
        command(drafting, text, "-o", tmp_path / drafting)
        assert "own drafts, unchanged" in command("learn", tmp_path / drafting, "-o", model).err
    said = command("learn", text, "-o", model).err
    assert "own drafts" not in said
    assert "too few sentences" in said


def test_learn_refuses_what_would_lose_work_or_teach_nothing(command, write, tmp_path):
    path = write(conllu_text("a DET _", "b NOUN _"))
    assert "no word has a HEAD" in command("learn", path, "-o", tmp_path / "m.npz", code=1).err
    assert "is not a model" in command("learn", path, "-o", path, code=1).err
    assert list(tmp_path.iterdir()) == [path]


def test_learning_needs_no_pytorch(write, tmp_path):
    script = "import sys, xling; sys.modules['torch'] = None; xling.learn(*sys.argv[1:])"
    run(sys.executable, "-c", script, write(treebank("train", 1)), tmp_path / "mine.npz")
    assert NeuralModel.load(tmp_path / "mine.npz").provenance["words"] > 0


def texts(conllu):
    return re.findall(r"# text = (.*)", conllu)


def test_suggest_repeats_nothing_and_spares_an_edited_batch(command, write, tmp_path):
    text, batch = write(treebank("train", 12) * 2), tmp_path / "batch.conllu"
    for _ in range(2):
        command("suggest", text, "-n", 5, "-o", batch)
    second = command("suggest", text, "-n", 50, "--done", batch)
    assert len(texts(batch.read_text())) == 5
    assert sorted(texts(batch.read_text() + second.out)) == sorted(set(texts(text.read_text())))
    assert "only 7 sentences are left" in second.err

    drafts = batch.read_text()
    for old, new in (
        ("\tpunct\t", "\tdep\t"),
        ("Conf", "Gloss=a|Conf"),
        ("# dr", "# a note\n# dr"),
    ):
        batch.write_text(edited := drafts.replace(old, new, 1))
        assert "may hold your work" in command("suggest", text, "-o", batch, code=1).err
        assert batch.read_text() == edited


@pytest.mark.parametrize(("encoding", "word"), [("cp1252", "kúru"), ("utf-8", "ku\u0301ru")])
def test_a_batch_is_known_again_whatever_the_texts_encoding(command, write, encoding, word):
    text = write(f"Lahu,Kind\n{word},VERB\n,\ntapa,NOUN\n".encode(encoding), "text.csv")
    options = ["--encoding", encoding, "--fields", "word=Lahu,tag=Kind"]
    batch = write(command("suggest", text, *options).out, "batch.conllu")
    again = command("suggest", text, "--done", batch, *options)
    assert (again.out, "ignored" in again.err) == ("", False)


def test_doubtful_typical_and_varied_sentences_come_first():
    text = Corpus.from_tags([["DET", "NOUN"]] * 2 + [["ADV", "VERB"]] * 2 + [["X", "SYM"]])
    text = Corpus(text.offsets, text.tags, forms=np.arange(10))
    confidence = np.repeat([0.9, 0.9, 0.6, 0.6, 0.1], 2)
    drafts = Annotation(np.tile([2, 0], 5), np.zeros(10, np.uint8), confidence)
    assert choose_sentences(text, drafts, 5, np.zeros(5, bool)) == [2, 0, 3, 1, 4]
    assert choose_sentences(text, drafts, 1, np.arange(5) == 2) == [0]


def test_sentences_share_a_key_only_in_the_same_order():
    keys = sentence_keys(Corpus.from_tags([["DET", "NOUN"], ["NOUN", "DET"], ["DET", "NOUN"]]))
    assert keys[0] == keys[2] != keys[1]
