"""Lines with their names before them, morphs in rows, words across a sheet, columns by spaces."""

import pytest

from xling import InputError
from xling.treebank.io.document import TextFile

TAGGED = "ko/pro/1SG wemit/v/eat-PST | tama/n/man nalupa/v/3-go"
GLOSSED = "ko//1SG wemit//eat-PST | tama//man nalupa//3-go"


def typed(content):
    return content.replace(";", "\n").replace(">", "\t") + "\n"


@pytest.mark.parametrize(
    "content",
    [
        "1.1>Word>ko>wemit>;>Morphemes>ko>wemi>-t;>Lex. Entries>ko>wemi>-t1;"
        ">Lex. Gloss>1SG>eat>PST;>Word Cat.>pro>v>;Free I ate.;;"
        "1.2>Word>tama>nalupa>;>Morphemes>tama>na->lupa;>Lex. Gloss>man>3>go;>Word Cat.>n>v>",
        "Word>ko>wemit;Morphemes>ko>wemi>-t;Lex. Gloss>1SG>eat>PST;Lex. Gram. Info.>pro>v>v:Tense;"
        "Free>I ate.;Word>tama>nalupa;Morphemes>tama>na->lupa;Lex. Gloss>man>3>go;"
        "Lex. Gram. Info.>n>v:Agr>v",
        "\u200eMorphemes>ko>wemi>>-t;>Lex. Gloss>1SG>>eat>PST;>Lex. Gram. Info.>pro>v>>sfx;"
        "Free Eng I ate.;Morphemes>tama>na->lupa;>Lex. Gloss>man>3>go;>Lex. Gram. Info.>n>pfx>v",
        "Text: ko wemit;Gloss: 1SG eat-PST;POS: pro v;;Text: tama nalupa;Gloss: man 3-go;POS: n v",
        "Word,ko,wemit;Gloss,1SG,eat-PST;POS,pro,v;,,;Word,tama,nalupa;Gloss,man,3-go;POS,n,v",
        "Ref,Word,Morph,Gloss,POS;1,ko,ko,1SG,pro;1,wemit,wemi,eat,v;1,,-t,PST,sfx;"
        "2,tama,tama,man,n;2,nalupa,na-,3,pfx;2,,lupa,go,v",
        "Ref,Word,Morph,Gloss,POS;1,ko,ko,1SG,pro;1,wemit,wemi,eat,v;1,wemit,t,PST,v;"
        "2,tama,tama,man,n;2,nalupa,na,3,v;2,nalupa,lupa,go,",
        "Morpheme,Gloss,POS;ko,1SG,pro;wemi,eat,v;-t,PST,sfx;,,;tama,man,n;na-,3,pfx;lupa,go,v",
        "ko 1SG pro;wemit eat-PST v;;tama man n;nalupa 3-go v",
        "# a tale;ko      pro  1SG;wemit   v    eat-PST;;tama    n    man;nalupa  v    3-go",
        r"\ref 1;\mb ko wemi -t;\ge 1SG eat -PST;\ps pro v -sfx;"
        r"\ref 2;\mb tama na- lupa;\ge man 3- go;\ps n pfx- v",
        r"\ref 1;\ps pro;\tx ko;\ge 1SG;\ps v;\tx wemit;\ge eat-PST;"
        r"\ref 2;\ps n v;\tx tama nalupa;\ge man 3-go",
    ],
)
def test_layouts_with_tags(shown, caplog, content):
    assert shown(typed(content)) == TAGGED
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    "content",
    [
        "ko,wemit;1SG,eat-PST;I ate.,;,;tama,nalupa;man,3-go;He goes.,",
        "Word,Morph,Gloss;ko,ko,1SG;wemit,wemi,eat;,-t,PST;,,;tama,tama,man;nalupa,na-,3;,lupa,go",
        "ko 1SG;wemit eat-PST;;tama man;nalupa 3-go",
        "\\id Tale;\\nt A note" + ";that goes on" * 9 + ";\\ref 1;\\tx ko wemit;"
        "\\ge 1SG eat-PST;\\ref 2;\\tx tama nalupa;\\ge man 3-go",
    ],
)
def test_layouts_without_tags(shown, content):
    assert shown(typed(content)) == GLOSSED


def test_a_copy_from_flex_keeps_its_empty_cells_number_and_translation(shown, written):
    content = typed(
        "7>Word>wemit>>tal awa>seru>.;>Morphemes>wemi>-t>tal awa>seru>;"
        ">Lex. Gloss>eat up>PST>>fish>;>Word Cat.>v>>adv>>;"
        ">Word>ka;>Morphemes>ka;>Lex. Gloss>too;Free I ate: fish."
    )
    assert shown(content) == "wemit/v/eat up-PST tal awa/adv seru//fish ./PUNCT ka//too"
    assert "# sent_id = 7\n# text_en = I ate: fish.\n" in written(content)


