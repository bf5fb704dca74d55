"""Glossed examples: in LaTeX, as printed, in sheets and CLDF, and in other tools' files."""

import json
import re

import pytest

from xling import InputError
from xling.treebank.io.document import TextFile

TWO = "ko//1SG wemit//eat-PST | tama//man lupa//go"


@pytest.mark.parametrize(
    "content",
    [
        r"\exg. ko wemit\\;\textsc{1sg} eat-{\sc pst}\\;`I ate.';;\exg. tama lupa\\ man go\\ `Go.'",
        r"\ex.\ag. ko wemit\\;1SG eat-PST\\;I ate.;\bg. tama lupa\\;man go\\;He goes.;;More prose.",
        r"\begin{exe};\ex[*]{\gll ko wemit\\ \Fsg{} eat-\Pst{}\\};\ex\gll tama lupa\\man go\\;"
        r"\end{exe}",
        r"\ea;\gll ko\\ 1SG\\;\gll wemit\\ eat-\PST\\;\glt I ate.;\ex;\gll tama lupa\\man go\\;\z",
        r"\ea\gll \textbf{ko}\footnote{Not {ka}.} wemit\\ 1SG eat-PST\\\z;%\gll a\\b\\;"
        r"\ea\gll tama lupa\\man go\\\z",
        r"\pex;\a\begingl;\gla ko wemi @ -t//;\glb 1SG eat -PST//;\endgl;"
        r"\a\begingl[glstyle=nlevel];tama[man] lupa[go];\endgl;\xe",
        r"\gll ko wemit;1SG eat-PST;\glt `I ate.';\glend;\gll tama lupa;man go;\glt `He goes.';"
        r"\glend",
        "ko wemit;1SG eat-PST;I ate.;tama lupa;man go;‘He goes.’",
        "ko\t1SG;wemit\teat-PST;;tama\tman;lupa\tgo",
        r"\ea\gll [ko$_i$ wemit]\\ 1SG eat-PST\\\z;\ea\gll {\ob}tama lupa{\cb}\\man go\\\z",
        "<database><refGroup><tx>ko wemit</tx><ge>1SG eat-PST</ge></refGroup><refGroup>"
        "<tx>tama lupa</tx><ge>man go</ge></refGroup></database>",
        "<TEXT><S><M><FORM>ko</FORM><TRANSL>1SG</TRANSL></M><M><FORM>wemi</FORM>"
        "<TRANSL>eat</TRANSL></M><M><FORM>-t</FORM><TRANSL>PST</TRANSL></M></S><S><W>"
        "<FORM>tama</FORM><TRANSL>man</TRANSL></W><W><FORM>lupa</FORM><TRANSL>go</TRANSL></W>"
        "</S></TEXT>",
        "ko wemit;1SG eat-PST;I ate.;;tama lupa;man go;He goes.",
        "(1) a. ko  wemit;       1SG eat-PST;       ‘I ate.’;    b. tama lupa;       man  go;"
        "       ‘Go.’",
        "(1) Kamula language;ko wemit;1SG eat-PST;'I ate.';;Prose, which is no example.;;"
        "(2) *tama lupa;man go;'Go.'",
        "1. ko;1SG;;wemit;eat-PST;;‘I ate,;they say.’ (Ana 3);2. tama lupa;man go;‘Go.’",
        "ko\twemit;1SG\teat-PST;“I ate.”;tama\tlupa;man\tgo;“He goes.”",
        "ko wemit;1SG eat-PST;and i ate;tama lupa;man go;he goes off",
        "(1) ko wemit;1SG eat-PST;'I ate.';;More prose here;and some there;;"
        "(2) tama lupa;man go;'Go.'",
        "(1) [ko wemit];[1SG eat-PST];‘I ate.’;(2) [ tama lupa ];man go;‘Go.’",
        "ko \t\t\twemit;1SG\t eat-PST;I ate.;tama \t\t lupa;man\tgo;Go.",
        r"\ea\gll [ ko wemit ]$_{\text{S}}$\\ {} \sc 1sg eat--\gsc{pst} {}\\\z;"
        r"\exig. \textit{tama lupa}\\man go\\",
        r"\block 1;\Ana_text ko wemit;\Ana_gloss 1SG eat-PST;\ELANParticipant Ana;"
        r"\block 2;\Bo_text tama lupa;\Bo_gloss man go;\ELANParticipant Bo",
        r"\ref 1;\tx ko wemit;\mb # ko  wemi -t;\ge # 1SG eat  -PST;\zz np:1SG v:pred;"
        r"\ref 2;\tx tama lupa;\mb tama lupa;\ge man go",
        '<shoebox><ref value="1"><t value="ko"><m value="ko"><g>1SG</g></m></t><t value="wemit">'
        '<m value="wemi"><g>eat</g></m><m value="-t"><g>-PST</g></m></t></ref><ref value="2">'
        "<interlinear-block><t value='tama'><g>man</g></t><t value='lupa'><g>go</g></t>"
        "</interlinear-block></ref></shoebox>",
        '<xigt-corpus><igt><tier type="odin"><item tag="L">(3) a. ko wemit</item><item tag="G">'
        '1SG eat-PST</item></tier></igt><igt><tier type="words"><item>tama</item><item>lupa</item>'
        '</tier><tier type="glosses"><item>man</item><item>go</item></tier></igt></xigt-corpus>',
        "Kamula,Analysis,Free;ko wemit,1SG eat-PST,I ate.;tama lupa,man go,The man goes.",
        "No.\tVernacular\tWord by word\tSense;1\tko wemit\t1SG eat-PST\tI ate it.;"
        "2\ttama lupa\tman go\tA man goes.",
        "ko wemit\t1SG eat-PST\tI ate it.;tama lupa\tman go\tThe man goes.",
        "Story,Sentence,Gloss;Frog,ko wemit,1SG eat-PST;Frog,tama lupa,man go",
        "ID,Primary_Text,Analyzed_Word,Gloss;1,kowemit,ko\\twemit,1SG\\teat-PST;"
        "2,,tama\\tlupa,man\\tgo",
        r"\t ko wemit;\m ko wemi-t;\g 1SG eat-PST;\l I ate.;;\t tama lupa;\m tama lupa;"
        r"\g man go;\l Go.",
        r"\ref 1;\xa ko wemit;\xb 1SG eat-PST;\ref 2;\xa tama lupa;\xb man go",
        r"\block 1;\utterance@A ko wemit;\rp_gloss@A 1SG eat-PST;\block 2;"
        r"\utterance@B tama lupa;\rp_gloss@B man go",
    ],
)
def test_examples_without_tags(shown, content):
    assert shown(content.replace(";", "\n")) == TWO


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (r"\ea\gll [ko tama]\\ [1SG man[NOM]]\\\z", "ko//1SG tama//man[NOM]"),
        (r"\ea\gll ne\textturny in ko\\ go 1SG\\\z", "neʎin//go ko//1SG"),
        (
            "ko wemit ka;1SG eat-PST too;;tama lupa;man go",
            "ko//1SG wemit//eat-PST ka//too | tama//man lupa//go",
        ),
        ("«ko wemit;«ko wemi-t;« 1SG eat-PST;‘I ate.’", "«/PUNCT ko//1SG wemit//eat-PST"),
        (
            "ko , ta wemit;1SG , man eat-PST;I, a man, ate.",
            "ko//1SG ,/PUNCT/, ta//man wemit//eat-PST",
        ),
        ("Primary_Text,Analyzed_Word,Gloss;ko exta,ko\\texta,1SG\\textend", "ko//1SG exta//extend"),
        (r"\tx ko  à      yén;\ps pro pro v", "ko/pro à/pro yén/v"),
        (r"\tx ko  k'      à yén;\mb ko  ka à      yén;\ps n v pro v", "ko/n k'/v à/pro yén/v"),
        ("ID,Primary_Text,Translated_Text;1,ko wemit,I ate.", "ko wemit"),
        ("Kamula,Gloss,Note;ko wemit,1SG eat-PST,;ta,man,odd", "ko//1SG wemit//eat-PST | ta//man"),
    ],
)
def test_marks_and_gaps_shift_no_gloss(shown, content, words):
    assert shown(content.replace(";", "\n")) == words


