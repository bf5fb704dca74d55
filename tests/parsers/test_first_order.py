import json
from collections import Counter, defaultdict
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from support import is_tree, needs_shared, sentence, tag_lists, ud_file

from xling.errors import InputError
from xling.evaluation.attachment import uas
from xling.parsers.first_order import features
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.first_order.stack import ParserStack
from xling.parsers.protocol import parse_in_threads
from xling.parsers.storage import Model
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.reader import read_treebank
from xling.treebank.sample import ORDERS


def plain_features(tags, head, dependent):
    """The templates, spelled out as tuples, each alone and with the signed distance."""
    nodes = {-1: "start", 0: "root", len(tags) + 1: "end"} | dict(enumerate(tags, 1))
    pair = (nodes[head], nodes[dependent])

    def neighbours(name, node, other):
        return [(name, d, "other" if node + d == other else nodes[node + d]) for d in (-1, 1)]

    of_head, of_dependent = neighbours("h", head, dependent), neighbours("d", dependent, head)
    left, right = sorted((head, dependent))
    found = [("h", pair[0]), ("d", pair[1]), ("pair", pair)]
    found += [(pair, one) for one in of_head + of_dependent]
    found += [(pair, one, other) for one in of_head for other in of_dependent]
    found += [("between", nodes[left], nodes[i], nodes[right]) for i in range(left + 1, right)]
    bucket = (head < dependent, max(n for n in (1, 2, 3, 4, 5, 11) if n <= right - left))
    return Counter(found + [(feature, bucket) for feature in found])


def plain_scores(weights, tags):
    scores = np.zeros((len(tags) + 1, len(tags) + 1))
    for head, dependent in permutations(range(len(tags) + 1), 2):
        if dependent:
            counts = plain_features(tags, head, dependent)
            scores[dependent, head] = sum(weights.get(f, 0) * n for f, n in counts.items())
    return scores


@pytest.fixture(scope="module")
def one_update(sample):
    """A parser after one MIRA step from zero, and the same step over plain features."""
    treebank = sample("mixed")
    longest = treebank.select([treebank.lengths.argmax()])
    untrained = FirstOrderParser(np.zeros(0, np.int32), np.zeros(0, np.float32))
    guess, tags = untrained.parse(longest), longest.tags.tolist()
    difference = defaultdict(int)
    for word, heads in enumerate(zip(longest.heads, guess, strict=True), 1):
        for head, sign in zip(heads, (1, -1), strict=True):
            for feature, count in plain_features(tags, int(head), word).items():
                difference[feature] += sign * count
    step = np.sum(guess != longest.heads) / sum(value**2 for value in difference.values())
    weights = {feature: step * value for feature, value in difference.items()}
    return train_first_order(longest, epochs=1), weights, tags


def assert_same_arcs(parser, weights, tags):
    arcs = ~np.eye(len(tags) + 1, dtype=bool)
    arcs[0] = False
    fast = parser.arc_scores(sentence(tags), 0)
    np.testing.assert_allclose(fast[arcs], plain_scores(weights, tags)[arcs], atol=1e-4)


def test_mira_step_equals_the_plain_one(one_update):
    parser, weights, tags = one_update
    assert len(tags) > 12
    assert np.count_nonzero(parser.weights) == sum(map(bool, weights.values()))
    assert_same_arcs(parser, weights, tags)


@given(tags=tag_lists())
def test_fast_scoring_equals_a_plain_sum_of_features(one_update, tags):
    assert_same_arcs(*one_update[:2], tags)


def test_lexical_weights_are_added_to_the_tag_weights(sample):
    treebank = sample("svo1")
    parser = train_first_order(treebank, lexicalized=True)
    of_tags = parser.features < features.TAG_KEYS * features.SLOTS
    delexicalized = FirstOrderParser(parser.features[of_tags], parser.weights[of_tags])
    errors = [np.sum(one.parse(treebank) != treebank.heads) for one in (parser, delexicalized)]
    assert errors[0] < errors[1] / 2


@pytest.mark.parametrize("single_root", [True, False])
def test_stacked_parsers_give_the_trees_that_each_gives_alone(sample, single_root):
    parsers = [train_first_order(sample(name), single_root=single_root) for name in ORDERS] * 3
    text = sample("mixed", "test")
    stacked = ParserStack(parsers).parse_all(text)
    assert np.mean(stacked == np.stack([parser.parse(text) for parser in parsers])) > 0.9995
    assert all(is_tree(stacked[0, span], single_root) for span in text.spans())


@pytest.mark.parametrize("threads", [2, 3, 500])
def test_thread_count_changes_no_tree(sample, threads):
    parser, text = train_first_order(sample("vso")), sample("svo2", "test")
    assert parse_in_threads(parser, text, threads).tolist() == parser.parse(text).tolist()


@needs_shared
@pytest.mark.parametrize(("treebank", "mstperl"), [("Telugu-MTG", 87.93), ("Tamil-TTB", 69.63)])
def test_accuracy_matches_mstperl(treebank, mstperl):
    train, test = (read_treebank(ud_file(treebank, section)) for section in ("train", "test"))
    assert uas(test, train_first_order(train).parse(test)) == pytest.approx(mstperl, abs=1.5)


@pytest.fixture
def model_file(sample, tmp_path):
    treebank = sample("svo1")
    Model("svo1", "S", train_first_order(treebank), ngram_counts(treebank)).save(tmp_path / "m.npz")
    return tmp_path / "m.npz"


def test_training_twice_gives_the_same_bytes(sample, model_file, tmp_path):
    treebank = sample("svo1")
    Model("svo1", "S", train_first_order(treebank), ngram_counts(treebank)).save(tmp_path / "n.npz")
    assert (tmp_path / "n.npz").read_bytes() == model_file.read_bytes()


def test_damaged_model_is_refused(model_file):
    whole = model_file.read_bytes()
    middle = len(whole) // 2
    for content in (b"", whole[:middle], whole[:middle] + b"spoiled" + whole[middle + 7 :]):
        model_file.write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            Model.load(model_file)


def test_newer_model_is_refused(model_file):
    members = dict(np.load(model_file))
    header = json.loads(members["__header__"].tobytes()) | {"format": 99}
    members["__header__"] = np.frombuffer(json.dumps(header).encode(), np.uint8)
    np.savez(model_file, **members)
    with pytest.raises(InputError, match=r"format version 99.*upgrade"):
        Model.load(model_file)


def test_model_that_points_outside_its_table_is_refused(model_file):
    members = dict(np.load(model_file))
    members["features"][0] = 2**31 - 1
    np.savez(model_file, **members)
    with pytest.raises(InputError, match="outside the weight table"):
        Model.load(model_file)
