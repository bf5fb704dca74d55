"""Learning sentence by sentence. The corrections are simulated from gold trees."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, is_tree, tagged_trees

from xling.errors import XlingError
from xling.learning.live.label_memory import LabelMemory
from xling.learning.live.learner import LiveLearner
from xling.learning.live.rows import corpus_of, word_type
from xling.parsers.neural.model import NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.tagging.missing_tags import TaggingAids
from xling.treebank.conll import DEPREL, FEATS, FORM, HEAD, MISC, UPOS
from xling.treebank.sample import sample_sentences
from xling.treebank.tagsets.ud import RELATIONS, TAGS

TREE, ALL = (HEAD, DEPREL), (UPOS, FEATS, HEAD, DEPREL)


def gold(section, count):
    """An artificial language with a subtype and features, whose full stop is on the last word."""
    sentences = [sentence.words for sentence in sample_sentences("sov2", section, count)]
    for row in (row for rows in sentences for row in rows):
        if row[UPOS] == "PUNCT":
            row[HEAD] = str(int(row[0]) - 1)
        row[DEPREL] = {"nmod": "nmod:poss", "obl": "iobj"}.get(row[DEPREL], row[DEPREL])
        row[FEATS] = {"VERB": "Tense=Past", "PRON": "PronType=Prs"}.get(row[UPOS], "_")
    return sentences


CHECKED, UNSEEN = gold("train", 14), gold("test", 30)


def without(columns, sentences):
    return [
        [["_" if column in columns else cell for column, cell in enumerate(row)] for row in rows]
        for rows in sentences
    ]


def new_learner(hidden=TREE, checked=0, aids=None):
    """As an editor would open the text, with its first sentences checked."""
    return LiveLearner(CHECKED[:checked] + without(hidden, CHECKED[checked:] + UNSEEN), aids)


def teach(learner, start, stop):
    for index in range(start, stop):
        learner.learn(f"s{index}", CHECKED[index])
    return learner


def share_right(drafter, columns, hidden=TREE):
    right = []
    for draft, rows in zip(drafter.draft_all(without(hidden, UNSEEN)), UNSEEN, strict=True):
        cells = {UPOS: draft.tags, FEATS: draft.feats, HEAD: draft.heads, DEPREL: draft.deprels}
        right += [all(str(cells[c][i]) == row[c] for c in columns) for i, row in enumerate(rows)]
    return np.mean(right)


def everything(drafter, hidden=TREE):
    return [
        (
            d.heads,
            d.deprels,
            d.tags,
            d.feats,
            d.head_confidence,
            d.label_confidence,
            d.tag_confidence,
        )
        for d in drafter.draft_all(without(hidden, UNSEEN[:8]))
    ]


@pytest.fixture(scope="module")
def unlearnt():
    return new_learner().drafter


@pytest.fixture(scope="module")
def learnt():
    return teach(new_learner(), 0, len(CHECKED)).drafter


def test_before_learning_the_drafts_are_the_built_in_parsers(unlearnt):
    text = without(TREE, CHECKED + UNSEEN)
    corpus, drafts = corpus_of(text), unlearnt.draft_all(text)
    heads, labels, confidence = NeuralParser(corpus).annotate(corpus, confidence=True)
    assert [head for draft in drafts for head in draft.heads] == heads.tolist()
    assert [name for draft in drafts for name in draft.deprels] == [RELATIONS[i] for i in labels]
    found = np.concatenate([draft.head_confidence for draft in drafts])
    np.testing.assert_allclose(found, confidence, atol=1e-4)


def test_trees_and_subtypes_are_learnt(unlearnt, learnt):
    assert share_right(learnt, TREE) > share_right(unlearnt, TREE) + 0.1
    deprels = {name for draft in learnt.draft_all(without(TREE, UNSEEN)) for name in draft.deprels}
    assert "nmod:poss" in deprels
    assert "nmod" not in deprels


def test_tags_and_features_are_learnt_from_bare_words():
    learner = new_learner(ALL)
    before, after = learner.drafter, teach(learner, 0, len(CHECKED)).drafter
    for columns in ([UPOS], [FEATS], TREE):
        assert share_right(after, columns, ALL) > share_right(before, columns, ALL) + 0.08


def test_words_are_learnt_where_the_tags_do_not_tell():
    def sentence(form, deprel):
        return [
            ["1", form, "_", "NOUN", "_", "_", "2", deprel, "_", "_"],
            ["2", "went", "_", "VERB", "_", "_", "0", "root", "_", "_"],
        ]

    text = [sentence("today", "obl"), sentence("uncle", "nsubj")] * 12
    learner = LiveLearner(without(TREE, text))
    for index, rows in enumerate(text):
        learner.learn(str(index), rows)
    drafts = learner.drafter.draft_all(without(TREE, text[:2]))
    assert [draft.deprels[0] for draft in drafts] == ["obl", "nsubj"]


@settings(max_examples=25)
@given(tree=tagged_trees(), seed=st.integers(0, 2**32))
def test_pins_stay_and_the_rest_makes_a_tree(learnt, tree, seed):
    rng, rows = np.random.default_rng(seed), []
    for word, (tag, head) in enumerate(zip(tree.tags, tree.heads, strict=True), 1):
        deprel = rng.choice(["obj", "nmod:poss", "obl:new"]) if head else "root"
        rows.append([str(word), f"w{tag}", "_", TAGS[tag], "_", "_", str(head), deprel, "_", "_"])
        for column in (UPOS, HEAD, DEPREL):
            rows[-1][column] = rows[-1][column] if rng.random() < 0.5 else "_"
    draft = learnt.draft(rows)
    assert is_tree(draft.heads)
    assert [head == 0 for head in draft.heads] == [name == "root" for name in draft.deprels]
    for column, cells, confidence in (
        (UPOS, draft.tags, draft.tag_confidence),
        (HEAD, draft.heads, draft.head_confidence),
        (DEPREL, draft.deprels, draft.label_confidence),
    ):
        for row, cell, probability in zip(rows, cells, confidence, strict=True):
            assert row[column] == "_" or (row[column], probability) == (str(cell), 1)


def test_choices_are_distributions_that_agree_with_the_confidence(learnt):
    [rows] = without(TREE, UNSEEN[:1])
    rows[0][UPOS], rows[0][FORM] = "_", "respelt"
    draft = learnt.draft(rows)
    for word in range(len(rows)):
        for choices in (draft.head_choices, draft.label_choices, draft.tag_choices):
            probabilities = [probability for _, probability in choices(word, 99)]
            assert probabilities == sorted(probabilities, reverse=True)
            assert sum(probabilities) == pytest.approx(1, abs=1e-4)
        assert dict(draft.label_choices(word, 99))[draft.deprels[word]] == pytest.approx(
            draft.label_confidence[word]
        )
        assert word + 1 not in dict(draft.head_choices(word, 99))
    assert draft.tag_choices(0)[0] == (draft.tags[0], draft.tag_confidence[0])
    assert draft.tag_confidence[0] < 1


def test_a_drafter_stays_the_same_while_another_thread_learns():
    learner = teach(new_learner(ALL), 0, 2)
    drafter = learner.drafter
    before, thread = everything(drafter, ALL), threading.Thread(target=teach, args=(learner, 2, 5))
    thread.start()
    during = everything(drafter, ALL)
    thread.join()
    assert before == during == everything(drafter, ALL) != everything(learner.drafter, ALL)


@pytest.mark.parametrize("hidden", [TREE, ALL])
def test_saving_and_restoring_loses_nothing(hidden, tmp_path):
    learner = teach(new_learner(hidden), 0, 3)
    learner.fix_tags({word_type(UNSEEN[0][0]): "INTJ"})
    learner.save(tmp_path / "cache")
    reopened = new_learner(hidden, checked=3)
    assert reopened.restore(tmp_path / "cache")
    restored = reopened.drafter
    reopened.catch_up({f"s{index}": CHECKED[index] for index in range(3)})
    assert reopened.drafter is restored
    assert everything(restored, hidden) == everything(learner.drafter, hidden)
    first, second = (teach(one, 3, 4).drafter for one in (learner, reopened))
    assert [one[:4] for one in everything(first, hidden)] == [
        one[:4] for one in everything(second, hidden)
    ]
    weights = first.parser.model.weights, second.parser.model.weights
    for name in weights[0]:
        np.testing.assert_allclose(weights[0][name], weights[1][name], atol=1e-3)


def test_an_unusable_cache_is_passed_over(learnt, tmp_path):
    path, learner = tmp_path / "cache", new_learner()
    assert not learner.restore(path)
    learner.save(path)
    assert learner.restore(path)
    assert not new_learner(aids=TaggingAids(learnt.parser.model)).restore(path)
    path.write_bytes(path.read_bytes()[:-1000])
    drafter = learner.drafter
    assert not learner.restore(path)
    assert learner.drafter is drafter


def test_catching_up_in_bulk_learns_about_as_much(learnt):
    learner = new_learner(checked=len(CHECKED))
    learner.catch_up({str(index): rows for index, rows in enumerate(CHECKED)})
    assert share_right(learner.drafter, TREE) > share_right(learnt, TREE) - 0.04


def test_an_early_sentence_that_is_changed_or_forgotten_leaves_no_trace(unlearnt):
    slip = [[*row[:DEPREL], f"{row[DEPREL]}:slip", *row[DEPREL + 1 :]] for row in CHECKED[0]]
    learner = new_learner()
    learner.learn("s0", slip)
    assert everything(teach(learner, 0, 1).drafter) == everything(
        teach(new_learner(), 0, 1).drafter
    )
    learner.forget("s0")
    learner.forget("never learnt")
    assert everything(learner.drafter) == everything(unlearnt)


def test_a_subtype_goes_with_the_last_sentence_that_has_it():
    learner = new_learner()
    learner.catch_up({str(index): rows for index, rows in enumerate(CHECKED + UNSEEN[:4])})
    learner.learn("slip", [["1", "a", "_", "X", "_", "_", "0", "root:slip", "_", "_"]])
    assert "root:slip" in learner.drafter.parser.model.relations
    learner.forget("slip")
    assert learner.drafter.parser.model.relations[len(RELATIONS) :] == ("nmod:poss",)


def test_a_learnt_model_is_a_start_and_keeps_its_subtypes(learnt, tmp_path):
    network = replace(learnt, label_memory=LabelMemory())
    network.parser.model.save(tmp_path / "mine.npz")
    learner = new_learner(aids=TaggingAids.of(NeuralModel.load(tmp_path / "mine.npz")))
    assert [one[:2] for one in everything(learner.drafter)] == [
        one[:2] for one in everything(network)
    ]
    learner.learn("new", [["1", "a", "_", "X", "_", "_", "0", "root:new", "_", "_"]])
    assert share_right(learner.drafter, TREE) > share_right(network, TREE) - 0.02
    assert learner.drafter.parser.model.relations[len(RELATIONS) :] == ("nmod:poss", "root:new")


def test_a_model_of_tags_alone_is_refused():
    with pytest.raises(XlingError, match="reads tags alone"):
        new_learner(aids=TaggingAids(NeuralModel.load(ROOT / "models/neural/fold-1.npz")))


def test_fixed_tags_of_word_types_reach_the_statistics_and_can_be_undone():
    learner = new_learner(ALL)
    before = everything(learner.drafter)
    learner.fix_tags({word_type(row): row[UPOS] for rows in CHECKED + UNSEEN for row in rows})
    assert np.allclose(
        learner.drafter.parser.profile, new_learner().drafter.parser.profile, atol=0.2
    )
    assert everything(learner.drafter) != before
    learner.fix_tags({})
    assert everything(learner.drafter) == before


def test_glosses_give_the_first_features_and_corrections_replace_them():
    def sentence(form, feats):
        row = ["1", form, "_", "NOUN", "_", feats, "0", "root", "_", "_"]
        row[MISC] = f"Gloss={form}-PL"
        return [row]

    text = [sentence(form, "Number=Ptan") for form in ("dog", "cat", "hen", "pig", "cow", "ant")]
    learner, last = LiveLearner(without(ALL, text)), without(ALL, text)[-1]
    assert learner.drafter.draft(last).feats == ["Number=Plur"]
    for index, rows in enumerate(text[:-1]):
        learner.learn(str(index), rows)
    draft = learner.drafter.draft(last)
    assert (draft.tags, draft.feats) == (["NOUN"], ["Number=Ptan"])


def test_an_empty_text_can_grow():
    learner = LiveLearner([])
    learner.learn("first", CHECKED[0])
    assert is_tree(learner.drafter.draft(without(ALL, CHECKED)[1]).heads)
