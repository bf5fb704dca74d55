import conllu
import numpy as np
import pytest
from support import column, corpus_of, run

import xling
from xling.parsers.neural.model import NeuralModel
from xling.parsers.storage import Model
from xling.tagging.model_parts import with_parts
from xling.tagging.tagger import train_tagger
from xling.tagging.uncertainty import with_tag_uncertainty
from xling.tokenizing.tokenizer import train_tokenizer
from xling.treebank.conll import FEATS, FORM, HEAD, MISC, UPOS, XPOS
from xling.treebank.corpus import Corpus
from xling.treebank.features.morphology import features_id
from xling.treebank.features.ngrams import SYMBOLS
from xling.treebank.io.streams import open_text
from xling.treebank.sample import sample_sentences
from xling.treebank.tagsets.ud import X


def sample(section="test", count=40):
    sentences = list(sample_sentences("svo1", section, count))
    for row in (row for sentence in sentences for row in sentence.words):
        row[FEATS], row[MISC] = "Number=Sing" if row[UPOS] == "NOUN" else "_", "_"
    return sentences


def as_text(sentences, untagged=lambda index: False, xpos="_"):
    for index, row in enumerate(row for sentence in sentences for row in sentence.words):
        if untagged(index):
            row[UPOS], row[XPOS], row[FEATS] = "_", xpos, "_"
    return "".join(sentence.serialize() for sentence in sentences)


def agreement(first, second, index):
    pairs = list(zip(column(first, index), column(second, index), strict=True))
    return sum(left == right for left, right in pairs) / len(pairs)


GOLD = as_text(sample())


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    corrected, base = sample("train", 80), NeuralModel.load()
    tagger = train_tagger(corpus_of(one.words for one in corrected), base.trigrams)
    path = tmp_path_factory.mktemp("model") / "mine.npz"
    with_parts(base, tagger, train_tokenizer(corrected)).save(path)
    return path


@pytest.mark.parametrize("xpos", ["_", "Zq", "vt"])
def test_missing_tags_are_predicted_marked_and_counted(command, write, xpos):
    text = as_text(sample(), lambda index: index % 3 == 0, xpos)
    out, err = command("parse", write(text))
    assert agreement(out, GOLD, UPOS) > 0.97 < agreement(out, GOLD, FEATS)
    assert column(out, XPOS) == column(text, XPOS)
    given = column(text, UPOS)
    for old, tag, feats, misc in zip(
        given, *(column(out, c) for c in (UPOS, FEATS, MISC)), strict=True
    ):
        if old == "_":
            assert misc == ("Predicted=UPOS" if feats == "_" else "Predicted=UPOS,FEATS")
        else:
            assert (tag, misc) == (old, "_")
    predicted = [column(one, UPOS)[::3] for one in (out, GOLD)]
    assert np.mean(np.equal(*predicted)) > 0.92
    assert err.count(f"predicted the tags of {given.count('_')} of {len(given)} words") == 1


def test_a_few_given_tags_bring_a_warning(command, write):
    out, err = command("parse", write("The/DET dog barks loudly .\n"))
    assert column(out, FORM) == ["The", "dog", "barks", "loudly", "."]
    assert column(out, UPOS)[::4] == ["DET", "PUNCT"]
    assert "warning" in err


@pytest.mark.parametrize(
    "text", [as_text(sample(), lambda index: True), "Some words of a story.\n", "a\nb\nc\nd\n"]
)
def test_a_text_without_tags_is_told_what_it_needs(command, write, text):
    err = command("parse", write(text), code=1).err
    assert "--model" in err
    assert "--lexicon" in err


def _layouts():
    forms = [[row[FORM] for row in sentence.words] for sentence in sample()]
    return {
        "conllu": as_text(sample(), lambda index: True),
        "other tagset": as_text(sample(), lambda index: True, "Zq"),
        "plain": " ".join(
            " ".join(one[:-1]) + "." if one[-1] == "." else " ".join(one) + "\n" for one in forms
        ),
        "a word a line": "\n\n".join("\n".join(one) for one in forms),
        "table": "sentence,word\n"
        + "".join(f"{number},{form}\n" for number, one in enumerate(forms, 1) for form in one),
    }


@pytest.mark.parametrize("layout", _layouts())
def test_a_model_tags_and_parses_bare_words(command, write, model, layout):
    out = command("parse", write(_layouts()[layout]), "--model", model).out
    assert column(out, FORM) == column(GOLD, FORM)
    assert agreement(out, GOLD, UPOS) > 0.95 < agreement(out, GOLD, FEATS)
    assert agreement(out, command("parse", write(GOLD)).out, HEAD) > 0.85


@pytest.mark.slow
def test_plain_text_becomes_valid_conllu(command, write, model, tmp_path):
    story = write("Ka'a ŋɔ̃ (pe), ti.  “Mo!”\n\nTwo words\n", "story.txt")
    command("parse", story, "--model", model, "--confidence", "-o", tmp_path / "out.conllu")
    run("udvalidate", "--lang", "ud", "--level", "2", tmp_path / "out.conllu")
    texts = [one.metadata["text"] for one in conllu.parse((tmp_path / "out.conllu").read_text())]
    assert texts == ["Ka'a ŋɔ̃ (pe), ti.", "“Mo!”", "Two words"]
    assert "ŋɔ̃" in command("show", story, "--model", model).out


def test_two_words_a_line_are_words_unless_the_second_is_a_tag(command, write, model):
    assert len(column(command("parse", write("Ka mo\nTi pe\n"), "--model", model).out, FORM)) == 4
    assert column(command("parse", write("Ka n\nmo v\n"), "--model", model).out, UPOS) == [
        "NOUN",
        "VERB",
    ]


