import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import corpus_of

from xling.evaluation.calibration import calibration_error
from xling.parsers.neural.model import NeuralModel
from xling.tagging.crf import ANY_TAG, marginals
from xling.tagging.lexicon import Lexicon
from xling.tagging.tagger import Tagger, out_of_fold, train_tagger
from xling.treebank.conll import FEATS, FORM, MISC, UPOS
from xling.treebank.corpus import UNTAGGED
from xling.treebank.sample import sample_sentences
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import ADP, ADV, NOUN, NUM, PRON, PUNCT, TAG_COUNT, TAGS, VERB

TRIGRAMS = NeuralModel.load().trigrams


def text_of(*sentences):
    """From sentences of `form/tag/feats/gloss`."""
    cells = [[[*word.split("/"), "_", "_", "_"] for word in one.split()] for one in sentences]
    return corpus_of(
        [["", w[0], "_", w[1], "_", w[2], "_", "_", "_", f"Gloss={w[3]}"] for w in one]
        for one in cells
    )


def sample_rows(count):
    return [sentence.words for sentence in sample_sentences("svo1", "train", count)]


def tag(text, *lexicon):
    return train_tagger(text, TRIGRAMS, *lexicon).tag(text)


@given(st.lists(st.integers(1, ANY_TAG), min_size=1, max_size=3), st.integers(0, 99))
def test_marginals_equal_enumeration(allowed, seed):
    rng = np.random.default_rng(seed)
    scores, transitions = rng.normal(size=(len(allowed), 17)), rng.normal(size=(17, 17))
    choices = ([tag for tag in range(TAG_COUNT) if bits >> tag & 1] for bits in allowed)
    paths, words = np.array(list(product(*choices))), np.arange(len(allowed))
    odds = np.exp(scores[words, paths].sum(1) + transitions[paths[:, :-1], paths[:, 1:]].sum(1))
    expected = [np.bincount(column, odds / odds.sum(), TAG_COUNT) for column in paths.T]
    found = marginals(scores, transitions, np.array([0, len(allowed)]), np.int32(allowed))
    np.testing.assert_allclose(found, expected, atol=1e-4)


WORDS = st.tuples(
    st.text(min_size=0, max_size=4),
    st.sampled_from([*TAGS, "_", "_"]),
    st.sampled_from(["_", "A=B"]),
)


@given(st.lists(st.lists(WORDS, min_size=1, max_size=4), min_size=1, max_size=3))
def test_what_is_given_never_changes(sentences):
    text = corpus_of(
        [["", form, "_", tag, "_", feats, *"____"] for form, tag, feats in one] for one in sentences
    )
    tagging = tag(text)
    assert np.array_equal(tagging.tags[text.tagged], text.tags[text.tagged])
    np.testing.assert_allclose(tagging.probabilities.sum(1), 1, atol=1e-3)
    for given_tag, old, new in zip(
        text.given_tags, text.feats.cells(), tagging.feats.cells(), strict=True
    ):
        assert new == old or (old == "_" and given_tag == UNTAGGED)


def test_missing_tags_come_back_with_honest_probabilities():
    gold = corpus_of(sample_rows(150))
    hidden = np.random.default_rng(1).random(gold.words) < 0.4
    tagging = tag(gold.without_tags(hidden))
    correct = (tagging.tags == gold.tags)[hidden]
    assert correct.mean() > 0.97
    assert calibration_error(tagging.probabilities.max(1)[hidden], correct) < 0.06


def test_endings_give_tags_and_features_to_new_words():
    stems = ["bal", "dor", "fen", "gur", "hil"]
    examples = [
        f"{stem}{ending}/{tag}/{feats}"
        for stem in stems
        for ending, tag, feats in [
            ("um", "NOUN", "Case=Acc"),
            ("os", "NOUN", "Case=Nom"),
            ("it", "VERB", "Person=3"),
        ]
    ]
    tagging = train_tagger(text_of(*examples), TRIGRAMS).tag(text_of("zakum", "zakos", "zakit"))
    assert tagging.tags.tolist() == [NOUN, NOUN, VERB]
    assert tagging.feats.cells() == ["Case=Acc", "Case=Nom", "Person=3"]


