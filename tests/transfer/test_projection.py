from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import all_trees, is_projective, is_tree, tag_lists

from xling.errors import InputError
from xling.evaluation.attachment import uas
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.dmv.chart import GO, STOP, Grammar, best_tree, inside
from xling.parsers.dmv.model import train_dmv
from xling.tagging.projected import train_projected_tagger
from xling.transfer.alignment import align, align_one_way
from xling.transfer.pharaoh import read_pharaoh
from xling.transfer.projection import ParallelText, align_score, project, projected_heads
from xling.treebank.corpus import Corpus
from xling.treebank.sample import sample_sentences
from xling.treebank.tagsets.ud import TAG_COUNT


def never_falls(values):
    return len(values) > 2 and all(b >= a - 1e-9 * abs(a) for a, b in pairwise(values))


@pytest.mark.parametrize(
    ("target_heads", "links", "expected"),
    [
        ([2, 0, 2], [1, 2, 3], 2),  # both arcs agree
        ([2, 3, 0], [1, 2, 3], -1),  # one agrees; each tree has one that the other lacks
        ([3, 3, 0], [1, 3, 2], 2),  # the same arcs, in another word order
        ([2, 3, 0], [1, 2, 0], 1),  # arcs to an unlinked word do not count
        ([2, 0, 2], [0, 0, 0], 0),
    ],
)
def test_align_score_on_cases_worked_by_hand(target_heads, links, expected):
    arrays = (np.array(values, np.int32) for values in ([2, 0, 2], target_heads, links))
    assert align_score(*arrays) == expected


@pytest.fixture(scope="module")
def bitext(sample):
    return sample("svo1", "parallel", 1000), sample("sov1", "parallel", 1000)


def test_alignment_likelihoods_never_fall(bitext):
    result = align_one_way(*bitext)
    assert never_falls(result.model1_likelihoods)
    assert never_falls(result.hmm_likelihoods)


def test_aligner_recovers_the_known_alignments(bitext):
    links, right = align(*bitext), []
    sides = (sample_sentences(name, "parallel", 1000) for name in ("svo1", "sov1"))
    for source, target, span in zip(*sides, bitext[1].spans(), strict=True):
        pairs = zip(target.words, links[span], strict=True)
        right += [row[9] == source.words[link - 1][9] for row, link in pairs if link]
    assert np.mean(right) > 0.98
    assert np.mean(links > 0) > 0.85


def test_projected_tagger_learns_the_targets_tags(bitext, sample):
    gold = sample("sov1", "test")
    untagged = bitext[1].with_tags(np.zeros(bitext[1].words))
    tagger = train_projected_tagger(bitext[0], untagged, align(*bitext))
    assert np.mean(tagger.tag(gold.with_tags(np.zeros(gold.words))).tags == gold.tags) > 0.95


@pytest.mark.slow
def test_projection_gains_with_a_hundred_times_more_parallel_text(sample):
    direct = train_arc_eager(sample("svo1"), epochs=4)
    english = train_arc_eager(sample("svo1"), epochs=4, lexicalized=True)
    source, target = (sample(name, "parallel", 5000).text() for name in ("svo1", "svo2"))
    parallel = ParallelText(source.with_heads(english.parse(source)), target, align(source, target))
    stages = project(direct, sample("svo2", "train", 50).text(), parallel)
    gold = sample("svo2", "test")
    before, seeded, after = (uas(gold, one.parse(gold.text())) for one in (direct, *stages))
    assert after > max(before, seeded) + 3


PAIR = Corpus.from_tags([["X"] * 3, ["X"] * 2]), Corpus.from_tags([["X"] * 2, ["X"] * 2])


def test_pharaoh_links_are_read_and_kept_one_to_one(write):
    assert read_pharaoh(write("2-0 0-1\n0-0 0-1\n"), *PAIR).tolist() == [3, 1, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0-0\n0-2\n", ":2: 0-2 points outside"),
        ("0:0\n\n", ":1: '0:0' is not a pair"),
        ("0-0\n", ":2: ends after 1 lines"),
        ("\n\n0-0\n", ":3: more lines"),
    ],
)
def test_bad_alignments_are_refused_with_their_line(write, text, message):
    with pytest.raises(InputError, match=message):
        read_pharaoh(write(text), *PAIR)


def dmv_probability(grammar, tags, heads):
    probability = grammar.root[tags[heads.index(0)]]
    for head, tag in enumerate(tags):
        for side in (0, 1):
            children = [w for w, h in enumerate(heads) if h == head + 1 and (w > head) == side]
            for count, child in enumerate(children):
                probability *= grammar.decide[tag, side, min(count, 1), GO]
                probability *= grammar.attach[tag, side, tags[child]]
            probability *= grammar.decide[tag, side, min(len(children), 1), STOP]
    return probability


@given(tag_lists(longest=5), st.integers(0, 2**32))
def test_dmv_inside_score_and_best_tree_equal_enumeration(tags, seed):
    rng = np.random.default_rng(seed)
    shapes = ((TAG_COUNT,), (TAG_COUNT, 2, TAG_COUNT), (TAG_COUNT, 2, 2, 2))
    grammar, words = Grammar(*map(rng.random, shapes)), np.array(tags, np.uint8)
    candidates = filter(is_projective, all_trees(len(tags)).tolist())
    probabilities = [dmv_probability(grammar, tags, heads) for heads in candidates]
    assert inside(grammar, words)[0] == pytest.approx(sum(probabilities))
    best_tree(Grammar(*map(np.log, grammar)), words, heads := np.empty(len(tags), np.int32))
    assert dmv_probability(grammar, tags, heads.tolist()) == pytest.approx(max(probabilities))


def test_dmv_likelihood_never_falls_and_its_parses_are_trees(sample):
    text = sample("svo1").text()
    model = train_dmv(text, 15)
    assert never_falls(model.likelihoods)
    heads = model.parse(text)
    assert all(is_tree(heads[span]) for span in text.spans())


def test_an_arc_is_projected_where_both_its_ends_are_linked():
    source = Corpus.from_tags([["X"] * 2, ["X"] * 4]).with_heads(np.array([2, 0, 2, 0, 4, 2]))
    target = Corpus.from_tags([["X"] * 3, ["X"] * 3])
    links = np.array([2, 0, 1, 3, 1, 2])
    assert projected_heads(ParallelText(source, target, links)).tolist() == [0, 0, 1, 0, 3, 0]