def test_latex_is_read_as_text(written, shown, write, caplog):
    other = write(r"\ea\gll secret\\ hidden\\\z", "other.tex")
    content = (
        "\\documentclass{book}\n\\newcommand{\\dog}{tolak}\n\\newcommand{\\x}{\\gll a\\\\b\\\\}\n"
        f"\\begin{{document}}\n\\input{{{other}}}\n\\begin{{verbatim}}\n\\gll c\\\\d\\\\\n"
        "\\end{verbatim}\n\\ea\\gll \\dog{} s\\'eru {tal awa} ha\\~{n} \\ng a k\\textipa{@}\\\\\n"
        "dog {} {very far} 50\\% a\\_b go\\\\\n\\glt `Far --- away.'\n\\z\n\\end{document}\n"
    )
    assert shown(content) == "\\dog//dog séru tal awa//very far hañ//50% ŋa//a_b kə//go"
    assert "input:5: a file that this one includes is not read" in caplog.text
    assert "input:9: commands that xling does not know" in caplog.text
    assert "# text_en = Far — away.\n" in written(content)
    with pytest.raises(InputError, match="LaTeX, but it has no glossed example"):
        shown("\\documentclass{book}\n\\begin{document}\nProse.\n\\end{document}\n")


def test_a_printed_example_keeps_its_number_judgement_and_source(written):
    text = written("(3) b. *Ko wemit.\nko wemi-t\n1SG eat-PST\n‘I ate.’ (Ana 3)\n")
    for part in ("sent_id = 3b", "judgement = *", "text_en = I ate.", "source = (Ana 3)"):
        assert f"# {part}\n" in text
    assert "MSeg=wemi-t" in text