def test_a_gloss_decides_where_the_spelling_says_nothing():
    rng, rows = np.random.default_rng(1), sample_rows(60)
    for row in (row for sentence in rows for row in sentence):
        row[MISC], row[FORM] = f"Gloss={row[FORM]}", "".join(rng.choice(list("abcdef"), 6))
    gold = corpus_of(rows)
    hidden = rng.random(gold.words) < 0.3
    text = gold.without_tags(hidden)
    unglossed = replace(text, glosses=Strings.of([""] * text.words))
    glossed, bare = ((tag(one).tags == gold.tags)[hidden].mean() for one in (text, unglossed))
    assert glossed > bare + 0.1


def test_a_gloss_of_person_alone_is_a_pronouns():
    assert tag(text_of("ka/NOUN/_/dog mo/VERB/_/run-3PL", "toto/_/_/3PL mo")).tags[2] == PRON


def test_a_lexicon_tags_its_words_and_their_inflections():
    lexicon = Lexicon.of([("Kuru", VERB), ("tapa", ADV), ("mi", ADP)])
    tagging = tag(text_of("tapa kuruna mi pelo 12 ."), lexicon)
    assert tagging.tags[[0, 1, 2, 4, 5]].tolist() == [ADV, VERB, ADP, NUM, PUNCT]
    later = train_tagger(text_of("a/NOUN b/VERB"), TRIGRAMS).with_lexicon(lexicon)
    assert later.tag(text_of("tapa")).tags.tolist() == [ADV]


def test_the_sources_say_what_fits_between_neighbours():
    tagging = tag(text_of("la/DET zork ki/AUX bu/VERB ./PUNCT"))
    assert tagging.tags[1] == NOUN


def test_a_stored_tagger_is_the_same_tagger():
    rows = sample_rows(40)
    for row in (row for sentence in rows for row in sentence):
        row[FEATS] = f"Length={len(row[FORM]) % 3}"
    text = corpus_of(rows).without_tags(slice(100, None))
    first, second = (train_tagger(text, TRIGRAMS, Lexicon.of([("x", 1)])) for _ in range(2))
    meta, arrays = first.state()
    stored = Tagger.from_state(json.loads(json.dumps(meta)), arrays)
    for other in (second, stored):
        assert np.array_equal(other.tag(text).probabilities, first.tag(text).probabilities)
        assert other.tag(text).feats.cells() == first.tag(text).feats.cells()
    with pytest.raises(ValueError, match="do not fit"):
        Tagger.from_state(meta, arrays | {"weights": arrays["weights"][1:]})


def test_out_of_fold_tags_see_neither_their_sentence_nor_its_copy():
    rng, rows = np.random.default_rng(1), sample_rows(30)
    for row in (row for sentence in rows for row in sentence):
        row[FORM], row[UPOS] = "".join(rng.choice(list("abcdef"), 8)), rng.choice(["NOUN", "VERB"])
    once, twice = corpus_of(rows), corpus_of(rows + rows)
    remembered = train_tagger(twice, TRIGRAMS).tag(once.without_tags())
    assert np.mean(remembered.tags == once.tags) > 0.95
    assert np.mean(out_of_fold(twice, len(rows), TRIGRAMS).tags == once.tags) < 0.62
    regular = corpus_of(sample_rows(30))
    assert np.mean(out_of_fold(regular, 30, TRIGRAMS).tags == regular.tags) > 0.9


def test_one_sentence_has_an_out_of_fold_tagging():
    assert out_of_fold(text_of("a/NOUN/A=B !/PUNCT"), 1, TRIGRAMS).tags[1] == PUNCT