def test_lines_in_a_script_without_spaces_are_not_taken_for_words(command, write, model):
    text = "我们看见一只鸟。\n它飞走了。\n天黑了。\n大家都回家了。\n"
    assert "without spaces" in command("parse", write(text), "--model", model, code=1).err


def test_a_large_text_teaches_through_its_tagged_sentences(command, write, monkeypatch):
    monkeypatch.setattr("xling.tagging.missing_tags._MOST_WORDS", 250)
    out = command("parse", write(as_text(sample(), lambda index: index < 220))).out
    assert agreement(out, GOLD, UPOS) > 0.95


def test_a_model_gives_features_to_a_text_that_has_none(command, write, model):
    out = command("parse", write(GOLD.replace("Number=Sing", "_")), "--model", model).out
    assert column(out, FEATS) == column(GOLD, FEATS)
    assert set(column(out, MISC)) == {"_", "Predicted=FEATS"}


def test_a_tag_that_was_predicted_stays_marked(command, write, model):
    text = GOLD.replace("Number=Sing", "_").replace("\t_\n", "\tPredicted=UPOS\n")
    out = command("parse", write(text), "--model", model).out
    assert set(column(out, MISC)) == {"Predicted=UPOS", "Predicted=UPOS,FEATS"}


def test_predicted_tags_stay_until_retag_predicts_them_anew(command, write, model):
    sentences = sample()
    for row in (row for sentence in sentences for row in sentence.words):
        if row[UPOS] == "DET":
            row[UPOS], row[FEATS], row[MISC] = "NOUN", "Case=Nom", "Predicted=UPOS,FEATS"
    path, marked = write(as_text(sentences)), column(GOLD, UPOS).count("DET")
    out, err = command("parse", path, "--model", model)
    assert "DET" not in column(out, UPOS)
    assert f"of {marked} words marked Predicted=" in err
    assert "--retag" in err
    assert "`xling parse --retag`" in command("suggest", path, "--model", model).err
    out, err = command("parse", path, "--model", model, "--retag")
    assert [column(out, c) for c in (UPOS, FEATS)] == [column(GOLD, c) for c in (UPOS, FEATS)]
    assert column(out, MISC).count("Predicted=UPOS") == marked
    assert "--retag" not in err


def test_retag_keeps_the_features_that_glosses_gave(command, write):
    first = command(
        "parse", write("\\t a b\n\\m a-c b-d\n\\g mother-1PL see-PST\n", "text.txt")
    ).out
    assert "[psor]" in first
    assert command("parse", write(first), "--retag").out == first


def test_correct_space_after_is_not_space_after(command, write):
    rows = ["1 a _ NOUN _ _ _ _ _ CorrectSpaceAfter=No", "2 b _ VERB _ _ _ _ _ _", "", ""]
    assert "# text = a b\n" in command("parse", write("\n".join(rows).replace(" ", "\t"))).out


def test_train_and_convert_predict_missing_tags(command, write, tmp_path):
    path = write(as_text(sample(), lambda index: index % 5 == 0))
    converted = command("convert", path, "--to", "P").out
    expected = command("convert", write(GOLD, "gold"), "--to", "P").out
    assert agreement(converted, expected, UPOS) > 0.98 < agreement(converted, expected, HEAD)
    assert "Predicted=UPOS" in column(converted, MISC)
    (trained,) = xling.train(path, tmp_path / "parsers")
    assert not Model.load(trained).trigrams.reshape(SYMBOLS, SYMBOLS, SYMBOLS)[:, X].any()


@pytest.mark.parametrize(
    "text",
    [
        "1\tka\t_\t_\t_\t_\t_\t_\t_\tGloss=dog-PL\n\n",
        "# global.columns = ID FORM UPOS MY:GLOSS\n1\tka\t_\tdog-PL\n\n",
    ],
)
def test_an_untagged_word_keeps_its_gloss_and_the_features_of_it(write, text):
    with open_text(write(text)) as file:
        corpus = file.read(may_lack="all").corpus
    tagged = train_tagger(corpus, NeuralModel.load().trigrams).tag(corpus).applied_to(corpus)
    assert corpus.glosses.cells() == ["dog-PL"]
    assert tagged.features.tolist() == [features_id("Number=Plur")]


def test_a_lexicon_is_enough_for_plain_text(command, write):
    lexicon = write("word,pos\nkuru,v\ntapa,n\nmi,post\n", "words.csv")
    out = command("parse", write("Tapa mi kuruna.", "story.txt"), "--lexicon", lexicon).out
    assert column(out, UPOS) == ["NOUN", "ADP", "VERB", "PUNCT"]


def test_python_objects_get_the_tags_that_files_get(command, write):
    text = as_text(sample(), lambda index: index % 4 == 0)
    parsed = "".join(one.serialize() for one in xling.parse_conllu(conllu.parse(text)))
    out = command("parse", write(text)).out
    assert all(column(parsed, index) == column(out, index) for index in (UPOS, FEATS, HEAD, MISC))


def test_a_list_of_tags_may_have_gaps():
    whole = [["DET", "NOUN", "VERB"]] * 5
    *_, sure, guessed = xling.parse_tags([*whole, ["DET", None, "VERB"]])
    assert guessed.heads == sure.heads
    assert guessed.confidence[1] < sure.confidence[1]


def test_uncertainty_lowers_the_arcs_at_both_ends_of_a_word():
    text, probabilities = Corpus.from_tags([["DET", "NOUN", "VERB"]]), np.eye(17)[[5, 7, 15]]
    probabilities[1] = (probabilities[1] + probabilities[0]) / 2
    lowered = with_tag_uncertainty(np.ones(3), text, np.array([2, 3, 0]), probabilities) < 1
    assert lowered.tolist() == [True, True, False]