def test_cldf_by_its_metadata(write):
    terms = {"Nr": "id", "Said": "primaryText", "Parts": "analyzedWord", "Sense": "gloss"}
    columns = [
        {"name": name, "propertyUrl": f"http://cldf.clld.org/v1.0/terms.rdf#{term}"}
        | {"separator": "|"}
        for name, term in terms.items()
    ]
    table = {
        "dc:conformsTo": "x#ExampleTable",
        "url": "ex.csv",
        "tableSchema": {"columns": columns},
    }
    metadata = write(json.dumps({"tables": [table]}), "Generic-metadata.json")
    rows = write("Nr,Said,Parts,Sense\ne1,ko wemit,ko|wemi-t,|sit up-PST\n", "ex.csv")
    for path in (rows, metadata):
        (sentence,) = TextFile(path, "x").as_written()
        assert sentence.comment("sent_id") == "e1"
        assert [row[9].partition("|")[0] for row in sentence.words] == [
            "MSeg=ko",
            "Gloss=sit up-PST",
        ]
    metadata.write_text(json.dumps({"tables": [table | {"url": "../ex.csv"}]}))
    with pytest.raises(InputError, match="not beside this file"):
        TextFile(metadata, "x").as_written()


def test_xigt_takes_text_by_reference(shown):
    def igt(**tiers):
        body = "".join(f'<tier type="{kind}">{items}</tier>' for kind, items in tiers.items())
        return f"<xigt-corpus><igt>{body}</igt></xigt-corpus>"

    odin = '<item id="n1" tag="L"> ko wemit</item><item id="n2" tag="G">1SG eat-PST</item>'
    words = '<item id="w1" segmentation="n1[1:3]"/><item id="w2" segmentation="n1[4:6+6:9]"/>'
    glosses = '<item id="g1" alignment="w2" content="n2[4:11]"/>'
    assert shown(igt(odin=odin)) == "ko//1SG wemit//eat-PST"
    assert shown(igt(odin=odin, words=words, glosses=glosses)) == "ko wemit//eat-PST"
    with pytest.raises(InputError, match="refers to itself"):
        shown(igt(words='<item id="w1" content="w1+w1"/>'))


