import pytest
from support import column, needs_shared

import xling
from benchmarks.glossed_text import REAL_FILES, nouns_and_verbs
from xling.tagging.missing_tags import read_for_learning
from xling.treebank.io.document import TextFile

STORY = "kunam/dog-PL mirit/run-PST|sela/woman wemi/1SG-house nokat/see-PST"


def table(text):
    """A CSV from sentences parted by `|`, of words `form/gloss` or `form/gloss/tag`."""
    rows = [
        ",".join([f"s{number}", *word.split("/"), ""][:4])
        for number, sentence in enumerate(text.split("|"))
        for word in sentence.split()
    ]
    return "\n".join(["Sentence,Word,Gloss,POS", *rows, ""])


def test_glosses_alone_give_tags_and_trees(command, write):
    out, err = command("parse", write(table(STORY), "story.csv"))
    assert column(out, 3) == ["NOUN", "VERB", "NOUN", "NOUN", "VERB"]
    assert column(out, 6)[:2] == ["2", "0"]
    assert column(out, 5)[3] == "Number[psor]=Sing|Person[psor]=1"
    assert all("Predicted=UPOS" in cell for cell in column(out, 9))
    assert "story.csv has no tags; predicted them from its English glosses. Expect to corr" in err


def test_confidence_includes_the_doubt_in_the_tags(command, write):
    def confidence(text):
        out = command("parse", write(table(text), "story.csv"), "--confidence").out
        return float(column(out, 9)[0].partition("Confidence=")[2].partition("|")[0])

    assert confidence("tal/light mirit/run-PST") < confidence("tal/light/n mirit/run-PST/v")


def test_the_gloss_language_can_be_given_and_another_is_warned_of(command, write):
    path = write(table("kunam/chien-PL.ERG mirit/manger-PST"), "story.csv")
    assert "its French glosses" in command("parse", path).err
    assert "its Spanish glosses" in command("parse", path, "--gloss-language", "es").err
    out, err = command("parse", path, "--gloss-language", "de", "--quiet")
    assert "were not understood" in err
    assert column(out, 3) == ["NOUN", "VERB"]


def test_noun_classes_are_no_persons(command, write):
    path = write(table("mwana/1-child/n kitabu/7-book/n nyumba/9-house/n"), "story.csv")
    assert column(command("parse", path).out, 5) == ["_"] * 3


def test_an_unknown_tag_gets_the_one_that_its_glosses_suggest(command, write):
    text = "ni/1SG/zp kunam/dog/zs mirit/run-PST/v|ta/3PL/zp tal/stone/zs wen/work/zs"
    path = write(table(text), "story.csv")
    out, err = command("parse", path)
    assert column(out, 3) == ["PRON", "NOUN", "VERB", "PRON", "NOUN", "NOUN"]
    assert column(out, 4) == ["zp", "zs", "v", "zp", "zs", "zs"]
    assert "zp=PRON zs=NOUN" in err
    proposed = {use.tag: use.universal for use in xling.tags(path)}
    assert proposed == {"zp": "PRON", "zs": "NOUN", "v": "VERB"}
    assert column(command("parse", path, "--tag-map", "zp=DET").out, 3)[0] == "DET"


def test_x_is_not_learnt_from_an_unknown_tag(command, write):
    path = write(table("ko//n mirit//v|" * 8 + "tal//zz mirit//v|tal//zz|tal/ mirit//v"), "a.csv")
    assert column(command("parse", path).out, 3)[-5:-1] == ["X", "VERB", "X", "NOUN"]
    assert read_for_learning(TextFile(path, "a.csv")).tagged[-5:-2].tolist() == [False, True, False]


def test_learning_needs_no_tags_where_there_are_glosses(command, write, tmp_path):
    rows = "1\tkunam\t_\t_\t_\t_\t2\tnsubj\t_\tGloss=dog-PL\n"
    rows += "2\tmirit\t_\t_\t_\t_\t0\troot\t_\tGloss=run-PST\n\n"
    command("learn", write(rows), "-o", model := tmp_path / "mine.npz")
    out = command("parse", write(table("nokat/eat-PST sela/river"), "b.csv"), "--model", model).out
    assert column(out, 3) == ["VERB", "NOUN"]


@needs_shared
@pytest.mark.parametrize("name", REAL_FILES)
def test_nouns_and_verbs_of_real_files_get_their_class(name):
    assert nouns_and_verbs(name).both >= 80