def test_words_across_a_workbook_keep_their_cells(shown, samples):
    rows = [[1, "ko", "wemi-t", "seru"], [None, "1SG", "eat-PST", "big fish"], [None, "I ate."]]
    rows += [[2, "tama", "lupa-t", "ka"], [None, "man", None, "3SG"], [None, "He went."]]
    assert shown(samples.xlsx(Notes=[["June"]], Tale=rows)) == (
        "ko//1SG wemi-t//eat-PST seru//big fish | tama//man lupa-t ka//3SG"
    )


def test_a_word_said_twice_is_not_folded(shown, written):
    content = typed(
        "Word,Morph,Gloss,POS;ko,ko,1SG,pro;ko,ko,1SG,pro;"
        "wemit,wemi,eat,v;wemit,-t,PST,sfx;wemit,wemi,eat,v;wemit,-t,PST,sfx"
    )
    assert shown(content) == "ko/pro/1SG ko/pro/1SG wemit/v/eat-PST wemit/v/eat-PST"
    assert written(content).count("MSeg=wemi-t|MTag=v-sfx\n") == 2


def test_morphs_stay_apart_if_the_user_calls_them_the_words(shown):
    content = typed("Morpheme,POS;wemi,v;-t,aux")
    assert shown(content, fields="word=Morpheme") == "wemi/v -t/aux"


def test_columns_by_spaces_name_a_line_that_has_more(shown):
    with pytest.raises(InputError, match=":11: expected 3 space-separated columns, found 4"):
        shown(typed("ko 1SG pro;wemit eat-PST v;" * 5 + "seru big fish n"))


def test_glosses_in_a_script_with_no_capitals(shown):
    assert shown(typed("ko>我>pro;wemit>吃>v")) == "ko/pro/我 wemit/v/吃"


def test_examples_of_two_words_are_no_columns(write):
    with pytest.raises(InputError, match="another tagset"):
        TextFile(write(typed("tama lupa-t;man go-PST;;ta wemi-t;boy eat-PST")), "input").read()


@pytest.mark.parametrize(
    "content",
    [
        "Word no,Word,Gloss;1,ko,1SG;2,wemit,eat-PST;1,tama,man;2,nalupa,3-go",
        "ID,Word,Gloss;1.1,ko,1SG;1.2,wemit,eat-PST;2.1,tama,man;2.2,nalupa,3-go",
        "ID,Word,Gloss;t_9-1,ko,1SG;t_9-2,wemit,eat-PST;t_10-1,tama,man;t_10-2,nalupa,3-go",
        "Word,Gloss,Translation;ko,1SG,;wemit,eat-PST,I ate.;tama,man,;nalupa,3-go,He goes.",
    ],
)
def test_sentences_in_a_table_that_does_not_name_them(shown, content):
    assert shown(typed(content)) == GLOSSED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Word,Morph,Gloss;a,ka,1SG;a,la,DEF", "a//1SG a//DEF"),
        ("Word,Morph,Gloss;wemit,wem-t,eat-PST;wemit,we-t,go-FUT", "wemit//eat-PST wemit//go-FUT"),
        ("Word,Morph,Gloss;tatam,ta,man;tatam,ta,RED;tatam,m,PL", "tatam//man-RED-PL"),
        ("Ref,ID,Word,Morph,Gloss;1,1,wet,we,eat;1,2,wet,-t,PST;1,3,ko,ko,I", "wet//eat-PST ko//I"),
        (
            "ref,wd_ID,wd,mb,ph,gl;r,w1,wet,we,w,eat;r,w1,wet,we,e,eat;r,w1,wet,-t,t,PST;"
            "r,w2,ko,ko,k,1SG;r,w2,ko,ko,o,1SG;r,w3,ko,ko,k,1SG",
            "wet//eat-PST ko//1SG ko//1SG",
        ),
        (
            "Word,POS,English;ko,n,;we,v,ate;ta,n,;ka,n,;ma,n,;lu,v,go",
            "ko/n we/v ta/n ka/n ma/n lu/v",
        ),
        ("1>Word>ko>wemit;>Word>ко>вемит;>Word Gloss>I>ate", "ko//I wemit//ate"),
        ("1>Tag>_>VERB>_>_>_>_>_>_;2>words>_>NOUN>_>_>_>_>_>_", "Tag/VERB words/NOUN"),
        ("text>NOUN;word>NOUN;tag>VERB", "text/NOUN word/NOUN tag/VERB"),
    ],
)
def test_rows_and_lines_that_look_alike(shown, content, words):
    assert shown(typed(content)) == words


def test_a_gloss_with_no_word_or_morph_gets_a_warning(shown, caplog):
    assert shown(typed("Ref,Word,Gloss;1,wemit,eat;1,,PST")) == "wemit//eat"
    assert "input:3: a gloss in a row with no word" in caplog.text