@pytest.mark.parametrize("name", ["pangloss", "xigt", "toolbox xml"])
def test_xml_limits_hold(shown, samples, name):
    text = samples.writers[name](samples.story)
    with pytest.raises(InputError, match="declares entities"):
        shown('<!DOCTYPE d [<!ENTITY e "aaaa">]>' + text)
    with pytest.raises(InputError, match="nested more than 200 deep"):
        shown(text.replace("fish", "<a>" * 300))


def test_webanno_has_lemmas_features_and_trees(written):
    layers = ("SP=a.POS|PosValue|coarseValue", "SP=a.MorphologicalFeatures|case|value")
    layers += (
        "SP=a.Lemma|value",
        "SP=a.NamedEntity|value",
        "RL=a.Dependency|DependencyType|BT_a.POS",
    )
    text = written(
        "#FORMAT=WebAnno TSV 3.2\n"
        + "".join(f"#T_{layer}\n" for layer in layers)
        + "\n\n#Text=a_b go\n"
        + "1-1\t0-3\ta\\_b\tNNP\tPROPN\t*\tCase=Nom\\|Number=Sing\tab\t"
        + "PER[1]|LOC[2]\tnsubj\t1-2\t\n"
        + "1-2\t4-6\tgo\tVB\tVERB\t_\t_\tgo\t_\troot\t1-2\t\n"
    )
    assert text.strip().split("\n")[-2:] == [
        "1\ta_b\tab\tPROPN\tNNP\tCase=Nom|Number=Sing\t2\tnsubj\t_\tNamedEntity.value=PER,LOC",
        "2\tgo\tgo\tVERB\tVB\t_\t0\troot\t_\t_",
    ]


def test_constraint_grammar_takes_the_first_reading(shown, caplog):
    content = (
        '"<Ana>"\n\t"Ana" N Prop Sg\n:\n"<lupa>"\n\t"lupa" <iv> vblex pres\n\t"lupa" n\n;'
        '\t"lupa" adv\n'
        '"<$.>"\n"<ko>"\n\t"ko" Ex/V Der/X Pron\n'
    )
    assert shown(content) == "Ana/N Prop lupa/VERB ./PUNCT | ko/Pron"
    assert "input:4: a word has several readings" in caplog.text


@pytest.mark.parametrize(
    "content",
    [
        "ko wemit;ko wemi-t;1SG eat-PST;I ate;tama lupa;tama lupa;man go;the man goes",
        "ko wemit;1SG eat-PST;pro v;I ate;tama lupa;man go;n v;the man goes",
        "ko wemit;1SG eat-PST;eat up;tama lupa;man go;he goes",
        "(i) ko wemit;1SG eat-PST;‘I ate.’;(ii) tama lupa;man go;‘Go.’",
        "Language: Kamula;Source: Ana;ko wemit;1SG eat-PST;I ate.;;tama lupa;man go;He goes.",
        "# Date: June;# Source: Ana;ko wemit;1SG eat-PST;I ate.;;tama lupa;man go;He goes.",
        "[1] ko wemit;1SG eat-PST;‘I ate.’;[2] tama lupa;man go;‘Go.’",
        "1\tko\twemit;\t1SG\teat-PST;\t‘I ate.’;;1.2\ttama\tlupa;\tman\tgo;\t‘Go.’",
        "(1) а. ko wemit;1SG eat-PST;«Я ел.»;б. tama lupa;man go;«Идёт.»",
        "(1) a. ko wemit;1SG eat-PST;‘I ate.’;a′. tama lupa;man go;‘Go.’",
        "(1) A: ko wemit;1SG eat-PST;‘I ate.’;B: tama lupa;man go;‘Go.’",
        "(1) ko wemit (Kamula);1SG eat-PST;‘I ate.’;(2) tama lupa  [AB 12];man go;‘Go.’",
        "(1) [ko]NP wemit;1SG eat-PST;‘I ate.’;(2) [tama lupa]_S;man go;‘Go.’",
    ],
)
def test_nothing_beside_a_printed_example_becomes_its_words(shown, caplog, content):
    assert re.sub(r"/\w+/", "//", shown(content.replace(";", "\n"))) == TWO
    assert "WARNING" not in caplog.text


