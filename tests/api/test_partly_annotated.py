import numpy as np
from support import column, conllu_text

from xling.parsers.storage import Model
from xling.treebank.io.document import TextFile
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.writer import with_trees

WHOLE = conllu_text("in ADP 2", "town NOUN 0")
PARTLY = (
    WHOLE
    + conllu_text("a DET 2", "b NOUN 1")
    + conllu_text("c DET _", "d NOUN 0")
    + conllu_text("e DET _", "f NOUN _")
)
SKIPPED = ":4: skipped 3 of 4 sentences, the first here: 1 with a cycle, 2 with words that have no"


def test_partial_trees_keep_their_gaps_and_lines(write):
    trees = read_partial_trees(TextFile(write(PARTLY), "x").as_written(), "x")
    assert trees.heads.tolist() == [2, 0, 2, 1, -1, 0, -1, -1]
    assert trees.lines.tolist() == [1, 2, 4, 5, 7, 8, 10, 11]
    assert trees.cyclic.tolist() == [False, True, False, False]
    assert trees.unfinished.tolist() == [False, False, True, True]


def test_train_learns_from_the_whole_trees(command, write, tmp_path):
    assert SKIPPED in command("train", write(PARTLY), "-o", tmp_path).err
    assert Model.load(tmp_path / "input.S.npz").trigrams.sum() == 2


def test_eval_scores_the_whole_trees(command, write):
    system = write(PARTLY.replace("\t_\tdep", "\t0\tdep").replace("\t1\tdep", "\t0\tdep"), "system")
    out, err = command("eval", write(PARTLY), system)
    assert "all\t2\t100.00" in out
    assert SKIPPED in err


def test_convert_leaves_the_other_sentences_as_they_are(command, write):
    out, err = command("convert", "--to", "P", write(PARTLY))
    assert column(out, 6) == ["0", "1", "2", "1", "_", "0", "_", "_"]
    assert SKIPPED in err


def test_show_draws_what_there_is_and_parses_the_bare_sentence(command, write):
    out, err = command("show", write(PARTLY))
    assert (out.count("<section"), out.count('class="arc')) == (3, 5)
    assert "skipped 1 of 4 sentences" in err


def test_labels_may_index_other_relations(write):
    file = TextFile(write(WHOLE), "x")
    names = [f"dep:n{number}" for number in range(300)]
    labels = np.array([299, 1], np.int16)
    (sentence,) = with_trees(file.sentences, np.array([0, 1]), labels, relations=names)
    assert column(sentence.serialize(), 7) == ["dep:n299", "dep:n1"]
