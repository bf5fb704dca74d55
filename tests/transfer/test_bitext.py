"""Plain parallel text, from two files of lines to a parser."""

import gzip
import re

import numpy as np
import pytest

import xling
from xling.errors import XlingError
from xling.parsers.storage import Model
from xling.transfer import alignment, plain_text
from xling.transfer.bitext import LONGEST_LINE, Side, pair_lines
from xling.transfer.plain_text import LineTagger
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.io.document import TextFile
from xling.treebank.sample import sample_sentences


def side(name, *lengths):
    """Each word's form is the number of its line."""
    lines = [line for line, length in enumerate(lengths, 1) if 0 < length <= LONGEST_LINE]
    kept = [lengths[line - 1] for line in lines]
    corpus = Corpus(offsets_of(kept), np.zeros(sum(kept)), forms=np.repeat(lines, kept))
    return Side(name, np.array(lengths), corpus)


def lines_of(corpus):
    return corpus.forms[corpus.offsets[:-1]].tolist()


def test_both_sides_lose_the_same_lines_and_each_reason_is_counted():
    pairs = pair_lines(side("a", 5, 0, 6, 0, 30, 201, 2, 8), side("b", 5, 4, 0, 0, 4, 190, 5, 9))
    assert lines_of(pairs.source) == lines_of(pairs.target) == [1, 7, 8]
    assert list(pairs.skipped.values()) == [3, 1, 1]


def test_a_language_of_long_words_is_not_far_from_english():
    pairs = pair_lines(side("a", 20, 24, 16, 4), side("b", 5, 6, 4, 9))
    assert lines_of(pairs.target) == [1, 2, 3]


def test_empty_lines_at_the_end_make_no_difference_in_length():
    assert lines_of(pair_lines(side("a", 3, 4, 0, 0), side("b", 3, 4)).source) == [1, 2]


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ((3, 3), (3, 3, 3), "b:3: it has 3 lines, but a has 2"),
        ((3, 3, 0), (3, 0), "a:3: it has 3 lines, but b has 2"),
        ((3, 0), (0, 3), "nothing to learn from: kept 0 of 2 pairs"),
    ],
)
def test_sides_that_do_not_pair_up_are_refused(first, second, message):
    with pytest.raises(XlingError, match=message):
        pair_lines(side("a", *first), side("b", *second))


def test_links_do_not_depend_on_the_size_of_a_block(sample, monkeypatch):
    texts = sample("svo1", "parallel", 50), sample("sov1", "parallel", 50)
    whole = alignment.align(*texts)
    monkeypatch.setattr(alignment, "_BLOCK_SENTENCES", 7)
    assert whole.any()
    assert np.array_equal(alignment.align(*texts), whole)


def plain_lines(language, count):
    sentences = sample_sentences(language, "parallel", count)
    return [sentence.comment("text").replace(" .", ".") for sentence in sentences]


@pytest.mark.parametrize(
    "content",
    [b"a b c\n\nd e\n", b"a b\rc\n\nd e\n", b"a\rb c\r\n\r\nd e\r\n", b"a b c\r\rd e\r"],
)
def test_a_stray_carriage_return_ends_no_line(content, tmp_path):
    (path := tmp_path / "lines").write_bytes(content)
    assert plain_text.line_lengths(TextFile(path, "lines")).tolist() == [5, 0, 3]


def test_lines_get_the_words_and_tags_of_the_treebank(sample, write, monkeypatch):
    monkeypatch.setattr(plain_text, "_BLOCK_LINES", 20)
    tagger = LineTagger.train(sample_sentences("svo1", "train", 200), sample("svo1"))
    lines, gold = plain_lines("svo1", 50), sample("svo1", "parallel", 50)
    # A tab or a Unicode line separator within a line is only a space.
    lines[0], lines[1] = lines[0].replace(" ", "\t"), lines[1].replace(" ", "\u2028")
    path = write("\r\n".join([*lines[:30], " ", "word " * 201, *lines[30:]]))
    read = tagger.read([TextFile(path, "lines")])
    assert read.lengths.tolist() == [*gold.lengths[:30], 0, 201, *gold.lengths[30:]]
    assert np.array_equal(read.corpus.forms, gold.forms)
    assert np.mean(read.corpus.tags == gold.tags) > 0.97


@pytest.fixture
def files(sample_file, write):
    english, target = plain_lines("svo1", 60), plain_lines("svo2", 60)
    english[3], target[7] = "", " ".join(target[7:20])
    return {
        "english": write(gzip.compress("\n".join(english).encode()), "text.en.gz"),
        "target": write("\n".join(target) + "\n", "text.xx"),
        "english_tagged": sample_file("svo1", "train", 50),
        "target_tagged": sample_file("svo2", "train", 50),
    }


@pytest.mark.slow
def test_plain_text_gives_a_parser_that_owes_nothing_to_the_targets_trees(
    files, sample_file, write, tmp_path, caplog
):
    with caplog.at_level("INFO", "xling"):
        xling.project(**files, output=(model := tmp_path / "model.npz"))
    assert "kept 58 of 60 pairs of lines; skipped 1 with an empty line, 1 with" in caplog.text
    gold = sample_file("svo2", "test")
    xling.parse_file(gold, tmp_path / "parsed", model=model)
    assert xling.evaluate(gold, tmp_path / "parsed").uas > 70

    treeless = re.sub(r"\t\d+\t\w+\t_\t", "\t_\t_\t_\t", files["target_tagged"].read_text())
    xling.project(**files | {"target_tagged": write(treeless)}, output=tmp_path / "again.npz")
    assert (tmp_path / "again.npz").read_bytes() == model.read_bytes()


@pytest.mark.slow
def test_a_tagged_side_with_missing_tags_pairs_with_a_plain_one(
    files, sample_file, write, tmp_path, caplog
):
    tagged = sample_file("svo2", "parallel", 60).read_text().replace("\tNOUN\t", "\t_\t", 5)
    with caplog.at_level("INFO", "xling"):
        changes = {"target": write(tagged), "target_tagged": None}
        xling.project(**files | changes, output=tmp_path / "model.npz")
    assert "predicted the tags of 5 of" in caplog.text
    assert Model.load(tmp_path / "model.npz").provenance["sentences"] == 59


def test_project_refuses_what_it_would_misread(files, write, tmp_path):
    tagged, output = files["target_tagged"], tmp_path / "model.npz"
    for changes, message in [
        ({"target": write("One more line here.\n" * 61, "long")}, "long:61: it has 61 lines"),
        ({"target": tagged}, "conllu:3: expected plain text"),
        ({"target": write("他们昨天去了北京。\n" * 60, "zh")}, "zh:1: .* without spaces"),
        ({"target_tagged": None}, "text.xx:1: this is plain text.*--target-tagged"),
        ({"english_tagged": write("", "empty")}, "empty:1: there are no tagged words"),
        ({"english_trees": True}, "plain text has no trees"),
        ({"alignments": write("0-0\n" * 60, "links")}, "both files must be tagged"),
        ({"english": "-", "target": "-"}, "only one of the files"),
        ({"output": tagged}, "exists and is not a model"),
    ]:
        with pytest.raises(XlingError, match=message):
            xling.project(**{**files, "output": output, **changes})
    assert not output.exists()