def test_words_under_an_untranslated_example_are_not_its_translation(shown):
    content = "Ko wemit.;ko wemi-t;1SG eat-PST;;Ta lupat.;ta lupa-t;man go-PST;He went."
    assert shown(content.replace(";", "\n")) == (
        "Ko//1SG wemit//eat-PST ./PUNCT | Ta//man lupat//go-PST ./PUNCT"
    )


@pytest.mark.parametrize(
    ("content", "is_doubtful"),
    [
        ("ko wemit;1SG eat-PST;ta lupat;man go-PST;He went.;ka lupat;3SG go-PST;He went.", True),
        ("(1) ko wemit;1SG eat-PST;ta lupat;man go-PST;He went.", False),
        ("ko wemit;1SG eat-PST;ta lupat;man go-PST;He went.;;ka lupat;3SG go-PST;Gone.", False),
        ("ko wemit.;1SG eat-PST;ta lupat;man go-PST;He went.;;ka lupat;3SG go-PST;Gone.", True),
    ],
)
def test_lines_that_may_be_two_examples_get_a_warning(shown, caplog, content, is_doubtful):
    assert "ta//man" in shown(content.replace(";", "\n")).partition("|")[0]
    assert ("input:3: these words are read as the rest" in caplog.text) == is_doubtful


def test_latex_examples_end_with_their_environment_and_none_is_dropped_unsaid(written, caplog):
    text = written(
        "\\ex.\n*\\gll ko wemit\\\\ 1SG eat-PST\\\\ `I ate.' \\label{one}\n\n"
        "\\begin{example}\\gll ta lupa\\\\ man go\\\\\\end{example}\nProse.\n"
        "\\digloss{ka lupa}{he go}{He goes}\n"
    )
    assert "# judgement = *\n# sent_id = one\n" in text
    assert text.count("text_en") == 1
    assert "input:6: an example with \\digloss is not read" in caplog.text


def test_latex_is_known_though_no_line_starts_with_its_glosses(shown):
    assert shown("\\ea\nKamula \\gll ko wemit\\\\ 1SG eat-PST\\\\ \\z") == "ko//1SG wemit//eat-PST"


def test_glosses_follow_the_analysed_words_where_the_text_has_as_many_others(shown):
    words = "ko//1SG wemi-t//eat-PST talawa//far"
    assert (
        shown(
            "Primary_Text,Analyzed_Word,Gloss\nkowemit tal awa,ko\\twemi-t\\ttalawa,"
            "1SG\\teat-PST\\tfar"
        )
        == words
    )
    assert shown("\\tx kowemit tal awa\n\\mb ko wemi-t talawa\n\\ge 1SG eat-PST far").startswith(
        "kowemit//1SG-eat-PST "
    )


def test_constraint_grammar_with_an_empty_line_after_each_word(shown):
    cohorts = [f'"<{form}>"\n\t"{form}" {tag}\n\n' for form, tag in ["aN", "bV", ".X", "cN", "dV"]]
    assert shown("".join(cohorts)) == "a/N b/V ./X | c/N d/V"
