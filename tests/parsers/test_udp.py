import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, is_tree, needs_shared, sentence, tag_lists

from xling.errors import InputError
from xling.evaluation.attachment import uas
from xling.experiments.report.published import quoted
from xling.parsers.udp.baselines import Adjacency, RuleBaseline
from xling.parsers.udp.pagerank import pagerank
from xling.parsers.udp.parser import Udp
from xling.parsers.udp.rules import LEFT, RIGHT, has_prepositions, read_rules
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank
from xling.treebank.tagsets.ud import ADP, DET, PRON, PUNCT

RULES = read_rules()
WORDS = ["They", "also", "had", "a", "special", "connection", "to", "some", "extremists"]
EXAMPLE = Corpus.from_tags([["PRON", "ADV", "VERB", "DET", "ADJ", "NOUN", "ADP", "DET", "NOUN"]])


def test_the_papers_example():
    ranks = pagerank(EXAMPLE.tags, RULES.licensed, 2, 5.0)
    order = np.argsort(-ranks, kind="stable")
    ranking = [WORDS[word] for word in order if RULES.content[EXAMPLE.tags[word]]]
    assert ranking == ["had", "connection", "extremists", "special"]
    assert Udp.for_text(EXAMPLE).parse(EXAMPLE).tolist() == [3, 3, 0, 6, 6, 3, 9, 9, 6]


@given(tag_lists() | tag_lists([ADP, DET, PRON, PUNCT]), st.booleans(), st.booleans())
def test_any_tags_give_one_tree_whose_function_words_are_leaves(tags, ranked, personalized):
    text = sentence(tags)
    heads = Udp(RULES.with_adpositions_of(text), ranked, personalized).parse(text)
    assert is_tree(heads)
    if RULES.content[tags].any():
        assert RULES.content[text.tags[heads[heads > 0] - 1]].all()


@given(tag_lists(), st.data())
def test_pagerank_agrees_with_networkx(tags, data):
    predicate, words = data.draw(st.integers(0, len(tags) - 1)), range(len(tags))
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(words)
    graph.add_edges_from(
        (word, head)
        for word in words
        for head in words
        if head != word and RULES.licensed[tags[head], tags[word]]
    )
    bias = {word: 5 if word == predicate else 1 for word in words}
    expected = nx.pagerank(graph, 0.95, bias, max_iter=2000, tol=1e-11)
    ranks = pagerank(np.array(tags, np.uint8), RULES.licensed, predicate, 5.0)
    np.testing.assert_allclose(ranks, [expected[word] for word in words], atol=1e-7)


def test_adposition_direction_is_estimated_from_the_text(sample):
    assert has_prepositions(sample("svo1"), RULES)
    assert not has_prepositions(sample("sov2"), RULES)


def test_baselines_on_the_papers_example():
    assert Adjacency(LEFT).parse(EXAMPLE).tolist() == list(range(9))
    assert Adjacency(RIGHT).parse(EXAMPLE).tolist() == [*range(2, 10), 0]
    assert RuleBaseline(RULES, RIGHT).parse(EXAMPLE).tolist() == [3, 3, 0, 6, 6, 3, 6, 9, 6]


def test_users_rules_replace_the_papers(write):
    rules = read_rules(write('[heads]\nVERB = ["NOUN", "ADJ"]\n', "rules.toml"))
    assert Udp.for_text(EXAMPLE, rules).parse(EXAMPLE)[[4, 8]].tolist() == [3, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[heads]\nVERB = ["NN"]\n', ":2: unknown tag 'NN'"),
        ("\ncontents = []\n", ":2: unknown key 'contents'"),
        ('content = "NOUN"\n', ":1: content must be a list"),
        ("content = [\n", "not valid TOML"),
    ],
)
def test_bad_rules_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_rules(write(text, "rules.toml"))


@needs_shared
@pytest.mark.slow
def test_scores_on_the_papers_own_data_are_close_to_its_table():
    published, gaps = quoted("udp:5")["UDP_G"], []
    for path in (DATA / "ud-1.2/gold").glob("*-test.*"):
        gold = read_treebank(path, reading="heads")
        score = uas(gold, Udp.for_text(gold.text()).parse(gold.text()))
        gaps.append(score - published[path.name.split("-")[0]])
    assert len(gaps) == 31
    assert abs(np.mean(gaps)) <= 1.0
    assert np.abs(gaps).mean() <= 1.5
