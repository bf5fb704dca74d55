import gzip

import conllu
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, conllu_text, is_tree, needs_shared, sentence, tagged_trees, ud_file

from xling.errors import InputError
from xling.files import atomic_write
from xling.treebank.corpus import Corpus
from xling.treebank.features.affixes import word_id
from xling.treebank.formats.registry import read_sentences
from xling.treebank.reader import read_treebank
from xling.treebank.styles import convert
from xling.treebank.tagsets.ud import ADP, CCONJ, DET, NOUN, PUNCT, TAGS, VERB

WORDS = st.text(st.sampled_from("abéש#_\"'/=:|-.0"), min_size=1, max_size=4)


@st.composite
def documents(draw):
    text = ""
    for tree in draw(st.lists(tagged_trees(), min_size=1, max_size=3)):
        text += f"# text = {draw(WORDS)}\n" * draw(st.booleans())
        for word, (tag, head) in enumerate(zip(tree.tags, tree.heads, strict=True), 1):
            if word % 2 and word < tree.words and draw(st.booleans()):
                text += f"{word}-{word + 1}\t{draw(WORDS)}" + "\t_" * 8 + "\n"
            text += f"{word}\t{draw(WORDS)}\t{draw(WORDS)}\t{TAGS[tag]}\t_\t_\t{head}\tdep\t_\t_\n"
            if draw(st.integers(0, 5)) == 0:
                text += f"{word}.1\t{draw(WORDS)}\t_\tVERB\t_\t_\t_\t_\t{word}:dep\t_\n"
        text += "\n"
    return text


def assert_equals_conllu(path, text):
    sentences = [one.filter(id=lambda id: isinstance(id, int)) for one in conllu.parse(text)]
    tokens = [token for one in sentences for token in one]
    corpus = read_treebank(path)
    assert corpus.lengths.tolist() == list(map(len, sentences))
    assert [TAGS[tag] for tag in corpus.tags] == [token["upos"] for token in tokens]
    assert corpus.heads.tolist() == [token["head"] for token in tokens]
    assert corpus.forms.tolist() == [word_id(token["form"]) for token in tokens]
    assert corpus.lemmas.tolist() == [word_id(token["lemma"]) for token in tokens]


@given(text=documents())
def test_reader_equals_the_conllu_library(write, text):
    assert_equals_conllu(write(text), text)


@needs_shared
@pytest.mark.parametrize("treebank", ["English-EWT", "Hebrew-HTB"])
def test_reader_equals_the_conllu_library_on_real_treebanks(treebank):
    path = ud_file(treebank, "test")
    assert_equals_conllu(path, gzip.decompress(path.read_bytes()).decode())


@given(documents())
def test_reading_then_writing_changes_nothing(text):
    assert "".join(one.serialize() for one in read_sentences(text.split("\n"), "x")) == text


GOOD = conllu_text("a DET 2", "b NOUN 0")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (GOOD + "1\ta\tb\n", 4, "expected 10 tab-separated columns, found 3"),
        (GOOD + conllu_text("a DET 2", "b NOUN 3"), 5, "out of range"),
        (GOOD + conllu_text("a DET 2", "b NOUN 1"), 4, "cycle"),
        (GOOD + conllu_text("a DET 0", "b NOUN 0"), 5, "second root"),
        (GOOD + conllu_text("a DET _"), 4, "HEAD is '_'"),
        (GOOD + conllu_text("a DET 2", "b NN 0"), 5, "unknown tag 'NN'"),
        (GOOD.replace("\n2\t", "\n3\t"), 2, "expected 2"),
        (GOOD[:-1] + GOOD, 3, "blank line may be missing"),
        ("", 1, "empty"),
        ("# only a comment\n", 1, "empty"),
    ],
)
def test_bad_treebank_is_refused_with_its_line(write, text, line, cause):
    with pytest.raises(InputError, match=f"input.conllu:{line}: .*{cause}"):
        read_treebank(write(text), single_root=True)


def test_truncated_gzip_is_refused(write):
    with pytest.raises(InputError, match="gzip data is damaged"):
        read_treebank(write(gzip.compress(GOOD.encode() * 50)[:-12]))


@needs_shared
def test_real_prague_treebank_is_read_with_its_roots_and_tags():
    tamil = read_treebank(DATA / "prague/ta-tamiltb.conll.gz", tags="prague")
    assert len(tamil) == 600
    assert np.count_nonzero(tamil.heads == 0) > 1.9 * len(tamil)
    assert np.bincount(tamil.tags).argmax() == NOUN
    assert np.mean(tamil.tags[tamil.offsets[1:] - 1] == PUNCT) > 0.99
    stanford = convert(tamil, tamil.heads, "P", "S")
    assert all(is_tree(stanford[span], single_root=False) for span in tamil.spans())
    assert np.mean(stanford[tamil.tags == ADP] != tamil.heads[tamil.tags == ADP]) > 0.9


def test_adposition_and_noun_change_places():
    lives_in_the_city = sentence([VERB, ADP, DET, NOUN])
    stanford, prague = np.array([0, 4, 4, 1]), np.array([0, 1, 4, 2])
    assert convert(lives_in_the_city, stanford, "S", "P").tolist() == prague.tolist()
    assert convert(lives_in_the_city, prague, "P", "S").tolist() == stanford.tolist()


def test_lowered_adposition_passes_through_a_coordination():
    sits_with_cats_and_dogs = sentence([VERB, ADP, NOUN, CCONJ, NOUN])
    lowered = convert(sits_with_cats_and_dogs, np.array([0, 1, 4, 2, 4]), "P", "S")
    assert lowered.tolist() == [0, 3, 4, 1, 4]


@pytest.mark.parametrize("single_root", [True, False])
@given(data=st.data())
def test_conversions_always_give_trees(single_root, data):
    tree = data.draw(tagged_trees([ADP, ADP, NOUN, CCONJ, PUNCT], single_root))
    for source, target in ("SP", "PS"):
        assert is_tree(convert(tree, tree.heads, source, target), single_root)


def test_failed_write_leaves_the_old_file_and_nothing_else(write):
    path = write("old")

    def fail():
        with atomic_write(path) as stream:
            stream.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail()
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_a_corpus_of_no_sentences_can_be_selected_from():
    assert len(Corpus.from_tags([]).select([])) == 0
