import numpy as np
import pytest
from hypothesis import given
from support import DATA, is_tree, needs_shared, sentence, tag_lists

from xling.evaluation.attachment import uas
from xling.experiments.report.published import quoted
from xling.parsers.adjacency import NextWord
from xling.parsers.dmv.model import FUNCTION_TAGS, train_dmv
from xling.parsers.udp.released_baseline import ReleasedRuleBaseline
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank


def test_next_word_passes_over_punctuation():
    text = Corpus.from_tags([["NOUN", "PUNCT", "VERB", "PUNCT"], ["PUNCT", "PUNCT"]])
    assert NextWord().parse(text).tolist() == [3, 3, 0, 3, 2, 0]


@given(tag_lists())
def test_next_word_gives_a_tree(tags):
    assert is_tree(NextWord().parse(sentence(tags)))


def test_dmv_can_keep_function_words_leaves(sample):
    text = sample("svo1").text()

    def function_words_as_heads(heads):
        indices = np.repeat(text.offsets[:-1], text.lengths) + heads - 1
        return np.isin(text.tags[indices[heads > 0]], FUNCTION_TAGS).sum()

    assert function_words_as_heads(train_dmv(text, 5).parse(text)) > 0
    assert function_words_as_heads(train_dmv(text, 5, FUNCTION_TAGS).parse(text)) == 0


@needs_shared
@pytest.mark.parametrize("language", ["et", "ta", "ga", "cu"])
def test_released_rule_baseline_gives_the_papers_figure(language):
    gold = read_treebank(next(DATA.glob(f"ud-1.2/gold/{language}-ud-test*")), reading="heads")
    best = max(uas(gold, ReleasedRuleBaseline(side).parse(gold)) for side in (-1, 1))
    assert best == pytest.approx(quoted("udp:5")["BL_G"][language], abs=0.15)
