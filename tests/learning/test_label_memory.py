import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from xling.learning.live.label_memory import LabelMemory, lexemes_of
from xling.learning.live.learner import LiveLearner
from xling.learning.live.rows import corpus_of
from xling.treebank.tagsets.ud import RELATIONS

KEYS = np.array([-(1 << 63), -64, 0, 64, (1 << 63) - 64])
ARCS = st.lists(st.tuples(st.integers(0, 4), st.sampled_from([0, 1, len(RELATIONS) - 1])))


def as_arrays(arcs):
    keys, relations = np.array(arcs, np.int64).reshape(-1, 2).T
    return np.repeat(KEYS[keys, None], 4, 1), relations


def row(number, form, tag, lemma="_", misc="_", head="_", deprel="_"):
    return [str(number), form, lemma, tag, "_", "_", str(head), deprel, "_", misc]


@given(ARCS, ARCS)
def test_scores_count_the_contexts_of_what_was_added_and_not_removed(kept, removed):
    memory = LabelMemory().with_arcs(*as_arrays(removed)).with_arcs(*as_arrays(kept))
    scores = memory.without_arcs(*as_arrays(removed)).scores(np.repeat(KEYS[:, None], 4, 1))
    assert scores.ravel().tolist() == [4 * (arc in kept) for arc in np.ndindex(scores.shape)]


def test_a_lexeme_is_the_glosss_word_or_the_lemma_or_the_form():
    rows = [
        row(1, "kani", "NOUN", lemma="ka", misc="Gloss=dog-PL"),
        row(2, "kata", "NOUN", misc="Gloss=dog-ERG"),
        row(3, "mina", "PRON", lemma="mi", misc="Gloss=1SG.ACC"),
        row(4, "Mi", "PRON"),
    ]
    first, second, third, fourth = lexemes_of(rows, corpus_of([rows]))
    assert first == second != third == fourth


def test_one_sighting_makes_a_relation_likelier_for_those_words_than_for_others():
    def sentence(noun, verb):
        return [row(1, noun, "NOUN", head=2), row(2, verb, "VERB", head=0)]

    same, other = sentence("aka", "ami"), sentence("aza", "ati")
    learner = LiveLearner([same, other])
    learner.learn("1", [row(1, "aka", "NOUN", head=2, deprel="obl"), same[1]])
    chances = [dict(learner.drafter.draft(one).label_choices(0, 37)) for one in (same, other)]
    odds = [one["obl"] / (1 - one["obl"]) for one in chances]
    assert odds[0] > 3 * odds[1]
