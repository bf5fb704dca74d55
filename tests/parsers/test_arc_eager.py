import numpy as np
import pytest
from hypothesis import given
from support import UD, all_trees, is_projective, is_tree, needs_shared, sentence, tagged_trees

from xling.evaluation.attachment import uas
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.arc_eager.projectivity import deprojectivize, projectivize
from xling.parsers.arc_eager.transitions import replay_oracle
from xling.parsers.storage import Model
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.reader import read_treebank
from xling.treebank.tagsets.ud import ADJ, NOUN, VERB


@pytest.fixture(scope="module")
def parser(sample):
    return train_arc_eager(sample("mixed"), epochs=3)


@pytest.mark.parametrize("single_root", [True, False])
def test_oracle_rebuilds_every_projective_tree(single_root):
    for length in range(1, 6):
        for heads in filter(is_projective, all_trees(length, single_root).astype(np.int32)):
            built, _ = replay_oracle(heads, np.zeros(length, np.int32), single_root)
            assert built.tolist() == heads.tolist()


@given(tagged_trees())
def test_lifting_gives_a_projective_tree_and_marks_what_moved(tree):
    heads, marks = projectivize(tree)
    assert is_tree(heads)
    assert is_projective(heads)
    assert (marks > 0).tolist() == (heads != tree.heads).tolist()
    assert replay_oracle(heads, marks, True)[1].tolist() == marks.tolist()
    assert is_tree(deprojectivize(tree, heads, marks))


def test_lifted_arc_is_lowered_to_its_true_head():
    crossing = sentence([ADJ, VERB, NOUN], [3, 0, 2])
    heads, marks = projectivize(crossing)
    assert heads.tolist() == [2, 0, 2]
    assert deprojectivize(crossing, heads, marks).tolist() == [3, 0, 2]


@needs_shared
def test_round_trip_recovers_most_lifted_arcs_of_real_treebanks():
    patterns = ("UD_Ancient_Greek-*", "UD_Dutch-*", "UD_Basque-*")
    gold = read_treebank(path for one in patterns for path in UD.glob(f"{one}/*-test.conllu.gz"))
    heads, marks = projectivize(gold)
    recovered = (deprojectivize(gold, heads, marks) == gold.heads)[marks > 0]
    assert len(recovered) > 1000
    assert recovered.mean() > 0.6


def test_k_best_trees_are_distinct_and_ordered(parser, sample):
    text = sample("svo2", "test")
    heads, scores = parser.k_best(text, 8)
    assert heads[0].tolist() == parser.parse(text).tolist()
    assert np.isfinite(scores).sum(0).mean() > 2
    for index, span in enumerate(text.spans()):
        found = np.isfinite(scores[:, index])
        listed = heads[found, span]
        assert len(np.unique(listed, axis=0)) == len(listed)
        assert all(map(is_tree, listed))
        assert np.all(np.diff(scores[found, index]) <= 0)


def test_parser_learns_its_language_and_survives_storage(parser, sample, tmp_path):
    gold = sample("mixed", "test")
    Model("mixed", "S", parser, ngram_counts(gold)).save(tmp_path / "model.npz")
    heads = Model.load(tmp_path / "model.npz").parser.parse(gold.text())
    assert heads.tolist() == parser.parse(gold.text()).tolist()
    assert uas(gold, heads) > 80
